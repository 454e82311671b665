-- The queue is served in rounds, in each of which a client has one graph. `client` is a short hash.
ALTER TABLE hierarchies ADD COLUMN client INTEGER NOT NULL DEFAULT 0;
ALTER TABLE hierarchies ADD COLUMN round INTEGER NOT NULL DEFAULT 0;

DROP VIEW due_jobs;

-- The jobs that need nothing but a worker. A graph's other hierarchies wait for its first.
CREATE VIEW due_jobs AS
SELECT job.graph_serial, job.status, job.lease_until, job.client, job.round
FROM hierarchies AS job
JOIN hierarchies AS ncut ON ncut.graph_serial = job.graph_serial AND ncut.objective = 'ncut'
WHERE job.status IN ('queued', 'building') AND (job.objective = 'ncut' OR ncut.status = 'ready');
