CREATE TABLE `listener_cursors` (
	`folder` text NOT NULL,
	`file` text NOT NULL,
	`position` integer NOT NULL,
	`calls` integer NOT NULL,
	PRIMARY KEY(`folder`, `file`)
);
--> statement-breakpoint
CREATE TABLE `listener_writes` (
	`last` integer PRIMARY KEY NOT NULL,
	`first` integer NOT NULL,
	`chain` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `extension_settings` (
	`profile` text NOT NULL,
	`namespace` text NOT NULL,
	`data` text NOT NULL,
	PRIMARY KEY(`profile`, `namespace`)
);
--> statement-breakpoint
CREATE TABLE `extension_failures` (
	`file` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`message` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `webhooks` (
	`id` text PRIMARY KEY NOT NULL,
	`url` text NOT NULL,
	`profile` text NOT NULL,
	`entities` text NOT NULL,
	`events` text NOT NULL,
	`secret` text NOT NULL,
	`paused` integer NOT NULL,
	`position` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `outbox` (
	`num` integer PRIMARY KEY NOT NULL,
	`webhook` text NOT NULL,
	`id` text NOT NULL,
	`type` text NOT NULL,
	`change` integer NOT NULL,
	`nth` integer NOT NULL,
	`state` text NOT NULL,
	`attempts` integer NOT NULL,
	`result` text,
	`tried_at` text
);
--> statement-breakpoint
CREATE INDEX `outbox_queue` ON `outbox` (`webhook`,`state`);
