-- A large graph is deleted in steps, since a full disk has no room for the log of one large step. From
-- the first on it has this mark and no hierarchies, and so is gone for all who ask.
ALTER TABLE graphs ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;

CREATE INDEX graphs_deleted ON graphs (serial) WHERE deleted = 1;
