"""Results are frames whose figures are true, under the user's ids."""

import io
import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import fcluster, is_valid_linkage
from support import agree, cliques, groups

import ganc


@pytest.fixture
def G():
    """A graph whose order of nodes is not that in which its edges name them, as the server's is."""
    edges = nx.convert_node_labels_to_integers(nx.les_miserables_graph(), first_label=100)
    G = nx.empty_graph(random.Random(1).sample(list(edges), len(edges)))
    G.update(edges)
    return G


@pytest.fixture
def graph(G, client):
    return client.upload(G, default_objective="modularity")


def test_a_partition_and_its_details_are_those_that_networkx_computes(G, graph):
    partition = graph.partition(5)
    labels, clusters = partition.labels, partition.clusters
    assert partition.modularity == pytest.approx(nx.community.modularity(G, groups(labels)))
    for cluster, row in clusters.iterrows():
        members = labels.index[labels == cluster]
        assert (row["size"], row["cut"]) == (len(members), nx.cut_size(G, members, weight="weight"))
        assert {partition.central_nodes[cluster], *row["top_nodes"]} <= set(members)
        inner = dict(G.subgraph(members).degree(weight="weight"))
        assert partition.members(cluster)["weight"].to_dict() == inner
        assert partition.strength[members].tolist() == pytest.approx(
            [inner[n] / G.degree(n, "weight") for n in members]
        )
    for source, target, weight in partition.links.itertuples(index=False):
        assert weight == nx.cut_size(G, labels.index[labels == source], labels.index[labels == target], "weight")
    assert 2 * partition.links["weight"].sum() == clusters["cut"].sum()
    with pytest.raises(ganc.NotFound):
        partition.members(5)


def test_several_k_are_columns(G, graph):
    table = graph.partitions([2, 4, "auto"])
    assert list(table) == ["k2", "k4", f"k{graph.info['suggested_k']}"]
    assert table["k4"].equals(graph.partition(4).labels)
    assert table.clusters.loc["k4", "size"].tolist() == table["k4"].value_counts().sort_index().tolist()
    assert table.scores.loc["k4", "modularity"] == graph.partition(4).modularity
    pd.testing.assert_frame_equal(ganc.cluster(G, k=range(2, 5, 2)), table[["k2", "k4"]])
    assert pickle.loads(pickle.dumps(table)).clusters.equals(table.clusters)
    with pytest.raises(TypeError, match="call partitions"):
        graph.partition([2, 4])


def test_levels_nest_below_their_parents(graph):
    levels = graph.levels(max_size=8)
    assert isinstance(levels, pd.DataFrame)
    assert levels.iloc[:, -1].value_counts().max() <= 8
    assert levels.clusters.loc["level0", "parent"].isna().all()
    assert levels["level1"].map(levels.clusters.loc["level1", "parent"]).tolist() == levels["level0"].tolist()
    assert graph.levels([2, 5]).nunique().tolist() == [2, 5]


def test_the_linkage_has_its_leaves_in_the_order_of_the_labels(graph):
    linkage = graph.linkage()
    assert is_valid_linkage(linkage)
    for k in (2, 7, 30):
        assert agree(fcluster(linkage, k, "maxclust"), graph.partition(k, refine="none").labels)
    assert graph.linkage(top=6, objective="ncut").shape == (5, 4)
    assert graph.newick(top=3).count(",") == 2


def test_the_curve_marks_its_peaks_and_the_k_of_auto(graph):
    curve = graph.curve(objective="ncut", max_k=20)
    assert curve["peak"].idxmin() == curve["suggested"].idxmax() == graph.partition(objective="ncut", max_k=20).k
    assert curve.loc[4, "nassoc"] == pytest.approx(graph.partition(4, objective="ncut", refine="none").nassoc)


def test_edges_and_neighbours_are_those_of_the_graph(G, graph):
    assert nx.utils.edges_equal(
        nx.from_pandas_edgelist(graph.edges(), edge_attr=True).edges(data=True), G.edges(data=True)
    )
    neighbours = graph.search(neighbors_of=110, limit=100, k=3)
    assert neighbours["weight"].to_dict() == {node: about["weight"] for node, about in G[110].items()}
    assert neighbours["k3"].equals(graph.partition(3).labels[neighbours.index])
    assert set(graph.search("17").index) == {117, *range(170, 177)}
    assert graph.search("nobody").empty
    with pytest.raises(ganc.NotFound):
        graph.node(5)


