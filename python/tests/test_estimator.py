"""`ganc.Clustering` among the tools of scikit-learn."""

import os
import pickle
import re

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import make_moons
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator
from support import agree, clouds

import ganc
from ganc import _estimator


@pytest.mark.filterwarnings("ignore::ganc.GancWarning", "ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize("parameters", [{}, {"n_clusters": 3}], ids=str)
def test_it_passes_the_checks_of_scikit_learn(parameters):
    results = check_estimator(ganc.Clustering(**parameters), on_fail=None)
    assert {it["check_name"]: it["exception"] for it in results if it["status"] == "failed"} == {}
    assert "check_clustering" in {it["check_name"] for it in results if it["status"] == "passed"}


def test_it_follows_shapes_in_a_pipeline_and_labels_new_points(monkeypatch):
    (X, classes), (new, new_classes) = (make_moons(400, noise=0.05, random_state=seed) for seed in (0, 1))
    model = make_pipeline(StandardScaler(), ganc.Clustering(2)).fit(X)
    monkeypatch.setattr(_estimator, "_MOST_ASSIGNED", 150)
    assert agree([*model[-1].labels_, *model.predict(new)], [*classes, *new_classes])
    assert np.array_equal(model.predict(X), model[-1].labels_)


def test_another_number_of_clusters_needs_no_new_build(client):
    def builds():
        return int(re.search(r'ganc_builds_total\{outcome="ready"\} (\d+)', client.metrics())[1])

    X, _ = clouds(seed=7)
    before = builds()
    model = ganc.Clustering(3).fit(X)
    after_first = builds()
    assert [model.set_params(n_clusters=k).fit(X.copy()).n_clusters_ for k in (2, 6, "auto")] == [2, 6, 3]
    assert builds() == after_first > before


def test_a_fitted_model_outlasts_its_graph_its_data_and_its_parameters(client):
    X, _ = clouds(seed=8)
    model = ganc.Clustering(3, outliers=True).fit(X)
    new, X[:] = np.vstack([X[:5] + 0.01, [[900, -900, 0, 0]]]), 0
    model = pickle.loads(pickle.dumps(model.set_params(n_clusters=9)))
    for id in client.graphs(f"process {os.getpid()}").index:
        client.graph(id).delete()
    assert model.predict(new).tolist() == [*model.labels_[:5], -1]


@pytest.mark.filterwarnings("ignore:.*components:ganc.GancWarning")
def test_a_square_matrix_holds_distances_or_weights():
    X, classes = clouds()
    distances = cdist(X, X)
    for kind, matrix in ("distances", distances), ("edges", distances < 10):
        model = ganc.Clustering(3, kind=kind)
        assert agree(model.fit_predict(matrix), classes)
        assert not hasattr(model, "predict")
        with pytest.raises(ValueError, match="square"):
            model.fit(matrix[:5])
