-- An older replica that still runs must not add a graph between the copy and the drop.
LOCK TABLE graphs;

-- A graph has a hierarchy for each objective that was asked of it. A row is also the job that
-- builds it.
CREATE TABLE hierarchies (
    graph_serial bigint NOT NULL REFERENCES graphs (serial) ON DELETE CASCADE,
    objective    text   NOT NULL,
    upfront      bigint NOT NULL DEFAULT 0,
    status       text   NOT NULL DEFAULT 'queued'
                 CHECK (status IN ('queued', 'building', 'ready', 'failed')),
    progress     float8 NOT NULL DEFAULT 0,
    attempt      bigint NOT NULL DEFAULT 0,
    strikes      bigint NOT NULL DEFAULT 0,
    lease_until  bigint NOT NULL DEFAULT 0,
    failed_at    bigint NOT NULL DEFAULT 0,
    suggested_k  bigint,
    build_ms     float8,
    error        text,
    PRIMARY KEY (graph_serial, objective)
);

CREATE INDEX hierarchies_by_status ON hierarchies (status, graph_serial);

INSERT INTO hierarchies (graph_serial, objective, status, progress, attempt, strikes, lease_until,
                         suggested_k, build_ms, error)
SELECT serial, 'ncut', status, progress, attempt, strikes, lease_until, suggested_k, build_ms, error
FROM graphs;

DROP TRIGGER announce_graph ON graphs;
ALTER TABLE graphs
    DROP COLUMN status,
    DROP COLUMN progress,
    DROP COLUMN attempt,
    DROP COLUMN strikes,
    DROP COLUMN lease_until,
    DROP COLUMN suggested_k,
    DROP COLUMN build_ms,
    DROP COLUMN error;

-- Both triggers wake the other replicas before their next poll.
CREATE TRIGGER announce_graph AFTER DELETE ON graphs
    FOR EACH ROW EXECUTE FUNCTION announce_graph();

CREATE FUNCTION announce_job() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('ganc_graphs', id) FROM graphs WHERE serial = NEW.graph_serial;
    RETURN NULL;
END
$$;

CREATE TRIGGER announce_job AFTER INSERT OR UPDATE OF status ON hierarchies
    FOR EACH ROW EXECUTE FUNCTION announce_job();

-- The jobs whose turn has come. A graph's other hierarchies wait for its first.
CREATE VIEW due_jobs AS
SELECT job.graph_serial, job.status, job.lease_until
FROM hierarchies AS job
JOIN hierarchies AS ncut ON ncut.graph_serial = job.graph_serial AND ncut.objective = 'ncut'
WHERE job.status IN ('queued', 'building') AND (job.objective = 'ncut' OR ncut.status = 'ready');
