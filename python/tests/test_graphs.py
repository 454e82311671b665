"""Graphs of any library come back under their own ids."""

import datetime
import enum
import gzip
import io
import json
import uuid

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse
from support import agree, cliques, groups

import ganc

Suit = enum.Enum("Suit", [f"suit{number}" for number in range(24)], start=0)
ODD = ["", " a", "a ", "#a", "//a", "a,b", 'a"b', "a\nb", "'=1", "007", "7", "é", "😀", "source", "a/b", "(1, 2)", ".."]


class Plain:
    pass


OBJECTS = [Plain() for _ in range(24)]
IDS = {
    "integers": lambda node: 1000 - 7 * node,
    "huge integers": lambda node: 2**70 + node,
    "digits": str,
    "odd strings": lambda node: ODD[node] if node < len(ODD) else f"n{node}x",
    "floats": lambda node: node / 4,
    "pairs": lambda node: divmod(node, 5),
    "mixed pairs": lambda node: (node, "a") if node % 2 else ("a", node),
    "ragged tuples": lambda node: (node,) * (1 + node % 3),
    "nested tuples": lambda node: ((node, 1), "x"),
    "clashing": lambda node: node // 2 if node % 2 else str(node // 2),
    "sets": lambda node: frozenset({f"a{node}", f"b{node}"}),
    "dates": lambda node: datetime.date(2020, 1, 1 + node),
    "uuids": lambda node: uuid.UUID(int=node),
    "enums": Suit,
    "objects": OBJECTS.__getitem__,
}
ignores_ids = pytest.mark.filterwarnings("ignore:.*(two nodes|was taken for a node):ganc.GancWarning")


@ignores_ids
@pytest.mark.parametrize("rename", IDS.values(), ids=IDS)
def test_networkx_keeps_the_order_and_the_types_of_its_nodes(rename, client):
    G, expected = cliques(rename)
    labels = ganc.cluster(G)
    assert groups(labels) == expected
    assert [(id, type(id)) for id in labels.index] == [(id, type(id)) for id in G]
    nx.set_node_attributes(G, labels.to_dict(), "community")
    assert len(nx.get_node_attributes(G, "community")) == len(G)

    graph = client.upload(G, default_objective="modularity")
    assert [graph.node(id, 4)["k4"] for id in G] == labels.tolist()
    assert groups(graph.update(labels).labels) == expected
    assert all(labels.to_dict()[top[0]] == label for label, top in graph.partition(4).clusters["top_nodes"].items())


@pytest.mark.filterwarnings("ignore:.*(components|comparable):ganc.GancWarning")
@pytest.mark.parametrize("count", [1, 1500])
def test_isolated_nodes_have_labels(count):
    G = nx.empty_graph(range(-count, 0))
    G.update(cliques()[0])
    labels = ganc.cluster(G, k=5)
    assert labels.index.tolist() == list(G)
    assert labels.dtype == np.int64


@pytest.mark.filterwarnings("ignore:.*(components|chance):ganc.GancWarning")
def test_a_graph_without_edges_is_clustered_and_one_without_nodes_refused():
    with pytest.warns(ganc.GancWarning, match="no edge joins two nodes"):
        assert ganc.cluster(nx.empty_graph("abc"), k=3).nunique() == 3
    with pytest.raises(ganc.InputError, match="no rows"):
        ganc.cluster(nx.Graph())


def test_weights_follow_the_conventions_of_networkx(client):
    G = nx.Graph([(0, 1, {"weight": 5, "calls": 2}), (1, 2, {}), (2, 2, {"weight": 0.5})])

    def weights(graph, **options):
        return client.upload(graph, **options).edges().sort_values(["source", "target"])["weight"].tolist()

    assert weights(G) == weights(G.edges(data=True)) == weights(G.edges(data="weight")) == [5, 1, 0.5]
    assert weights(G, weight="calls") == [2, 1, 1]
    assert weights(G, weight=None) == weights(G, weight="none") == [1, 1, 1]
    with pytest.raises(KeyError, match="no edge has the attribute 'cost'"):
        weights(G, weight="cost")
    with pytest.warns(ganc.GancWarning, match='duplicates="max"'):
        assert weights(nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 2)])) == [3, 1]


