"""Points and distances come back under the index that they had."""

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform
from sklearn.neighbors import kneighbors_graph
from support import agree, clouds

import ganc

X, CLASSES = clouds()
COUNT = len(X)
INDEXES = {
    "default": pd.RangeIndex(COUNT),
    "shuffled": pd.Index(np.random.default_rng(1).permutation(COUNT) * 3, name="x"),
    "strings": pd.Index([f"{at:03}" for at in range(COUNT)], name="node"),
    "repeats": pd.Index(np.arange(COUNT) % 7),
    "gaps": pd.Index([np.nan, *np.arange(1, COUNT) / 2]),
    "times": pd.date_range("2020-01-01", periods=COUNT, tz="UTC"),
    "levels": pd.MultiIndex.from_product([list("abc"), range(COUNT // 3)], names=["site", "plot"]),
    "categories": pd.CategoricalIndex([f"p{at}" for at in range(COUNT)]),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
@pytest.mark.parametrize("columns", [None, list("wxyz")])
def test_a_frame_keeps_its_index(index, columns):
    labels = ganc.cluster(pd.DataFrame(X, index, columns), kind="points")
    pd.testing.assert_index_equal(labels.index, index)
    assert agree(labels, CLASSES)


FORMS = {
    "array": lambda X: X,
    "singles": lambda X: X.astype(np.float32),
    "strided": lambda X: np.repeat(X, 2, axis=1)[:, ::2],
    "objects": lambda X: X.astype(object),
    "lists": lambda X: X.tolist(),
    "sparse": sparse.csc_array,
    "polars": pl.DataFrame,
    "polars arrays": lambda X: pl.DataFrame({"embedding": X}),
    "polars lists": lambda X: pl.Series("embedding", X.tolist()),
    "column of arrays": lambda X: pd.Series(list(X)),
    "column of lists": lambda X: pd.DataFrame({"embedding": X.tolist()}),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_points_in_any_form_go_by_their_rows(form):
    labels = ganc.cluster(form(X), k=3, kind="points")
    assert labels.index.tolist() == list(range(COUNT))
    assert agree(labels, CLASSES)


def test_other_columns_are_attributes_or_the_ids(client):
    frame = pd.DataFrame(X, columns=list("wxyz")).assign(code=range(500, 500 + COUNT), age=pd.Categorical(CLASSES))
    graph = client.upload(frame, kind="points", id="code", columns=["w", "x"])
    assert graph.nodes.tolist() == frame["code"].tolist()
    assert graph.points().to_numpy() == pytest.approx(X[:, :2], rel=1e-6)
    assert graph.partition(3).agreement["age"] == pytest.approx(1)
    with pytest.warns(ganc.GancWarning, match='no coordinates: "age"'):
        assert client.dry_run(frame.drop(columns="code"), kind="points")["input"]["columns"] == list("wxyz")


def test_transposed_points_go_by_their_columns():
    frame = pd.DataFrame(X.T, list("wxyz"), INDEXES["shuffled"])
    labels = ganc.cluster(frame, kind="points", transpose=True)
    pd.testing.assert_index_equal(labels.index, frame.columns)
    assert agree(labels, CLASSES)


def test_a_bad_point_is_told_by_its_row_and_can_be_left_out():
    frame = pd.DataFrame(X.copy(), INDEXES["strings"], list("wxyz"))
    frame.iloc[5, 1] = np.nan
    for data in (frame, frame.to_numpy(), np.ma.masked_invalid(frame.to_numpy())):
        with pytest.raises(ganc.InputError, match="^row 5: ") as caught:
            ganc.cluster(data, kind="points")
        assert caught.value.row == 5
    with pytest.warns(ganc.GancWarning, match="left out"):
        assert ganc.cluster(frame, kind="points", bad_edges="skip").index.equals(frame.dropna().index)


def test_points_without_their_kind_are_refused_with_it():
    with pytest.raises(ganc.InputError, match='kind="points"') as caught:
        ganc.cluster(X)
    assert agree(ganc.cluster(X, **caught.value.choices[0]), CLASSES)


def test_distances_are_a_matrix_or_condensed():
    named = pd.DataFrame(squareform(pdist(X)), INDEXES["strings"], INDEXES["strings"])
    for data in (pdist(X), named.to_numpy(), named):
        labels = ganc.cluster(data, kind="distances")
        assert agree(labels, CLASSES)
    assert labels.index.equals(named.index)


def test_an_outlier_has_no_label_and_new_points_get_those_of_their_neighbours(client):
    points = pd.DataFrame([*X, [500, -500, 0, 0]], columns=list("wxyz"))
    partition = client.upload(points, kind="points").partition(3, outliers=True)
    assert partition.labels.dtype == "Int64"
    assert partition.labels.iloc[-1] is pd.NA
    new = pd.DataFrame([*X[:2] + 0.01, [-900, 900, 0, 0]], ["b", "a", "far"], list("wxyz"))
    assigned = partition.assign(new[list("zyxw")])
    assert assigned["cluster"].to_dict() == {"b": partition.labels[0], "a": partition.labels[1], "far": None}
    assert assigned["strength"].iloc[:2].tolist() == [1, 1]


@pytest.fixture
def cells():
    obs = pd.DataFrame({"type": pd.Categorical(CLASSES)}, [f"AC{at}G" for at in range(COUNT)][::-1])
    return anndata.AnnData(X, obs)


@pytest.mark.filterwarnings("ignore:.*(components|more than once):ganc.GancWarning")
def test_anndata_gives_its_graph_or_else_its_points(cells, client):
    def dimensions(**options):
        graph = client.upload(cells, **options)
        partition = graph.partition(3)
        assert partition.labels.index.equals(cells.obs_names)
        assert agree(partition.labels, CLASSES)
        assert partition.agreement["type"] == pytest.approx(1)
        return graph.info["input"].get("dimensions") or graph.info["input"]["kind"]

    assert dimensions() == 4
    cells.X = sparse.csr_matrix(X)
    assert dimensions() == 4
    cells.obsm["X_pca"] = X[:, :2]
    assert (dimensions(), dimensions(use_rep="X")) == (2, 4)
    cells.obsp["connectivities"] = kneighbors_graph(X, 10)
    cells.obsp["distances"] = kneighbors_graph(X, 10, mode="distance")
    assert (dimensions(), dimensions(kind="distances"), dimensions(kind="points")) == ("edges", "distances", 2)
    with pytest.raises(KeyError, match="no 'X_umap'; set use_rep to one of 'X_pca'"):
        dimensions(use_rep="X_umap")


def test_the_graph_of_anndata_is_that_of_its_matrix(cells, client):
    matrix = cells.obsp["connectivities"] = sparse.random(COUNT, COUNT, 0.1, "csr", random_state=0)
    with pytest.warns(ganc.GancWarning, match="symmetric"):
        plain = client.upload(matrix).edges()
    named = client.upload(cells).edges()
    rows = np.sort([cells.obs_names.get_indexer(named[end]) for end in ("source", "target")], axis=0)
    assert sorted(zip(*rows, named["weight"], strict=True)) == sorted(plain.itertuples(index=False, name=None))


def test_points_are_added_under_their_own_ids(cells, client):
    frame = pd.DataFrame(X, INDEXES["shuffled"], list("wxyz"))
    graph = client.upload(frame[:100], kind="points").change(frame[100:]).change(remove_nodes=frame.index[:2])
    pd.testing.assert_index_equal(graph.nodes, frame.index[2:])
    assert client.upload(X[:100], kind="points").change(X[100:]).nodes.tolist() == list(range(COUNT))
    with pytest.raises(TypeError, match="call change.. twice"):
        graph.change(frame[:2], remove_nodes=frame.index[5:6])
    cells.X = sparse.csr_matrix(X)
    with pytest.raises(TypeError, match="upload them all together"):
        client.upload(cells[:100]).change(cells[100:])
