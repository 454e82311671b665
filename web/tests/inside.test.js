// Looking inside clusters, down to one node's neighbours.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  eventually,
  explore,
  follow,
  members,
  press,
  settled,
  sizes,
  visit,
} from "./support/browser.js";
import { ringOfRings } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const title = (page) => page.locator("h1").textContent();
const trail = (page) =>
  page.getByRole("navigation", { name: "Trail" }).getByRole("link").allTextContents();

test("a read key leads from a graph to a node's neighbours, and the trail leads back", async (t) => {
  const [reader, writer] = ["reader-0123456789abcdef", "writer-0123456789abcdef"];
  const server = await startServer(["--read-keys", reader, "--write-keys", writer]);
  const id = await server.upload(ringOfRings(), "name=rings", {
    Authorization: `Bearer ${writer}`,
  });
  const page = await visit(t, `${server.url}/#graph=${id}&k=3&refine=best`, {
    expected: /status of 401/,
  });
  await page.getByLabel("Key", { exact: true }).fill(reader);
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await eventually(() => sizes(page), [32, 28, 24]);

  await page.locator("tbody tr").first().click();
  await follow(page, "Look inside");
  await eventually(() => sizes(page), [8, 8, 8, 8]);
  assert.match(await page.locator("h1 + p").textContent(), /^32 nodes · 116 edges$/);
  await page.getByRole("combobox", { name: "Find a node" }).fill("r2c0n2");
  await page.getByRole("option", { name: "r2c0n2" }).click();
  await page.getByText("7 neighbours here").waitFor();
  await follow(page, "Look inside");
  await eventually(() => page.locator("h1 + p").textContent(), "8 nodes · 28 edges");
  await page.getByRole("combobox", { name: "Find a node" }).fill("r2c0n2");
  await page.getByRole("option", { name: "r2c0n2" }).click();

  // One of its neighbours is in another ring.
  await follow(page, "Open its neighbourhood");
  await eventually(() => title(page), "Around r2c0n2");
  await page.reload();
  await settled(page);
  assert.equal(await page.locator("h1 + p").textContent(), "9 nodes · 29 edges");
  const crumbs = await trail(page);
  assert.match(crumbs.join(" > "), /^rings > Cluster \d of 3 > Cluster \d of 4$/);
  await assertAccessible(page);

  await follow(page, crumbs[1]);
  await eventually(() => sizes(page), [8, 8, 8, 8]);
  await eventually(async () => (await members(page)).includes("r2c0n2"), true);
  await follow(page, "rings");
  await eventually(() => sizes(page), [32, 28, 24]);
  assert.match(page.url(), /&k=3&objective=ncut&refine=best&cluster=\d$/);
});

test("a cluster shows its best connected members and its strongest neighbours", async (t) => {
  const edges = "a b 5\nb hub 5\na hub 6\nleaf hub 4\nx y 9\nv w 9\nleaf x 1\na v 0.25\n";
  const { page, server, id } = await explore(t, edges, "&k=3&node=leaf");
  await eventually(() => members(page), ["hub", "a", "b", "leaf"]);
  assert.deepEqual(await page.locator(".node").allTextContents(), ["hub", "x"]);
  const clusterOf = async (node) =>
    (await server.get(`/${id}/nodes/${node}?k=3`)).clusters[0].cluster;
  const neighbours = await page
    .locator(".neighbour")
    .evaluateAll((all) => all.map((one) => one.ariaLabel));
  assert.deepEqual(neighbours, [
    `Cluster ${await clusterOf("x")} 80.0%`,
    `Cluster ${await clusterOf("v")} 20.0%`,
  ]);
  await assertAccessible(page);
  await press(page, neighbours[1]);
  await eventually(async () => (await members(page)).sort(), ["v", "w"]);
});

test("a disc opens on a double click, and a cluster is stored with one click", async (t) => {
  const { page, server } = await explore(t, ringOfRings(), "&k=3&show=map");
  await page.locator('.map [data-cluster="1"]').dblclick();
  await eventually(() => title(page), "Cluster 1 of 3");
  await settled(page, 4);
  const [size] = await sizes(page);
  await press(page, "Cluster 2");
  await press(page, "Store as a graph");
  await follow(page, "test, cluster 1 of 3, cluster 2 of 4");
  await page.getByRole("link", { name: "The graph that it came from" }).waitFor();
  assert.equal((await server.get("")).graphs[0].node_count, size);
});

test("a lone node can be opened, and a part that does not exist says so", async (t) => {
  const { page, server, id } = await explore(t, "a b\nb c\n", "&k=3&cluster=1", {
    expected: /status of 404/,
  });
  await follow(page, "Look inside");
  await eventually(() => page.locator("h1 + p").textContent(), "1 node · 0 edges");
  await settled(page, 1);
  await page.goto(`${server.url}/#graph=${id}&within=k:2,cluster:7`);
  assert.match(await page.getByRole("alert").textContent(), /cluster 7/i);
  await follow(page, "The whole graph");
  await eventually(() => title(page), "test");
});
