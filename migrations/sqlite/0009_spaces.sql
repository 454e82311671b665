-- The oldest program that can use this database: the last migration that it must know, and its version. A later
-- migration changes this only if it breaks the rules for rolling upgrades in docs/contributing.md.
CREATE TABLE compatibility (
    oldest_schema  INTEGER NOT NULL,
    oldest_version TEXT    NOT NULL
) STRICT;
INSERT INTO compatibility VALUES (9, '0.4.0');

-- A space's row is its lock. `tickets` counts how often that was taken, and `served` grows with each job that a
-- worker takes from its queue.
CREATE TABLE spaces (
    name    TEXT    PRIMARY KEY,
    tickets INTEGER NOT NULL,
    served  INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO spaces (name, tickets) SELECT 'default', coalesce(max(serial), 0) FROM graphs;

-- Outside the default space an `id` begins with the space's name and a slash. `ticket` is the graph's place in its
-- space's catalogue, and the two sizes are what it counts against the quota.
ALTER TABLE graphs ADD COLUMN space TEXT NOT NULL DEFAULT 'default';
ALTER TABLE graphs ADD COLUMN ticket INTEGER NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN size INTEGER NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN attributes_size INTEGER NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN expires_at INTEGER;

-- Each of two hierarchies takes up to 16 bytes a node.
UPDATE graphs SET
    ticket = serial,
    size = 1024 + octet_length(facts) + 32 * CAST(substr(facts, instr(facts, '"node_count":') + 13, 10) AS INTEGER) + (
        SELECT coalesce(sum(length(bytes)), 0) FROM chunks WHERE graph_id = id AND kind IN ('graph', 'points')
    ),
    attributes_size = coalesce(octet_length(attributes), 0) + (
        SELECT coalesce(sum(length(bytes)), 0) FROM chunks WHERE graph_id = id AND kind = 'attributes'
    );

CREATE INDEX graphs_by_space ON graphs (space, deleted, ticket, size, attributes_size);
CREATE INDEX graphs_by_name ON graphs (space, name, deleted, ticket);
CREATE INDEX graphs_by_expiry ON graphs (expires_at) WHERE expires_at IS NOT NULL;

CREATE TABLE aliases (
    space       TEXT    NOT NULL,
    name        TEXT    NOT NULL,
    graph_id    TEXT    NOT NULL REFERENCES graphs (id),
    previous_id TEXT,
    moved_at    INTEGER NOT NULL,
    PRIMARY KEY (space, name)
) STRICT;
CREATE INDEX aliases_by_graph ON aliases (graph_id);
CREATE INDEX aliases_by_previous ON aliases (previous_id);

-- The aliases that are to move to a graph once it is ready. Of two moves, that with the higher ticket wins.
CREATE TABLE alias_moves (
    graph_id TEXT    NOT NULL REFERENCES graphs (id),
    space    TEXT    NOT NULL,
    name     TEXT    NOT NULL,
    ticket   INTEGER NOT NULL,
    PRIMARY KEY (graph_id, name)
) STRICT;
CREATE INDEX alias_moves_by_name ON alias_moves (space, name);

-- As before, with each job's space.
DROP VIEW due_jobs;
CREATE VIEW due_jobs AS
SELECT graph_serial, status, lease_until, client, round, space
FROM jobs AS job JOIN graphs ON serial = graph_serial
WHERE status IN ('queued', 'building') AND NOT EXISTS (
    SELECT 1 FROM jobs AS earlier
    WHERE earlier.graph_serial = job.graph_serial
        AND (earlier.phase, earlier.kind) < (job.phase, job.kind)
        AND (earlier.status IN ('queued', 'building') OR earlier.status = 'failed' AND earlier.phase < 2)
);
