"""The entry to a server: its graphs, its aliases and its health."""

from collections.abc import Hashable, Iterable
from typing import Any, Unpack
from urllib.parse import quote, urlsplit

import pandas as pd

from ._body import Body
from ._encoded import Encoded
from ._errors import Error, warn
from ._graph import Graph
from ._ids import Ids, index_of
from ._inputs import encode
from ._options import Json, ReadOptions, UploadOptions
from ._progress import Report
from ._transport import Transport

_LISTED = ["name", "status", "node_count", "edge_count", "default_objective", "suggested_k", "previous", "stored_bytes"]


class Client:
    """Talks to the server at `url`, or without one to a private server that ends with this process.

    A request is given up if the server is silent for `timeout` seconds, or answers 503 for `retry_for` seconds.
    Long work shows its `progress` on stderr, or tells a function the step and its share that is done, or None.
    Threads and forks may share a client.
    """

    def __init__(
        self,
        url: str | None = None,
        key: str | None = None,
        *,
        timeout: float | None = None,
        retry_for: float = 60,
        progress: bool | Report = True,
    ) -> None:
        if url is None and key is not None:
            raise ValueError("a key is for a deployment; give its url too")
        if url is not None and not _is_address(url):
            raise ValueError("the url is not one such as https://ganc.example.com or http://localhost:8080")
        self._transport = Transport(url and url.rstrip("/"), key and key.strip(), timeout, retry_for, progress)

    def upload(self, data: Any, *, wait: bool = True, **options: Unpack[UploadOptions]) -> Graph:
        """Stores a graph, points or distances, and unless told not to `wait`, returns once they are built.

        The `data` may be a graph of networkx or igraph, a SciPy matrix, a frame of pandas or polars, a NumPy array,
        a list of edges, an AnnData, or any file. The same data is stored and built only once.
        """
        return self._store("/v1/graphs", encode(data, dict(options)), Ids.unknown(), wait)

    def dry_run(self, data: Any, **options: Unpack[ReadOptions]) -> Json:
        """Tells how `data` would be read, and stores nothing."""
        encoded = encode(data, dict(options))
        reading = self._read("/v1/graphs", encoded)
        warn(reading["warnings"], encoded.body.first_line)
        return reading

    def _read(self, path: str, encoded: Encoded) -> Json:
        return self._transport.json("POST", path, encoded.options | {"dry_run": True}, encoded.body)

    def _store(self, path: str, encoded: Encoded, known: Ids, wait: bool) -> Graph:
        # Most builds end within that second, and a longer one is followed.
        options = encoded.options | {"wait": 1 if wait else None}
        status, info = self._transport.status_and_json("POST", path, options, encoded.body)
        # A graph that was stored already tells how its first upload was read, which may have had other columns.
        reading = self._read(path, encoded) if status == 200 and callable(encoded.ids) else info
        warn((it for it in reading["warnings"] if it["code"] not in encoded.expected), encoded.body.first_line)
        ids = encoded.ids(reading["input"]) if callable(encoded.ids) else encoded.ids
        return self._received(info, known.followed_by(ids), wait)

    def _received(self, info: Json, known: Ids, wait: bool) -> Graph:
        graph = Graph(self, info, known)
        return graph.wait() if wait else graph

    def _await_build(self, id: str) -> Json:
        path = f"/v1/graphs/{id}"
        with self._transport.progress("building") as progress:
            while True:
                for event in self._transport.events(f"{path}/events"):
                    progress(event.get("progress"))
                # The stream also ends when the graph is deleted, or a replica shuts down.
                info = self._transport.json("GET", path, {"wait": 1})
                if info["status"] == "failed":
                    raise Error(f"the build failed: {info['error']}", "build_failed")
                if info["status"] == "ready":
                    return info

    def graph(self, id: str, *, ids: Iterable[Hashable] | None = None) -> Graph:
        """A stored graph, by its id or as `"@alias"`. It stays the same graph if the alias moves on.

        Its nodes are integers if all can be, and else strings. For any others, give your `ids` or your networkx graph.
        """
        info = self._transport.json("GET", f"/v1/graphs/{quote(id, safe='@')}")
        own = ids if ids is None or isinstance(ids, pd.Index) else index_of(ids)
        return Graph(self, info, Ids.unknown() if own is None else Ids.of(own))

    def graphs(self, name: str | None = None) -> pd.DataFrame:
        """The stored graphs, or those of one `name`, the newest first."""
        return self._listing("graphs", {"name": name}, "id", _LISTED, ["created_at", "expires_at"])

    def aliases(self) -> pd.DataFrame:
        """Each alias with its `graph`, and the `previous` one to which it can be rolled back."""
        return self._listing("aliases", {}, "name", ["graph", "previous"], ["moved_at"])

    def _listing(self, what: str, options: Json, key: str, columns: list[str], times: list[str]) -> pd.DataFrame:
        rows = [row for page in self._transport.pages("GET", f"/v1/{what}", options) for row in page[what]]
        table = pd.DataFrame(rows, columns=[key, *columns, *times]).set_index(key)
        return table.assign(**{name: pd.to_datetime(table[name], utc=True, format="ISO8601") for name in times})

    def alias(self, name: str) -> Json:
        """One alias, as `aliases` lists it."""
        return self._transport.json("GET", _alias_path(name))

    def set_alias(self, name: str, graph: Graph | str) -> None:
        """Points an alias at a graph, once that is built."""
        target = graph if isinstance(graph, Graph) else self.graph(graph)
        self._transport.fetch("PUT", _alias_path(name), body=Body.json({"graph": target.wait().id}))

    def delete_alias(self, name: str) -> None:
        """Removes an alias, and leaves its graph."""
        self._transport.fetch("DELETE", _alias_path(name))

    def space(self) -> Json:
        """What the key's space stores, and its quota."""
        return self._transport.json("GET", "/v1/space")

    def health(self, *, ready: bool = True) -> Json:
        """Raises unless the server is `ready` for requests, or with `ready=False` at least alive."""
        return self._transport.json("GET", "/readyz" if ready else "/healthz")

    def metrics(self) -> str:
        """The server's metrics, in the text format of Prometheus."""
        return self._transport.fetch("GET", "/metrics").decode()

    def __repr__(self) -> str:
        return f"<ganc.Client of {self._transport.url or 'the private server'}>"


def _is_address(url: str) -> bool:
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and bool(parts.hostname) and not (parts.username or parts.query)


def _alias_path(name: str) -> str:
    return f"/v1/aliases/{quote(name.removeprefix('@'), safe='')}"
