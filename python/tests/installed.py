"""What a new environment with only the package and its dependencies can do. `.ci/python` runs it there."""

import importlib.metadata
import importlib.util
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import ganc

needed = [it for it in importlib.metadata.requires("ganc") if "extra" not in it]
assert [it.partition(">")[0] for it in needed] == ["numpy", "pandas"], needed
assert not any(map(importlib.util.find_spec, ["networkx", "pyarrow", "scipy", "sklearn"]))
assert Path(ganc.__file__).is_relative_to(sys.prefix) and Path(ganc.__file__).with_name("py.typed").exists()

file = sys.argv[1]
edges = pd.read_csv(file)
labels = ganc.cluster(edges)
for command in [Path(sys.executable).with_name("ganc")], [sys.executable, "-m", "ganc"]:
    assert subprocess.check_output([*command, "--version"], text=True).split() == ["ganc", ganc.__version__]
    rows = subprocess.check_output([*command, "cluster", file, "--objective=modularity", "--quiet"], text=True)
    assert dict(tuple(map(int, row.split(","))) for row in rows.split()[1:]) == labels.to_dict()

graph = ganc.Client().upload(edges.astype(str), default_objective="modularity")
levels = graph.levels(max_size=6)
assert levels.loc["34", "level0"] == labels[34]
assert graph.change([("new", "34")]).update(levels, max_size=7).moves.loc["level0", "after"]["new"] == labels[34]

points = pd.DataFrame({"x": np.r_[0:20, 100:120] / 2, "y": 0.5}, index=[f"p{at}" for at in range(40)])
assert ganc.cluster(points, k=2, kind="points", columns=["x"]).value_counts().tolist() == [20, 20]

try:
    ganc.Clustering()
except ImportError as error:
    assert "needs scikit-learn" in str(error)
else:
    raise AssertionError("there is an estimator without scikit-learn")