@pytest.mark.filterwarnings("ignore:.*(chance|single):ganc.GancWarning")
@pytest.mark.parametrize(
    "k, options", [(4, {"objective": "ncut", "balance": 0.5}), ("auto", {"max_size": 15, "min_k": 3})]
)
def test_a_cluster_is_looked_into_or_stored(k, options, G, graph):
    partition = graph.partition(k, **options)
    members = partition.labels.index[partition.labels == 1]
    inside, stored = partition.inside(1), partition.store(1, name="one")
    assert inside.nodes.equals(members) and stored.nodes.equals(members)
    assert inside.partition(2).labels.equals(stored.partition(2).labels)
    assert inside.figures()["edge_count"] == G.subgraph(members).number_of_edges()
    half = inside.partition(2)
    assert half.inside(0).nodes.equals(members[half.labels == 0])
    assert set(graph.around(110).nodes) == {110, *G[110]}


def test_attributes_tell_the_clusters_apart(client):
    G, _ = cliques(lambda node: 100 - node, size=12)
    graph = client.upload(G, name="staff")
    staff = pd.DataFrame({"team": np.repeat(["Law", "Art", "Tax", "Ops"], 12), "load": np.arange(48.0)}, list(G))
    shuffled = staff.sample(frac=1, random_state=0)
    for table, options in [
        (shuffled, {}),
        (shuffled.reset_index(names="id"), {}),
        (shuffled.reset_index(names="number"), {}),
        (shuffled.reset_index(names="load2"), {"id": "load2"}),
        (shuffled.to_dict("index"), {}),
        (shuffled.to_csv(index_label="id").encode(), {}),
    ]:
        graph.set_attributes(None)
        assert graph.attributes().empty
        graph.set_attributes(table, **options)
        pd.testing.assert_frame_equal(graph.attributes(), staff.astype({"team": "category"}), check_names=False)

    partition = graph.partition(4)
    law = partition.labels[100]
    assert partition.titles[law].startswith("Law")
    assert partition.profile(traits=1).loc[law, ["column", "value", "share"]].tolist() == ["team", "Law", 1]
    assert partition.members(law)["team"].eq("Law").all()
    assert graph.node(100, 4).to_dict() == {"degree": 12, "k4": law, "team": "Law", "load": 0}
    table = graph.partitions([2, 4], profile=True)
    assert table.agreement["team"].idxmax() == "k4"
    assert table.clusters.loc["k4", "title"].equals(partition.titles)
    assert table.profile.loc["k4"].equals(partition.profile())


def test_an_index_that_counts_rows_is_never_taken_for_the_nodes_against_a_column(client):
    graph = client.upload(nx.path_graph(30))
    table = pd.DataFrame({"age": np.arange(30) + 0.5, "read": 1.5, "number": np.arange(30)})
    backward = table[::-1].reset_index(drop=True)
    with pytest.raises(ValueError, match="index or its column 'number'"):
        graph.set_attributes(backward)
    for frame in (table, table[["age", "read"]], backward.rename(columns={"number": "Node ID"})):
        graph.set_attributes(None)
        graph.set_attributes(frame)
        assert graph.attributes()["age"].tolist() == table["age"].tolist()
    graph.set_attributes(backward.rename_axis("node"))
    assert graph.attributes()["age"].tolist() == backward["age"].tolist()


def test_an_export_is_a_file(graph):
    table = pd.read_parquet(io.BytesIO(graph.export("parquet", [2, 3])))
    assert table.set_index(table["node"].astype(int))["k3"].to_dict() == graph.partition(3).labels.to_dict()


def test_a_notebook_shows_the_users_text_as_text(client):
    G, _ = cliques(lambda node: f"<script>{node}", count=12)
    graph = client.upload(G, name="<script>")
    for result, summary in (graph, "72 nodes, 192 edges, ready"), (graph.partition(12), "12 clusters of 72 nodes"):
        page = result._repr_html_()
        assert summary in page and summary in repr(result)
        assert "&lt;script&gt;" in page and "<script>" not in page
