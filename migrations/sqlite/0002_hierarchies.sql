-- A graph has a hierarchy for each objective that was asked of it. A row is also the job that
-- builds it.
CREATE TABLE hierarchies (
    graph_serial INTEGER NOT NULL REFERENCES graphs (serial) ON DELETE CASCADE,
    objective    TEXT    NOT NULL,
    upfront      INTEGER NOT NULL DEFAULT 0,
    status       TEXT    NOT NULL DEFAULT 'queued'
                 CHECK (status IN ('queued', 'building', 'ready', 'failed')),
    progress     REAL    NOT NULL DEFAULT 0,
    attempt      INTEGER NOT NULL DEFAULT 0,
    strikes      INTEGER NOT NULL DEFAULT 0,
    lease_until  INTEGER NOT NULL DEFAULT 0,
    failed_at    INTEGER NOT NULL DEFAULT 0,
    suggested_k  INTEGER,
    build_ms     REAL,
    error        TEXT,
    PRIMARY KEY (graph_serial, objective)
) STRICT;

CREATE INDEX hierarchies_by_status ON hierarchies (status, graph_serial);

INSERT INTO hierarchies (graph_serial, objective, status, progress, attempt, strikes, lease_until,
                         suggested_k, build_ms, error)
SELECT serial, 'ncut', status, progress, attempt, strikes, lease_until, suggested_k, build_ms, error
FROM graphs;

-- Columns are dropped in place. Replacing the table would cascade to the chunks.
DROP INDEX graphs_by_status;
ALTER TABLE graphs DROP COLUMN status;
ALTER TABLE graphs DROP COLUMN progress;
ALTER TABLE graphs DROP COLUMN attempt;
ALTER TABLE graphs DROP COLUMN strikes;
ALTER TABLE graphs DROP COLUMN lease_until;
ALTER TABLE graphs DROP COLUMN suggested_k;
ALTER TABLE graphs DROP COLUMN build_ms;
ALTER TABLE graphs DROP COLUMN error;

-- The jobs whose turn has come. A graph's other hierarchies wait for its first.
CREATE VIEW due_jobs AS
SELECT job.graph_serial, job.status, job.lease_until
FROM hierarchies AS job
JOIN hierarchies AS ncut ON ncut.graph_serial = job.graph_serial AND ncut.objective = 'ncut'
WHERE job.status IN ('queued', 'building') AND (job.objective = 'ncut' OR ncut.status = 'ready');
