DROP TABLE `record_search`;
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
CREATE INDEX `search_segments_entity` ON `search_segments` (`entity`);
--> statement-breakpoint
CREATE TABLE `search_pages` (
	`num` integer PRIMARY KEY NOT NULL,
	`segment` integer NOT NULL,
	`last` blob NOT NULL,
	`data` blob NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `search_pages_last` ON `search_pages` (`segment`,`last`);
--> statement-breakpoint
CREATE TABLE `search_prefixes` (
	`segment` integer NOT NULL,
	`prefix` blob NOT NULL,
	`marks` blob NOT NULL,
	PRIMARY KEY(`segment`, `prefix`)
);
