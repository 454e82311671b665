-- A graph may have a blob of attributes. `attributes` is the JSON that describes it, and `revision` counts
-- how often it was replaced. `file_attributes` is the digest of those that the last upload brought.
ALTER TABLE graphs ADD COLUMN attributes TEXT;
ALTER TABLE graphs ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN file_attributes TEXT;
