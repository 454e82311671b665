-- A graph may have a blob of attributes. `attributes` is the JSON that describes it, and `revision` counts
-- how often it was replaced. `file_attributes` is the digest of those that the last upload brought.
ALTER TABLE graphs ADD COLUMN attributes text;
ALTER TABLE graphs ADD COLUMN revision bigint NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN file_attributes text;

-- Wakes the other replicas before their next poll.
CREATE TRIGGER announce_attributes AFTER UPDATE OF revision ON graphs
    FOR EACH ROW EXECUTE FUNCTION announce_graph();
