-- A job has a kind: 'search', which finds the graph of some points, or the objective of a hierarchy. A
-- graph's jobs run in phases: 0 is its search, 1 the hierarchy of its default objective, and 2 any other.
DROP VIEW due_jobs;
DROP INDEX hierarchies_by_status;
ALTER TABLE hierarchies RENAME TO jobs;
ALTER TABLE jobs RENAME COLUMN objective TO kind;
ALTER TABLE jobs RENAME COLUMN strikes TO takeovers;
ALTER TABLE jobs ADD COLUMN phase INTEGER NOT NULL DEFAULT 2;
ALTER TABLE jobs ADD COLUMN structure TEXT;
CREATE INDEX jobs_by_status ON jobs (status, graph_serial);

-- Until now every graph's default was 'ncut', and for points that job began with the search. If it has not
-- succeeded it becomes the search, with its history, and the hierarchy is queued behind it.
UPDATE jobs SET phase = 1 WHERE kind = 'ncut';

UPDATE jobs SET kind = 'search', phase = 0
WHERE kind = 'ncut' AND status <> 'ready'
    AND graph_serial IN (SELECT serial FROM graphs JOIN chunks ON graph_id = id WHERE chunks.kind = 'points');

INSERT INTO jobs (graph_serial, kind, phase, status, progress)
SELECT graph_serial, 'search', 0, 'ready', 1 FROM jobs
WHERE kind = 'ncut'
    AND graph_serial IN (SELECT serial FROM graphs JOIN chunks ON graph_id = id WHERE chunks.kind = 'points');

INSERT INTO jobs (graph_serial, kind, phase, client, round)
SELECT graph_serial, 'ncut', 1, client, round FROM jobs WHERE kind = 'search' AND status <> 'ready';

-- The jobs that need nothing but a worker, at most one for each graph. A job waits for the graph's earlier
-- ones, and for good if the graph has failed by one of those.
CREATE VIEW due_jobs AS
SELECT graph_serial, status, lease_until, client, round
FROM jobs AS job
WHERE status IN ('queued', 'building') AND NOT EXISTS (
    SELECT 1 FROM jobs AS earlier
    WHERE earlier.graph_serial = job.graph_serial
        AND (earlier.phase, earlier.kind) < (job.phase, job.kind)
        AND (earlier.status IN ('queued', 'building') OR earlier.status = 'failed' AND earlier.phase < 2)
);
