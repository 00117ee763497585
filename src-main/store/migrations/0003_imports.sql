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
-- An import then writes the search index in a few large pieces, and not in many that must be merged.
INSERT INTO `record_search` (`record_search`, `rank`) VALUES ('hashsize', 16777216);
