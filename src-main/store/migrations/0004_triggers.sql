-- What drizzle's schema cannot say.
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
--> statement-breakpoint
CREATE VIRTUAL TABLE shape_boxes USING rtree(num, west, east, south, north);
--> statement-breakpoint
DROP TABLE `record_search`;
--> statement-breakpoint
INSERT INTO `properties` SELECT 'needsIndexing', 'true' FROM `records` LIMIT 1;
