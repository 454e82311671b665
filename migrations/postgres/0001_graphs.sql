-- The database's time in Unix milliseconds, under one name on every engine.
CREATE VIEW clock AS SELECT (extract(epoch FROM clock_timestamp()) * 1000)::bigint AS now;

-- The catalogue, which is also the queue of builds.
CREATE TABLE graphs (
    serial      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id          text   NOT NULL UNIQUE,
    name        text,
    facts       text   NOT NULL,
    created_at  bigint NOT NULL,
    status      text   NOT NULL DEFAULT 'queued'
                CHECK (status IN ('queued', 'building', 'ready', 'failed')),
    progress    float8 NOT NULL DEFAULT 0,
    attempt     bigint NOT NULL DEFAULT 0,
    strikes     bigint NOT NULL DEFAULT 0,
    lease_until bigint NOT NULL DEFAULT 0,
    suggested_k bigint,
    build_ms    float8,
    error       text
);

CREATE INDEX graphs_by_status ON graphs (status, serial);

-- Each graph and hierarchy is one blob, cut into pieces.
CREATE TABLE chunks (
    graph_id text   NOT NULL REFERENCES graphs (id) ON DELETE CASCADE,
    kind     text   NOT NULL,
    ordinal  bigint NOT NULL,
    bytes    bytea  NOT NULL,
    PRIMARY KEY (graph_id, kind, ordinal)
);

-- Blobs are packed already, so compressing them would only cost time.
ALTER TABLE chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;

-- Wakes the other replicas before their next poll.
CREATE FUNCTION announce_graph() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('ganc_graphs', coalesce(NEW.id, OLD.id));
    RETURN NULL;
END
$$;

CREATE TRIGGER announce_graph AFTER INSERT OR DELETE OR UPDATE OF status ON graphs
    FOR EACH ROW EXECUTE FUNCTION announce_graph();
