"""Data with known groups, and ways to compare groups."""

from pathlib import Path

import networkx as nx
import numpy as np

ROOT = Path(__file__).parents[2]


def cliques(rename=lambda node: node, count=4, size=6):
    """A ring of cliques, and the sets of their nodes."""
    graph = nx.relabel_nodes(nx.ring_of_cliques(count, size), rename)
    return graph, {frozenset(rename(at * size + member) for member in range(size)) for at in range(count)}


def groups(labels):
    """The sets of ids that share a label."""
    found = {}
    for id, label in labels.dropna().items():
        found.setdefault(label, set()).add(id)
    return set(map(frozenset, found.values()))


def clouds(count=3, size=40, dimensions=4, seed=0):
    """Points in clouds that lie far apart, in no order, and the cloud of each."""
    random = np.random.default_rng(seed)
    classes = random.permutation(np.repeat(np.arange(count), size))
    return random.normal(size=(len(classes), dimensions)) + 20 * classes[:, None], classes


def agree(labels, classes):
    """Whether two lists of labels make the same groups."""
    labels, classes = list(labels), list(classes)
    return len(set(zip(labels, classes, strict=True))) == len(set(labels)) == len(set(classes))
