CREATE TABLE `changes` (
	`num` integer PRIMARY KEY NOT NULL,
	`device` text NOT NULL,
	`seq` integer NOT NULL,
	`action` text NOT NULL,
	`profile` text NOT NULL,
	`entity` text,
	`record` text,
	`parents` text NOT NULL,
	`author` text NOT NULL,
	`source` text NOT NULL,
	`at` text NOT NULL,
	`data` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `changes_version` ON `changes` (`device`,`seq`);--> statement-breakpoint
CREATE INDEX `changes_record` ON `changes` (`record`);--> statement-breakpoint
CREATE TABLE `drafts` (
	`id` text PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL,
	`record` text,
	`base_version` text,
	`base` text NOT NULL,
	`inputs` text NOT NULL,
	`updated_at` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `entities` (
	`num` integer PRIMARY KEY NOT NULL,
	`profile` text NOT NULL,
	`key` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `entities_name` ON `entities` (`profile`,`key`);--> statement-breakpoint
CREATE TABLE `extension_states` (
	`file` text PRIMARY KEY NOT NULL,
	`enabled` integer NOT NULL,
	`strikes` integer NOT NULL,
	`hash` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `profiles` (
	`key` text PRIMARY KEY NOT NULL,
	`version` text NOT NULL,
	`definition` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `properties` (
	`key` text PRIMARY KEY NOT NULL,
	`value` text
);
--> statement-breakpoint
CREATE TABLE `records` (
	`num` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`entity` integer NOT NULL,
	`data` text NOT NULL,
	`version` text NOT NULL,
	`last_change` integer NOT NULL,
	`updated_at` text NOT NULL,
	`deleted` integer NOT NULL,
	`unchecked` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `records_id_unique` ON `records` (`id`);--> statement-breakpoint
CREATE INDEX `records_list` ON `records` (`entity`,`deleted`,`last_change`);