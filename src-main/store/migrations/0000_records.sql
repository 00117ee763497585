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
CREATE TABLE `designs` (
	`profile` text PRIMARY KEY NOT NULL,
	`base_version` text NOT NULL,
	`definition` text NOT NULL
);
--> statement-breakpoint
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
CREATE TABLE `issued_codes` (
	`num` integer PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL,
	`field` text NOT NULL,
	`scope` text NOT NULL,
	`code` text NOT NULL,
	`record` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `issued_codes_code` ON `issued_codes` (`entity`,`field`,`scope`,`code`);--> statement-breakpoint
CREATE TABLE `links` (
	`source` integer NOT NULL,
	`field` text NOT NULL,
	`target` text NOT NULL,
	PRIMARY KEY(`source`, `field`, `target`)
);
--> statement-breakpoint
CREATE INDEX `links_target` ON `links` (`target`);--> statement-breakpoint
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
	`unchecked` text,
	`parent` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `records_id_unique` ON `records` (`id`);--> statement-breakpoint
CREATE INDEX `records_list` ON `records` (`entity`,`deleted`,`last_change`);--> statement-breakpoint
CREATE TABLE `serials` (
	`key` text PRIMARY KEY NOT NULL,
	`last` integer NOT NULL,
	`seen` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `severed_links` (
	`target` text NOT NULL,
	`source` text NOT NULL,
	`field` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `severed_links_target` ON `severed_links` (`target`);--> statement-breakpoint
CREATE TABLE `users` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `users_name_unique` ON `users` (`name`);--> statement-breakpoint
CREATE TABLE `views` (
	`id` text PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL,
	`name` text NOT NULL,
	`definition` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `views_name` ON `views` (`entity`,`name`);