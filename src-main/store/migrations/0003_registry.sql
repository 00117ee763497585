CREATE TABLE `imports` (
	`id` text PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL,
	`file_name` text NOT NULL,
	`digest` text NOT NULL,
	`at` text NOT NULL,
	`author` text NOT NULL,
	`first_change` integer NOT NULL,
	`last_change` integer NOT NULL,
	`created` integer NOT NULL,
	`updated` integer NOT NULL,
	`rejected_rows` text NOT NULL,
	`undone` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `mappings` (
	`entity` integer NOT NULL,
	`name` text NOT NULL,
	`columns` text NOT NULL,
	`mapping` text NOT NULL,
	PRIMARY KEY(`entity`, `name`)
);
--> statement-breakpoint
CREATE TABLE `api_tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`role` text NOT NULL,
	`token` text NOT NULL,
	`created_by` text NOT NULL,
	`created_at` text NOT NULL,
	`revoked_at` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `api_tokens_token_unique` ON `api_tokens` (`token`);--> statement-breakpoint
CREATE TABLE `audit` (
	`num` integer PRIMARY KEY NOT NULL,
	`at` text NOT NULL,
	`actor` text NOT NULL,
	`event` text NOT NULL,
	`detail` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `failed_attempts` (
	`key` text PRIMARY KEY NOT NULL,
	`count` integer NOT NULL,
	`last_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `sign_ins` (
	`id` text PRIMARY KEY NOT NULL,
	`user` text NOT NULL,
	`token` text NOT NULL,
	`issued_at` integer NOT NULL,
	`refresh_token` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `sign_ins_token_unique` ON `sign_ins` (`token`);--> statement-breakpoint
CREATE INDEX `sign_ins_user` ON `sign_ins` (`user`);--> statement-breakpoint
CREATE TABLE `tickets` (
	`id` text PRIMARY KEY NOT NULL,
	`kind` text NOT NULL,
	`code` text NOT NULL,
	`user` text,
	`email` text,
	`role` text,
	`issued_at` integer NOT NULL,
	`expires_at` integer,
	`used` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `tickets_code_unique` ON `tickets` (`code`);--> statement-breakpoint
CREATE TABLE `extension_failures` (
	`file` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`message` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `extension_settings` (
	`profile` text NOT NULL,
	`namespace` text NOT NULL,
	`data` text NOT NULL,
	PRIMARY KEY(`profile`, `namespace`)
);
--> statement-breakpoint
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
CREATE INDEX `outbox_queue` ON `outbox` (`webhook`,`state`);--> statement-breakpoint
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
CREATE TABLE `basemaps` (
	`id` text PRIMARY KEY NOT NULL,
	`details` text NOT NULL,
	`shown` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `shapes` (
	`num` integer PRIMARY KEY NOT NULL,
	`record` integer NOT NULL,
	`entity` integer NOT NULL,
	`field` text NOT NULL,
	`min_x` real NOT NULL,
	`min_y` real NOT NULL,
	`max_x` real NOT NULL,
	`max_y` real NOT NULL,
	`outline` blob NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `shapes_record` ON `shapes` (`record`,`field`);--> statement-breakpoint
CREATE INDEX `shapes_field` ON `shapes` (`entity`,`field`);--> statement-breakpoint
CREATE TABLE `checks` (
	`profile` text PRIMARY KEY NOT NULL,
	`profile_version` text NOT NULL,
	`at` text NOT NULL,
	`records` integer NOT NULL,
	`gap` text
);
--> statement-breakpoint
CREATE TABLE `distinct_pairs` (
	`first` text NOT NULL,
	`second` text NOT NULL,
	`author` text NOT NULL,
	`at` text NOT NULL,
	PRIMARY KEY(`first`, `second`)
);
--> statement-breakpoint
CREATE TABLE `findings` (
	`num` integer PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL,
	`record` text NOT NULL,
	`kind` text NOT NULL,
	`field` text,
	`message` text NOT NULL,
	`other` text,
	`relative` integer NOT NULL,
	`stale` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `findings_list` ON `findings` (`entity`,`kind`,`record`);--> statement-breakpoint
CREATE INDEX `findings_record` ON `findings` (`record`);--> statement-breakpoint
CREATE INDEX `findings_other` ON `findings` (`other`) WHERE other IS NOT NULL;--> statement-breakpoint
CREATE INDEX `findings_stale` ON `findings` (`record`) WHERE stale = 1;--> statement-breakpoint
CREATE TABLE `search_pages` (
	`num` integer PRIMARY KEY NOT NULL,
	`segment` integer NOT NULL,
	`last` blob NOT NULL,
	`data` blob NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `search_pages_last` ON `search_pages` (`segment`,`last`);--> statement-breakpoint
CREATE TABLE `search_prefixes` (
	`segment` integer NOT NULL,
	`prefix` blob NOT NULL,
	`marks` blob NOT NULL,
	PRIMARY KEY(`segment`, `prefix`)
);
--> statement-breakpoint
CREATE TABLE `search_recent` (
	`entity` integer NOT NULL,
	`record` integer NOT NULL,
	`tokens` text NOT NULL,
	PRIMARY KEY(`entity`, `record`)
);
--> statement-breakpoint
CREATE TABLE `search_segments` (
	`num` integer PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL,
	`size` integer NOT NULL,
	`runs` text NOT NULL,
	`source` text
);
--> statement-breakpoint
CREATE INDEX `search_segments_entity` ON `search_segments` (`entity`);--> statement-breakpoint
CREATE TABLE `conflicts` (
	`subject` text NOT NULL,
	`key` text NOT NULL,
	`root` text NOT NULL,
	PRIMARY KEY(`subject`, `key`)
);
--> statement-breakpoint
CREATE INDEX `conflicts_root` ON `conflicts` (`root`);--> statement-breakpoint
CREATE TABLE `forks` (
	`root` text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE `peers` (
	`device` text PRIMARY KEY NOT NULL,
	`has` text NOT NULL,
	`heard_at` text,
	`sent` text
);
--> statement-breakpoint
CREATE TABLE `untried` (
	`record` text PRIMARY KEY NOT NULL,
	`entity` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `waiting_changes` (
	`device` text NOT NULL,
	`seq` integer NOT NULL,
	`change` text NOT NULL,
	PRIMARY KEY(`device`, `seq`)
);
--> statement-breakpoint
ALTER TABLE `changes` ADD `extra` text;--> statement-breakpoint
ALTER TABLE `drafts` ADD `owner` text;--> statement-breakpoint
ALTER TABLE `users` ADD `email` text;--> statement-breakpoint
ALTER TABLE `users` ADD `role` text;--> statement-breakpoint
ALTER TABLE `users` ADD `password` text;--> statement-breakpoint
ALTER TABLE `users` ADD `active` integer DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE `users` ADD `preferences` text;--> statement-breakpoint
CREATE UNIQUE INDEX `users_email_unique` ON `users` (`email`);--> statement-breakpoint
CREATE INDEX `records_parent` ON `records` (`parent`) WHERE parent IS NOT NULL;