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
CREATE INDEX `records_parent` ON `records` (`parent`) WHERE parent IS NOT NULL;
