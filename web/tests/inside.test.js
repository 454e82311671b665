// Looking inside clusters, down to one node's neighbours.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  eventually,
  explore,
  findNode,
  follow,
  members,
  press,
  settled,
  sizes,
  typeK,
  visit,
} from "./support/browser.js";
import { cliques, ringOfRings } from "./support/graphs.js";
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

  await page.locator(".table tbody tr").first().click();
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

test("a disc opens on a double click, and a cluster is stored under a name that says what it is", async (t) => {
  const { page, server } = await explore(t, ringOfRings(), "&k=3&show=map");
  await page.locator('.map [data-cluster="1"]').dblclick();
  await eventually(() => title(page), "Cluster 1 of 3");
  await settled(page, 4);
  const [size] = await sizes(page);
  await press(page, "Cluster 2");
  await press(page, "Store as a graph…");
  await press(page, "Store");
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

test("the trail keeps the pins, the picture and the node that was followed, also when shared", async (t) => {
  const { page } = await explore(t, ringOfRings(), "&k=3&refine=best&pins=2&show=map");
  await findNode(page, "r1c2n4");
  await press(page, "Pin to compare");
  await eventually(
    () => page.url(),
    /&k=3&objective=ncut&refine=best&pins=2,3&node=r1c2n4&show=map$/,
  );
  const left = page.url();
  await follow(page, "Look inside");
  await settled(page, 4);
  await findNode(page, "r1c0n4");
  await follow(page, "Open its neighbourhood");
  await eventually(() => title(page), "Around r1c0n4");

  const shared = await visit(t, page.url());
  await shared.getByRole("link", { name: /^Cluster \d of 3$/ }).click();
  await eventually(() => shared.locator(".selection mark").textContent(), "r1c0n4");
  await follow(shared, "test");
  await eventually(() => shared.url(), left);
});

test("an address with an alias follows it, but a part stays with its own graph", async (t) => {
  const server = await startServer();
  const old = await server.upload(cliques([6, 5, 4]), "name=monday&alias=nightly");
  const page = await visit(t, `${server.url}/#graph=@nightly&k=3&cluster=0`);
  await eventually(() => sizes(page), [6, 5, 4]);
  const inside = await page.getByRole("link", { name: "Look inside" }).getAttribute("href");
  assert.ok(inside.startsWith(`#graph=${old}&`));

  await server.upload(cliques([7, 5, 4]), "name=tuesday&alias=nightly");
  await typeK(page, 2);
  await settled(page, 2);
  assert.equal(
    (await sizes(page)).reduce((a, b) => a + b),
    15,
  );
  await typeK(page, 3);
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await eventually(() => title(page), "tuesday");
  await eventually(() => sizes(page), [7, 5, 4]);
  await page.locator(".notes").getByRole("button", { name: "See what changed" }).click();
  await page.getByRole("button", { name: "Changed: 1" }).waitFor();
  await eventually(
    () => page.url(),
    new RegExp(`#graph=@nightly&k=3&objective=ncut&start=${old}&`),
  );
});
