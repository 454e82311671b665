"""Uses the API through the client that openapi-python-client generates. `.ci/clients` runs it."""

import os
import unittest
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import TypeVar

from ganc_client import Client, models
from ganc_client.api.graphs import change_graph, follow_graph, get_graph, replace_attributes, upload_graph
from ganc_client.api.results import (
    assign_points,
    get_cluster,
    get_dendrogram,
    get_levels,
    get_partition,
    get_partitions,
    get_profile,
    refine_labels,
    search_nodes,
    update_levels,
)
from ganc_client.api.spaces import set_alias
from ganc_client.types import UNSET, File

T = TypeVar("T")

client = Client(os.environ["GANC_URL"], raise_on_unexpected_status=True)


def expect(model: type[T], answer: object) -> T:
    assert isinstance(answer, model), answer
    return answer


def karate() -> File:
    return File(BytesIO(Path("karate.csv").read_bytes()), file_name="club.csv")


class GeneratedClient(unittest.TestCase):
    def setUp(self) -> None:
        """Uploads two triangles with a bridge."""
        body = models.EdgeList(
            nodes=[models.NodeRecord.from_dict({"id": "a", "team": "red"}), *"bcdef"],
            edges=[["a", "b"], ["b", "c"], ["c", "a"], ["d", "e"], ["e", "f"], ["f", "d"]],
        )
        body.edges.append(models.EdgeRecord("c", "d", weight=0.5))
        self.graph = expect(models.Graph, upload_graph.sync(client=client, body=body, name=self.id(), wait=60))

    def test_a_json_upload(self) -> None:
        graph = self.graph
        self.assertEqual((graph.status, graph.node_count, graph.total_weight), (models.GraphStatus.READY, 6, 6.5))
        self.assertEqual(graph.input_.first_edges[0], ["a", "b", 1])
        self.assertEqual(graph.attributes.columns[0].name, "team")
        self.assertEqual((graph.parent, graph.expires_at, graph.input_.original), (None, None, UNSET))

    def test_a_file_raw_and_in_a_form(self) -> None:
        raw = expect(models.Graph, upload_graph.sync(client=client, body=karate(), ttl=600))
        self.assertEqual(raw.edge_count, 78)
        self.assertGreater(expect(datetime, raw.expires_at), raw.created_at)
        form = expect(models.Graph, upload_graph.sync(client=client, body=models.UploadForm(karate())))
        self.assertEqual((form.name, form.edge_count), ("club.csv", 78))

    def test_a_dry_run(self) -> None:
        tried = upload_graph.sync(client=client, body=karate(), dry_run=True, duplicates=models.Duplicates.MAX)
        self.assertIs(expect(models.DryRun, tried).input_.duplicates, models.Duplicates.MAX)

    def test_one_k_and_auto(self) -> None:
        for k in (2, "auto"):
            answer = get_partition.sync(self.graph.id, k, client=client, objective=models.Objective.MODULARITY)
            self.assertIn(expect(models.Partition, answer).labels, ([0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0]))

    def test_several_k(self) -> None:
        several = expect(models.Partitions, get_partitions.sync(self.graph.id, client=client, k="1,auto,3"))
        self.assertEqual([partition.k for partition in several.partitions], [1, 2, 3])

    def test_an_error(self) -> None:
        problem = expect(models.Problem, get_partition.sync(self.graph.id, 7, client=client))
        self.assertEqual((problem.status, problem.code), (422, "k_out_of_range"))

    def test_the_defaults_that_the_client_sends_are_taken(self) -> None:
        members = expect(models.Members, get_cluster.sync(self.graph.id, 2, 0, client=client))
        self.assertEqual((len(members.members), members.next_), (3, None))
        self.assertEqual(expect(models.Matches, search_nodes.sync(self.graph.id, client=client, q="d")).total, 1)
        self.assertEqual(expect(models.Profile, get_profile.sync(self.graph.id, 2, client=client)).k, 2)

    def test_labels_and_an_answer_as_the_next_body(self) -> None:
        body = models.LabelList(nodes=["a", "b", "f"], labels=["left", None, "right"])
        first = expect(models.Partition, refine_labels.sync(self.graph.id, client=client, body=body))
        self.assertEqual([cluster.label for cluster in first.clusters or []], ["left", "right"])
        second = expect(models.Partition, refine_labels.sync(self.graph.id, client=client, body=first))
        self.assertEqual(second.moved, 0)

    def test_levels_and_their_update(self) -> None:
        answer = get_levels.sync(self.graph.id, client=client, k="2,4", include="clusters,nodes,labels")
        levels = expect(models.Partitions, answer)
        updated = expect(models.Partitions, update_levels.sync(self.graph.id, client=client, body=levels))
        coarsest = updated.partitions[0].clusters or []
        self.assertEqual([(it.parent, it.change) for it in coarsest], [(None, models.Change.SAME)] * 2)

    def test_the_dendrogram_in_both_forms(self) -> None:
        self.assertEqual(len(expect(models.Dendrogram, get_dendrogram.sync(self.graph.id, client=client)).merges), 5)
        linkage = get_dendrogram.sync(self.graph.id, client=client, format_=models.TreeFormat.SCIPY)
        self.assertEqual(expect(models.Linkage, linkage).linkage[-1][3], 6)

    def test_changes(self) -> None:
        body = models.Changes(add=models.NodesAndEdges(edges=[["f", 7, 2]]), remove=models.NodesAndEdges(nodes=["a"]))
        changed = expect(models.Graph, change_graph.sync(self.graph.id, client=client, body=body))
        self.assertEqual((changed.previous, changed.total_weight), (self.graph.id, 6.5))
        self.assertIs(expect(models.Input, changed.input_.original).format_, models.InputFormat.JSON)

    def test_attributes_as_json_and_as_a_file(self) -> None:
        rows = models.NodeList([models.NodeRecord.from_dict({"id": "d", "age": 52})])
        for body in (rows, File(BytesIO(b"id,age\nd,52\n"))):
            expect(models.Attributes, replace_attributes.sync(self.graph.id, client=client, body=body))
            answer = get_partition.sync(self.graph.id, 1, client=client, include="attributes")
            columns = expect(models.AttributeColumns, expect(models.Partition, answer).attributes)
            self.assertEqual(columns["age"], [None, None, None, 52, None, None])

    def test_an_alias(self) -> None:
        expect(models.Alias, set_alias.sync("nightly", client=client, body=models.AliasTarget(self.graph.id)))
        self.assertEqual(expect(models.Graph, get_graph.sync("@nightly", client=client)).id, self.graph.id)

    def test_events(self) -> None:
        self.assertIn(b'"status":"ready"', follow_graph.sync_detailed(self.graph.id, client=client).content)

    def test_points_and_the_clusters_of_new_ones(self) -> None:
        body = models.PointList([[x, 0] for x in (0, 1, 2, 50, 51, 52)])
        answer = upload_graph.sync(client=client, body=body, kind=models.FileKind.POINTS, neighbors=2, wait=60)
        new = models.PointList([[0.5, 0], [50.5, 0]])
        assigned = assign_points.sync(expect(models.Graph, answer).id, 2, client=client, body=new)
        self.assertCountEqual(expect(models.Assignments, assigned).labels, [0, 1])


if __name__ == "__main__":
    unittest.main()
