-- The oldest program that can use this database: the last migration that it must know, and its version. A later
-- migration changes this only if it breaks the rules for rolling upgrades in docs/contributing.md.
CREATE TABLE compatibility (
    oldest_schema  bigint NOT NULL,
    oldest_version text   NOT NULL
);
INSERT INTO compatibility VALUES (9, '0.4.0');

-- A space's row is its lock. `tickets` counts how often that was taken, and `served` grows with each job that a
-- worker takes from its queue.
CREATE TABLE spaces (
    name    text   PRIMARY KEY,
    tickets bigint NOT NULL,
    served  bigint NOT NULL DEFAULT 0
);
INSERT INTO spaces (name, tickets) SELECT 'default', coalesce(max(serial), 0) FROM graphs;

-- Outside the default space an `id` begins with the space's name and a slash. `ticket` is the graph's place in its
-- space's catalogue, and the two sizes are what it counts against the quota.
ALTER TABLE graphs ADD COLUMN space text NOT NULL DEFAULT 'default';
ALTER TABLE graphs ADD COLUMN ticket bigint NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN size bigint NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN attributes_size bigint NOT NULL DEFAULT 0;
ALTER TABLE graphs ADD COLUMN expires_at bigint;

-- Each of two hierarchies takes up to 16 bytes a node.
UPDATE graphs SET
    ticket = serial,
    size = 1024 + octet_length(facts) + 32 * coalesce(substring(facts FROM '"node_count":([0-9]+)')::bigint, 0) + (
        SELECT coalesce(sum(length(bytes)), 0) FROM chunks WHERE graph_id = id AND kind IN ('graph', 'points')
    ),
    attributes_size = coalesce(octet_length(attributes), 0) + (
        SELECT coalesce(sum(length(bytes)), 0) FROM chunks WHERE graph_id = id AND kind = 'attributes'
    );

CREATE INDEX graphs_by_space ON graphs (space, deleted, ticket, size, attributes_size);
CREATE INDEX graphs_by_name ON graphs (space, name, deleted, ticket);
CREATE INDEX graphs_by_expiry ON graphs (expires_at) WHERE expires_at IS NOT NULL;

CREATE TABLE aliases (
    space       text   NOT NULL,
    name        text   COLLATE "C" NOT NULL,
    graph_id    text   NOT NULL REFERENCES graphs (id),
    previous_id text,
    moved_at    bigint NOT NULL,
    PRIMARY KEY (space, name)
);
CREATE INDEX aliases_by_graph ON aliases (graph_id);
CREATE INDEX aliases_by_previous ON aliases (previous_id);

-- The aliases that are to move to a graph once it is ready. Of two moves, that with the higher ticket wins.
CREATE TABLE alias_moves (
    graph_id text   NOT NULL REFERENCES graphs (id),
    space    text   NOT NULL,
    name     text   COLLATE "C" NOT NULL,
    ticket   bigint NOT NULL,
    PRIMARY KEY (graph_id, name)
);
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
