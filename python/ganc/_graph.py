"""A stored graph."""

from collections.abc import Hashable, Iterable
from html import escape
from typing import TYPE_CHECKING, Any, Self, Unpack

from ._by_node import of_attributes
from ._changes import Side, document
from ._encoded import Encoded
from ._errors import warn
from ._ids import Ids
from ._inputs import as_file, encode
from ._options import AttributeOptions, Json, UploadOptions
from ._view import View

if TYPE_CHECKING:
    from ._client import Client


class Graph(View):
    """A graph on the server, from `Client.upload` or `Client.graph`. Its nodes and edges never change."""

    def __init__(self, client: "Client", info: Json, known: Ids) -> None:
        super().__init__(client, info["id"], known, {})
        self.id: str = info["id"]
        self.info = info
        """All that the server last told of the graph, such as its `status`, and as `input` how it was read."""

    def refresh(self) -> Self:
        """Fetches `info` again."""
        self.info = self._client._transport.json("GET", f"/v1/graphs/{self.id}")
        return self

    def wait(self) -> Self:
        """Waits until the graph is built. Any request for a result does so too."""
        if self.info["status"] != "ready":
            self.info = self._client._await_build(self.id)
        return self

    def change(
        self,
        add: Any = None,
        *,
        remove: Any = None,
        add_nodes: Iterable[Hashable] | None = None,
        remove_nodes: Iterable[Hashable] | None = None,
        wait: bool = True,
        **options: Unpack[UploadOptions],
    ) -> "Graph":
        """A new graph, in which some edges and nodes are removed, and then others added. This one stays.

        `add` is anything that `upload` takes. Beside any of the others it is a frame, a list or a graph of edges, as
        `remove` is.
        """
        known, read = self._nodes.ids, self.info["input"]
        if add is not None and remove is None and add_nodes is None and remove_nodes is None:
            encoded = encode(add, {"kind": read.get("kind"), **options})
        else:
            encoded = document(Side(add_nodes, add), Side(remove_nodes, remove), known, read, dict(options))
        if encoded.is_by_rows:
            raise TypeError("sparse points cannot be added under their own ids; upload them all together")
        return self._client._store(f"/v1/graphs/{self.id}/changes", encoded, known, wait)

    def set_attributes(self, table: Any, **options: Unpack[AttributeOptions]) -> None:
        """Replaces the attributes with those of a frame, a Series, a dict of dicts or a file. None removes them.

        The nodes of a frame are its index, or if that only counts its rows, the column that has them.
        """
        path = f"/v1/graphs/{self.id}/attributes"
        if table is None:
            self._client._transport.fetch("DELETE", path)
        else:
            file = as_file(table)
            encoded = Encoded(file, dict(options)) if file else of_attributes(table, self._nodes.ids, dict(options))
            answer = self._client._transport.json("PUT", path, encoded.options, encoded.body)
            warn(answer["warnings"], encoded.body.first_line)
        self.refresh()

    def delete(self) -> None:
        """Removes the graph from the server."""
        self._client._transport.fetch("DELETE", f"/v1/graphs/{self.id}")

    def _summary(self) -> str:
        info = self.info
        name = f"{info['name']!r}, " if info["name"] else ""
        return f"{name}{info['node_count']:,} nodes, {info['edge_count']:,} edges, {info['status']}"

    def __repr__(self) -> str:
        return f"<ganc.Graph {self.id}: {self._summary()}>"

    def _repr_html_(self) -> str:
        info, read = self.info, self.info["input"]
        facts = {name: info[name] for name in ("id", "components", "default_objective", "suggested_k", "expires_at")}
        facts |= {name: read.get(name) for name in ("kind", "source", "target", "weight", "dimensions", "metric")}
        facts["attributes"] = ", ".join(column["name"] for column in info["attributes"]["columns"])
        rows = [f"<tr><th>{name}</th><td>{escape(str(it))}</td></tr>" for name, it in facts.items() if it]
        return f"<p><b>Graph</b>: {escape(self._summary())}</p><table>{''.join(rows)}</table>"
