CREATE TABLE `bundles` (
	`profile` text PRIMARY KEY NOT NULL,
	`details` text NOT NULL,
	`digest` text,
	`installed` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `extension_migrations` (
	`profile` text NOT NULL,
	`namespace` text NOT NULL,
	`number` integer NOT NULL,
	PRIMARY KEY(`profile`, `namespace`, `number`)
);
--> statement-breakpoint
CREATE TABLE `templates` (
	`profile` text NOT NULL,
	`path` text NOT NULL,
	`content` blob NOT NULL,
	PRIMARY KEY(`profile`, `path`)
);
