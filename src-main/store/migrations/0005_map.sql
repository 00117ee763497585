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
CREATE TABLE `basemaps` (
	`id` text PRIMARY KEY NOT NULL,
	`details` text NOT NULL,
	`shown` integer NOT NULL
);
--> statement-breakpoint
CREATE VIRTUAL TABLE shape_boxes USING rtree(num, west, east, south, north);
