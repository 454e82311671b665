-- The database's time in Unix milliseconds, under one name on every engine.
CREATE VIEW clock AS SELECT CAST(unixepoch('subsec') * 1000 AS INTEGER) AS now;

-- The catalogue, which is also the queue of builds.
CREATE TABLE graphs (
    serial      INTEGER PRIMARY KEY AUTOINCREMENT,
    id          TEXT    NOT NULL UNIQUE,
    name        TEXT,
    facts       TEXT    NOT NULL,
    created_at  INTEGER NOT NULL,
    status      TEXT    NOT NULL DEFAULT 'queued'
                CHECK (status IN ('queued', 'building', 'ready', 'failed')),
    progress    REAL    NOT NULL DEFAULT 0,
    attempt     INTEGER NOT NULL DEFAULT 0,
    strikes     INTEGER NOT NULL DEFAULT 0,
    lease_until INTEGER NOT NULL DEFAULT 0,
    suggested_k INTEGER,
    build_ms    REAL,
    error       TEXT
) STRICT;

CREATE INDEX graphs_by_status ON graphs (status, serial);

-- Each graph and hierarchy is one blob, cut into pieces.
CREATE TABLE chunks (
    graph_id TEXT    NOT NULL REFERENCES graphs (id) ON DELETE CASCADE,
    kind     TEXT    NOT NULL,
    ordinal  INTEGER NOT NULL,
    bytes    BLOB    NOT NULL,
    PRIMARY KEY (graph_id, kind, ordinal)
) STRICT;
