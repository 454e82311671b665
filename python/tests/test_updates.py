"""Tomorrow's graph, and yesterday's labels."""

import io
from itertools import combinations

import networkx as nx
import pandas as pd
import polars as pl
import pytest
from support import cliques, groups

import ganc

NEW = [*combinations(range(50, 56), 2), (50, 0)]


@pytest.fixture
def graph(client):
    return client.upload(cliques()[0], default_objective="modularity")


def edges(graph):
    return {(frozenset(ends), weight) for *ends, weight in graph.edges().itertuples(index=False)}


@pytest.mark.parametrize(
    "form", [list, nx.Graph, lambda it: pd.DataFrame(it, columns=["source", "target"]), pd.DataFrame]
)
def test_changes_give_the_graph_that_an_upload_would(form, graph, client):
    G, _ = cliques()
    G.add_edges_from(NEW)
    added = graph.change(form(NEW))
    assert edges(added) == edges(client.upload(G))
    assert added.nodes.tolist() == list(G)

    G.remove_edges_from([(1, 2), (3, 4)])
    G.remove_node(7)
    G.add_node(("lone", 1))
    changed = graph.change(form(NEW), remove=form([(2, 1), (3, 4)]), remove_nodes=[7], add_nodes=[("lone", 1)])
    assert edges(changed) == edges(client.upload(G))
    assert set(changed.nodes) == set(G)
    assert changed.info["previous"] == graph.id


def test_changes_keep_the_columns_the_weights_and_the_attributes(client):
    calls = pd.DataFrame({"minutes": [2.5, 4], "to": ["a", "b"], "by": ["b", "c"]})
    graph = client.upload(calls, source="by", target="to", weight="minutes")
    changed = graph.change(calls[:1].assign(minutes=9.0), remove=calls[:1])
    assert edges(changed) == {(frozenset("ab"), 9), (frozenset("bc"), 4)}
    G = nx.Graph([("c", "d", {"weight": 3})])
    G.nodes["d"]["age"] = 40.5
    assert changed.change(G, remove_nodes=["a"]).attributes()["age"].dropna().to_dict() == {"d": 40.5}
    with pytest.raises(ganc.InputError, match="remove.nodes") as caught:
        graph.change(remove_nodes=["z"])
    assert caught.value.code == "not_in_graph"
    with pytest.raises(TypeError, match="in a list"):
        graph.change(remove_nodes="abc")


@pytest.mark.filterwarnings("ignore:.*graph lacks:ganc.GancWarning")
@pytest.mark.parametrize("rename", [int, lambda label: 10 * label + 5, lambda label: f"{label}", "team {}".format])
def test_an_update_keeps_the_labels_and_tells_what_has_changed(rename, graph):
    yesterday = graph.partition(4).labels.map(rename)
    today = graph.change(NEW + [(60, 7), (60, 8)], remove_nodes=range(18, 24)).update(yesterday)
    assert today.labels[:18].tolist() == yesterday[:18].tolist()
    assert today.labels.dtype == yesterday.dtype
    new = today.labels[50]
    assert today.changes["change"].to_dict() == {
        yesterday[0]: "same",
        yesterday[12]: "same",
        yesterday[6]: "changed",
        yesterday[18]: "gone",
        new: "new",
    }
    assert today.clusters.loc[new, "size"] == 6
    assert set(today.members(new).index) == set(range(50, 56))
    assert today.moves["after"].to_dict() == {60: yesterday[6]} | dict.fromkeys(range(50, 56), new)
    assert today.moves["before"].isna().all()


def test_levels_are_updated_from_yesterdays_frame_however_it_was_kept(client):
    G = nx.convert_node_labels_to_integers(nx.les_miserables_graph(), first_label=100)
    graph = client.upload(G, default_objective="modularity")
    yesterday, changed = graph.levels(max_size=10), graph.change([(a, b or 110) for a, b in NEW], weight=None, name="x")
    today = changed.update(yesterday, max_size=10)
    assert list(today) == list(yesterday)
    assert today.loc[yesterday.index].equals(yesterday.labels)
    assert today.changes.query("change == 'new'").index.tolist() == [("level1", today.loc[50, "level1"])]
    assert today["level1"].map(today.clusters.loc["level1", "parent"]).tolist() == today["level0"].tolist()
    for kept in (
        pd.read_csv(io.StringIO(yesterday.to_csv())),
        yesterday[::-1],
        pl.from_pandas(yesterday.reset_index()),
    ):
        assert changed.update(kept, max_size=10).equals(today)
    assert changed.update(today, max_size=10).changes["change"].eq("same").all()


@pytest.mark.filterwarnings("ignore:.*in pieces:ganc.GancWarning")
def test_given_labels_are_scored_or_refined(graph):
    G, expected = cliques()
    mine = {node: "abcd"[node // 6] for node in G} | {0: "b"}
    for labels in (
        mine,
        pd.Series(mine)[::-1],
        list(mine.values()),
        pd.DataFrame({"group": mine}),
        b"node,cluster\n" + pd.Series(mine).to_csv(header=False).encode(),
    ):
        scored = graph.from_labels(labels, refine="none")
        assert scored.labels.to_dict() == mine
    assert scored.modularity == pytest.approx(nx.community.modularity(G, groups(pd.Series(mine))))
    refined = graph.from_labels(scored)
    assert groups(refined.labels) == expected
    assert refined.moves.to_dict("index") == {0: {"before": "b", "after": "a"}}
    with pytest.raises(ValueError, match="3 labels for 24 nodes"):
        graph.from_labels([0, 1, 2])
    with pytest.raises(TypeError, match="only on a result of partition"):
        refined.inside("a")


def test_labels_with_gaps_stay_integers(graph):
    labels = graph.partition(4).labels
    assert graph.update(labels.where(labels.index != 3)).labels.equals(labels)
