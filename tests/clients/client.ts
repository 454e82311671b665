// Uses the API through openapi-fetch and the generated types. `.ci/clients` runs it.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import createClient from "openapi-fetch";
import type { components, paths } from "./ganc.js";

type Schemas = components["schemas"];

const client = createClient<paths>({ baseUrl: process.env.GANC_URL });
const karate = new Blob([await readFile("karate.csv", "utf8")]);
const triangles = ["ab", "bc", "ca", "de", "ef", "fd"].map((ends) => ends.split(""));

/** The data of a success. Its type must hold nothing but objects, so no `string` or `undefined`. */
function ok<T>(
  answer: { data?: T; error?: Schemas["Problem"] } & ({ data: object } | { error: object }),
): T {
  assert(answer.data, answer.error?.detail);
  return answer.data;
}

function stored(answer: Schemas["Graph"] | Schemas["DryRun"]): Schemas["Graph"] {
  assert("id" in answer);
  assert.equal(answer.status, "ready");
  return answer;
}

const graph = stored(
  ok(
    await client.POST("/v1/graphs", {
      params: { query: { name: "typescript", wait: 60 } },
      body: {
        nodes: [{ id: "a", team: "red" }, "b", "c", "d", "e", "f"],
        edges: [...triangles, { source: "c", target: "d", weight: 0.5 }],
      },
    }),
  ),
);
const path = { id: graph.id };

await test("a JSON upload", () => {
  assert.deepEqual([graph.node_count, graph.edge_count, graph.total_weight], [6, 7, 6.5]);
  assert.deepEqual(graph.input.first_edges[0], ["a", "b", 1]);
  assert.equal(graph.attributes.columns[0].name, "team");
  assert.equal(graph.parent, null);
});

await test("a file, raw and in a form", async () => {
  const raw = await client.POST("/v1/graphs", {
    params: { query: { wait: 60 } },
    headers: { "Content-Type": "application/octet-stream" },
    body: "",
    bodySerializer: () => karate,
  });
  assert.equal(stored(ok(raw)).edge_count, 78);

  const form = new FormData();
  form.set("file", karate, "club.csv");
  const sent = await client.POST("/v1/graphs", {
    params: { query: { wait: 60 } },
    body: "",
    bodySerializer: () => form,
  });
  assert.equal(stored(ok(sent)).name, "club.csv");
});

await test("one k, auto and several", async () => {
  for (const k of [2, "auto"]) {
    const params = { path: { ...path, k } };
    const { labels } = ok(await client.GET("/v1/graphs/{id}/partitions/{k}", { params }));
    assert.match(labels?.join("") ?? "", /^(000111|111000)$/);
  }
  const params = { path, query: { k: "1,auto,3" } };
  const { partitions } = ok(await client.GET("/v1/graphs/{id}/partitions", { params }));
  assert.deepEqual(
    partitions.map((it) => it.clusters?.length),
    [1, 2, 3],
  );
});

await test("an export", async () => {
  const { data } = await client.GET("/v1/graphs/{id}/partitions/{k}", {
    params: { path: { ...path, k: 2 }, query: { format: "csv" } },
    parseAs: "text",
  });
  assert.match(data ?? "", /^node,k2\r?\na,[01]\r?\n/);
});

await test("an error", async () => {
  const { error } = await client.GET("/v1/graphs/{id}/partitions/{k}", {
    params: { path: { ...path, k: 7 } },
  });
  assert.deepEqual([error?.status, error?.code], [422, "k_out_of_range"]);
});

await test("labels, and an answer as the next body", async () => {
  const route = "/v1/graphs/{id}/partitions";
  const body = { nodes: ["a", "b", "f"], labels: ["left", null, "right"] };
  const first = ok(await client.POST(route, { params: { path }, body }));
  assert.deepEqual(
    first.clusters?.map((it) => it.label),
    ["left", "right"],
  );
  assert.equal(ok(await client.POST(route, { params: { path }, body: first })).moved, 0);
});

await test("levels and their update", async () => {
  const route = "/v1/graphs/{id}/levels";
  const query = { k: "2,4", include: "clusters,nodes,labels" };
  const levels = ok(await client.GET(route, { params: { path, query } }));
  assert.equal(levels.partitions[0].clusters?.[0].parent, null);
  const updated = ok(await client.POST(route, { params: { path }, body: levels }));
  assert.equal(updated.partitions[0].clusters?.[0].change, "same");
});

await test("the dendrogram", async () => {
  const tree = ok(await client.GET("/v1/graphs/{id}/dendrogram", { params: { path } }));
  assert("merges" in tree);
  assert.equal(tree.merges.length, tree.nodes.length - 1);
});

await test("changes and attributes", async () => {
  const answer = await client.POST("/v1/graphs/{id}/changes", {
    params: { path, query: { wait: 60, duplicates: "max" } },
    body: { add: { edges: [["f", 7, 2]] }, remove: { nodes: ["a"] } },
  });
  const { id, previous, input } = stored(ok(answer));
  assert.equal(previous, graph.id);
  assert(input.duplicates === "max");
  const attributes = await client.PUT("/v1/graphs/{id}/attributes", {
    params: { path: { id } },
    body: { nodes: [{ id: 7, age: 52 }, { id: "a" }] },
  });
  assert.deepEqual([ok(attributes).matched, ok(attributes).unmatched], [1, 1]);
});

await test("points, and the clusters of new ones", async () => {
  const answer = await client.POST("/v1/graphs", {
    params: { query: { kind: "points", neighbors: 2, wait: 60 } },
    body: { points: [0, 1, 2, 50, 51, 52].map((x) => [x, 0]) },
  });
  const assigned = await client.POST("/v1/graphs/{id}/partitions/{k}/assign", {
    params: { path: { id: stored(ok(answer)).id, k: 2 } },
    body: { points: [0.5, 50.5].map((x) => [x, 0]) },
  });
  assert.deepEqual(ok(assigned).labels.toSorted(), [0, 1]);
});
