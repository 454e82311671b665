"""The package keeps up with `openapi.yaml`."""

import re
from typing import Literal, get_args, get_origin, get_type_hints

import pytest
import yaml
from support import ROOT, clouds

from ganc import _options

DOCUMENT = yaml.load((ROOT / "openapi.yaml").read_text(), yaml.CSafeLoader)
PATHS = DOCUMENT["paths"]


def parameters(method, path):
    found = {it["name"]: it["schema"] for it in PATHS[path][method]["parameters"] if it.get("in") == "query"}
    shared = {f"#/components/schemas/{name}": it for name, it in DOCUMENT["components"]["schemas"].items()}
    return {name: shared.get(it.get("$ref"), it) for name, it in found.items()}


# What a method has as an argument of its own, or sees to by itself.
PART, ANSWER = {"around", "within", "wait"}, {"include", "top", "traits", "format"}
GRAPH = "/v1/graphs/{id}"


@pytest.mark.parametrize(
    "options, method, path, others",
    [
        (_options.UploadOptions, "post", "/v1/graphs", {"dry_run", "wait"}),
        (_options.AttributeOptions, "put", f"{GRAPH}/attributes", set()),
        (_options.CutOptions, "get", f"{GRAPH}/partitions/{{k}}", PART | ANSWER),
        (_options.LabelOptions, "post", f"{GRAPH}/partitions", PART | ANSWER | {"update"}),
        (_options.CurveOptions, "get", f"{GRAPH}/curve", PART),
        (_options.TreeOptions, "get", f"{GRAPH}/dendrogram", PART | {"top", "format"}),
    ],
)
def test_the_options_are_the_parameters_of_their_route(options, method, path, others):
    hints, schemas = get_type_hints(options), parameters(method, path)
    assert hints.keys() - {"use_rep"} == schemas.keys() - others
    for name, hint in hints.items():
        if get_origin(hint) is Literal:
            assert set(get_args(hint)) >= set(schemas[name]["enum"]), name
        elif hint in (bool, int, float):
            assert schemas[name]["type"] == {bool: "boolean", int: "integer", float: "number"}[hint], name


def test_every_operation_has_a_method(deployment):
    client, X = deployment.client, clouds(dimensions=2)[0]
    graph = client.upload(X[:-1], kind="points", wait=False).change(X[-1:], wait=False)
    client._await_build(graph.id)
    partition = graph.partition(3)
    graph.set_attributes(partition.labels)
    client.set_alias("a", graph)
    for call in (graph.attributes, graph.curve, graph.linkage, graph.edges, graph.points, graph.figures, graph.search):
        call()
    for call in (client.graphs, client.aliases, client.space, client.health, client.metrics, partition.profile):
        call()
    for call in (partition.members, partition.store, graph.node, graph.update(partition).members):
        call(0)
    graph.update(graph.levels()), graph.partitions([3]), partition.assign(X), client.health(ready=False)
    client.alias("a"), client.delete_alias("a"), graph.set_attributes(None), graph.delete()

    served = re.findall(r'ganc_http_requests_total\{method="(\w+)",route="([^"]+)",status="20', client.metrics())
    assert set(served) == {(method.upper(), path) for path, methods in PATHS.items() for method in methods}
