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
CREATE INDEX `findings_list` ON `findings` (`entity`,`kind`,`record`);
--> statement-breakpoint
CREATE INDEX `findings_record` ON `findings` (`record`);
--> statement-breakpoint
CREATE INDEX `findings_other` ON `findings` (`other`) WHERE other IS NOT NULL;
--> statement-breakpoint
CREATE INDEX `findings_stale` ON `findings` (`record`) WHERE stale = 1;
--> statement-breakpoint
CREATE TABLE `distinct_pairs` (
	`first` text NOT NULL,
	`second` text NOT NULL,
	`author` text NOT NULL,
	`at` text NOT NULL,
	PRIMARY KEY(`first`, `second`)
);
--> statement-breakpoint
CREATE TABLE `checks` (
	`profile` text PRIMARY KEY NOT NULL,
	`profile_version` text NOT NULL,
	`at` text NOT NULL,
	`records` integer NOT NULL,
	`gap` text
);
--> statement-breakpoint
-- What follows is not in the drizzle schema.
CREATE INDEX `records_unchecked` ON `records` (`entity`) WHERE unchecked IS NOT NULL AND deleted = 0;
--> statement-breakpoint
CREATE TRIGGER `findings_after_change` AFTER UPDATE OF `version` ON `records` BEGIN
	UPDATE findings SET stale = 1 WHERE record = new.id;
	UPDATE findings SET stale = 1 WHERE other = new.id;
END;
--> statement-breakpoint
CREATE TRIGGER `findings_after_removal` AFTER DELETE ON `records` BEGIN
	DELETE FROM findings WHERE record = old.id;
	UPDATE findings SET stale = 1 WHERE other = old.id;
END;
--> statement-breakpoint
CREATE TRIGGER `findings_after_publish` AFTER UPDATE OF `version` ON `profiles` BEGIN
	UPDATE findings SET stale = 1 WHERE entity IN (SELECT num FROM entities WHERE profile = new.key);
END;