def test_node_attributes_go_along(client):
    G, _ = cliques(lambda node: (node, "x"))
    for at, node in enumerate(G):
        G.nodes[node].update(label=at // 6, age=at + 0.5, id=f"e{at}", name=f"Ann {at}", features=[1, 2], pos=(0, 1))
    G.nodes[0, "x"]["rare"] = "yes"
    graph = client.upload(G)
    attributes = graph.attributes()
    assert set(attributes) == {"label", "age", "id", "name", "rare"}
    assert attributes.loc[(7, "x")].tolist()[:4] == ["Ann 7", "1", 7.5, "e7"]
    assert graph.partition(4).agreement["label"] == pytest.approx(1)


@pytest.mark.parametrize("names", [None, [f"v{24 - at}" for at in range(24)]])
def test_igraph_goes_by_names_or_else_by_indices(names, client):
    g = igraph.Graph(list(cliques()[0].edges), vertex_attrs={"team": list("abcd" * 6)})
    g.es["weight"] = 2
    if names:
        g.vs["name"] = names
    labels = ganc.cluster(g)
    assert labels.index.tolist() == (names or list(range(24)))
    assert agree(labels, np.arange(24) // 6)
    graph = client.upload(g)
    assert graph.attributes()["team"].tolist() == g.vs["team"]
    assert graph.info["total_weight"] == 2 * g.ecount()


@pytest.mark.parametrize(
    "form",
    [sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_array, sparse.dok_matrix, sparse.dia_array]
    + [np.asarray, np.asfortranarray, lambda dense: dense > 0, pd.DataFrame, lambda dense: sparse.csr_array(dense > 0)],
)
def test_a_matrix_goes_by_its_rows(form):
    labels = ganc.cluster(form(nx.to_numpy_array(cliques()[0])))
    assert labels.index.tolist() == list(range(24))
    assert agree(labels, np.arange(24) // 6)


EDGES = {
    "pandas": lambda frame: frame,
    "filtered": lambda frame: frame.sample(frac=1, random_state=1),
    "other names": lambda frame: frame.set_axis(["caller", "callee"], axis=1).assign(calls=2, weight=1.5)[
        ["weight", "caller", "callee"]
    ],
    "no names": lambda frame: frame.set_axis([0, 1], axis=1),
    "categories": lambda frame: frame.astype("category"),
    "arrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "counts": lambda frame: frame.groupby(["source", "target"]).size(),
    "polars": pl.from_pandas,
    "lazy": lambda frame: pl.from_pandas(frame).lazy(),
    "pyarrow": pa.Table.from_pandas,
    "tuples": lambda frame: list(frame.itertuples(index=False, name=None)),
    "generator": lambda frame: zip(frame["source"], frame["target"], strict=True),
    "records": lambda frame: frame.to_dict("records"),
}


@pytest.mark.parametrize("form", EDGES.values(), ids=EDGES)
@pytest.mark.parametrize("ids", ["integers", "digits"])
def test_a_table_of_edges_keeps_the_types_of_its_columns(form, ids):
    G, expected = cliques(IDS[ids])
    assert groups(ganc.cluster(form(nx.to_pandas_edgelist(G)))) == expected


@pytest.mark.parametrize("ids", ["pairs", "dates", "huge integers"])
def test_a_table_of_edges_may_hold_any_values(ids):
    G, expected = cliques(IDS[ids])
    assert groups(ganc.cluster(nx.to_pandas_edgelist(G))) == groups(ganc.cluster(G.edges)) == expected


def test_columns_are_chosen_by_their_labels_and_those_of_an_array_from_0():
    G, expected = cliques()
    array = np.array([(1 + at % 2, *edge) for at, edge in enumerate(G.edges)])
    assert groups(ganc.cluster(array, source=1, target=2, weight=0, format="edgelist")) == expected
    frame = pd.DataFrame(array, columns=[2, 0, 1]).astype({2: float})
    assert groups(ganc.cluster(frame, source=0, target=1, weight=2)) == expected
    with pytest.raises(KeyError, match="source=5 is not among the columns"):
        ganc.cluster(frame, source=5, target=1)


def test_a_graph_that_is_stored_already_gets_the_ids_of_the_latest_frame(client):
    edges = nx.to_pandas_edgelist(cliques()[0])
    first = client.upload(edges.to_numpy(), format="edgelist")
    again = client.upload(edges.astype(str).assign(day="Monday")[["day", "source", "target"]])
    assert again.id == first.id
    assert again.nodes.tolist() == list(map(str, first.nodes))


def test_a_gap_does_not_turn_integers_into_floats(client):
    large = 2**60 + 1
    frames = [
        pd.DataFrame({"source": [1, 2, 3], "target": [2, 4, None]}),
        pl.DataFrame({"source": [1, 2, 3], "target": [2, large, None]}),
    ]
    with pytest.warns(ganc.GancWarning, match="empty end.* on row 2"):
        found = [client.upload(frame).nodes for frame in frames]
    assert [(nodes.tolist(), nodes.dtype) for nodes in found] == [([1, 2, 4, 3], "int64"), ([1, 2, large, 3], "int64")]


def test_a_frame_tells_of_ids_that_only_their_types_set_apart(client):
    with pytest.warns(ganc.GancWarning, match="'2' was taken for the node 2"):
        graph = client.upload(pd.DataFrame({"source": [1, "2"], "target": [2, "x"]}))
    assert graph.nodes.tolist() == [1, 2, "x"]


@pytest.mark.parametrize("ids", ["integers", "digits", "pairs"])
def test_a_square_frame_is_a_matrix(ids):
    G, expected = cliques(IDS[ids])
    frame = pd.DataFrame(nx.to_numpy_array(G), *[pd.Index(list(G))] * 2)
    labels = ganc.cluster(frame.iloc[:, ::-1])
    assert groups(labels) == expected
    assert labels.index.equals(frame.index)


@pytest.mark.filterwarnings("ignore:.*(two kinds|components):ganc.GancWarning")
def test_two_kinds_of_node_are_pairs_of_their_kind_and_their_id():
    ratings = pd.DataFrame([(u, f) for u in range(8) for f in range(6) if u % 2 == f % 2], columns=["user", "film"])
    table = pd.crosstab(ratings["user"], ratings["film"])
    for data, options, (rows, columns) in [
        (ratings, {"two_mode": True}, ["user", "film"]),
        (table.to_numpy(), {}, ["row", "column"]),
        (sparse.csr_array(table.to_numpy()), {}, ["row", "column"]),
        (table, {"two_mode": True, "format": "matrix"}, ["row", "column"]),
    ]:
        labels = ganc.cluster(data, k=2, **options)
        assert labels[rows].sort_index().tolist() == [labels[columns][0], labels[columns][1]] * 4


@ignores_ids
def test_a_file_has_integers_only_if_all_its_ids_are(tmp_path, client):
    G, expected = cliques()
    text = "".join(f"{a} {b}\n" for a, b in G.edges)
    path = tmp_path / 'ring "é".txt.gz'
    path.write_bytes(gzip.compress(text.encode()))
    with path.open("rb") as file:
        for data in (path, str(path), file, text.encode(), io.StringIO(text)):
            assert groups(ganc.cluster(data)) == expected
    assert set(ganc.cluster((text + "0 099\n").encode()).index) == {*map(str, range(24)), "099"}
    for ids in ([2**63 - 1, -5], [2**70, 0], ["1,2", "3"], ["-0", "1"]):
        assert client.upload(json.dumps([list(map(str, ids))]).encode()).nodes.tolist() == ids
    with pytest.raises(FileNotFoundError):
        ganc.cluster(tmp_path / "missing.csv")


def test_the_name_of_a_file_tells_its_format_and_names_the_graph(tmp_path, client):
    path = tmp_path / "stars é.adjlist"
    path.write_text("a b c\nd e f\n")
    graph = client.upload(path)
    assert (graph.info["name"], graph.info["edge_count"]) == (path.name, 4)


def test_a_graph_and_its_file_have_the_same_clusters(tmp_path):
    G = nx.les_miserables_graph()
    nx.write_graphml(G, tmp_path / "graph.graphml")
    labels = [ganc.cluster(data, k=9).to_dict() for data in (G, nx.to_pandas_edgelist(G), tmp_path / "graph.graphml")]
    assert labels[0] == labels[1] == labels[2]


@pytest.mark.parametrize("data", [None, 5, {"a": ["b"]}, object()])
def test_other_things_are_refused_with_what_is_taken(data):
    with pytest.raises(TypeError, match="give it a graph of networkx"):
        ganc.cluster(data)
