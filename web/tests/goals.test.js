// Choosing what to look for: the first sight, remedies, limits and given labels.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  download,
  eventually,
  explore,
  members,
  press,
  settled,
  sizes,
  typeK,
  unfold,
  visit,
} from "./support/browser.js";
import { cliques, giantAndCrumb, lopsided } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([9, 8, 7, 6, 5, 4]);

const isChosen = (page, name) => page.getByRole("radio", { name, exact: true }).isChecked();
const falling = ({ clusters }) => clusters.map(({ size }) => size).sort((a, b) => b - a);

async function startFromFile(page, name, text) {
  await page
    .getByLabel("File", { exact: true })
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  await press(page, "Start");
}

test("a giant and crumbs open as communities, unless the address names a view", async (t) => {
  const { page, server, id } = await explore(t, giantAndCrumb());
  assert.deepEqual(await sizes(page), [30, 30, 30, 30, 4]);
  assert.match(await page.locator(".notice").textContent(), /^These are communities, .* 96.8% of/);
  assert.ok(await isChosen(page, "Communities"));
  await page.getByText(/^Modularity, up to/).waitFor();
  await eventually(() => page.url(), /&objective=modularity$/);
  await assertAccessible(page);

  await press(page, "Show the lowest cut");
  await eventually(() => sizes(page), [120, 4]);
  await page.getByText(/^NAssoc, up to/).waitFor();
  await eventually(() => page.url(), /&objective=ncut$/);
  for (const view of ["objective=ncut", "k=2", "cluster=1", "show=map"]) {
    const shared = await visit(t, `${server.url}/#graph=${id}&${view}`);
    await eventually(() => sizes(shared), [120, 4]);
  }
});

test("a graph opens on its default objective, and builds no other hierarchy", async (t) => {
  const server = await startServer();
  const id = await server.upload(giantAndCrumb(), "default_objective=modularity");
  const page = await visit(t, `${server.url}/#graph=${id}`);
  await eventually(() => sizes(page), [30, 30, 30, 30, 4]);
  assert.ok(await isChosen(page, "Communities"));
  assert.deepEqual(Object.keys((await server.get(`/${id}`)).hierarchies), ["modularity"]);
});

test("a disconnected graph and a dominant cluster each take one click", async (t) => {
  const { page } = await explore(t, lopsided(), "&k=2");
  assert.deepEqual(await sizes(page), [85, 2]);
  await assertAccessible(page);
  await press(page, "Cluster the largest alone");
  await settled(page);
  await typeK(page, 2);
  await eventually(() => sizes(page), [80, 5]);
  await press(page, "Make even parts");
  await eventually(() => sizes(page), [45, 40]);
  assert.equal(await page.locator(".notice").count(), 0);
  await unfold(page);
  assert.ok((await isChosen(page, "Even parts")) && (await isChosen(page, "best")));
  await eventually(() => page.url(), /&k=2&objective=ncut&balance=0.25&components=largest$/);

  // The server refuses balance without refinement, so each of the two turns the other off.
  await choose(page, "none");
  await eventually(() => sizes(page), [80, 5]);
  await page.getByRole("slider", { name: "Balance" }).fill("0.5");
  await eventually(() => sizes(page), [45, 40]);
});

test("communities take one click, and the curve and the tree follow", async (t) => {
  const { page, server, id } = await explore(t, lopsided(), "&k=2&components=largest");
  assert.ok(await isChosen(page, "Lowest cut"));
  await Promise.all([
    page.waitForRequest(/dendrogram\?objective=modularity&top=40/),
    press(page, "Find communities"),
  ]);
  await page.getByText(/^Modularity, up to/).waitFor();
  const auto = await server.get(`/${id}/partitions/auto?objective=modularity&components=largest`);
  await eventually(() => sizes(page), falling(auto));
  await eventually(() => page.url(), /&objective=modularity&components=largest$/);
});

test("the curve, the peaks and the dendrogram of even parts are those of even parts", async (t) => {
  const { page, server, id } = await explore(t, giantAndCrumb(), "&k=3");
  await choose(page, "Even parts");
  await page.getByText("The clusters are the leaves").waitFor();
  await settled(page, 3);
  assert.deepEqual((await page.locator(".treetop .disc").allTextContents()).sort(), [
    "0",
    "1",
    "2",
  ]);

  const ks = [2, 3, 4, 5, 6, 7, 8];
  const { partitions } = await server.get(`/${id}/partitions?k=${ks}&balance=0.25`);
  const [best] = partitions.toSorted((a, b) => b.modularity - a.modularity);
  const peaks = page.getByRole("group", { name: "Peaks" }).getByRole("button");
  assert.equal(await peaks.first().textContent(), String(best.k));
  await page.getByText(`Modularity, up to ${Number(best.modularity.toPrecision(4))}`).waitFor();
});

test("size limits and connectedness apply, and impossible limits offer a way out", async (t) => {
  const { page, server, id } = await explore(t, RING, "&k=2", { expected: /status of 422/ });
  const limit = async (name, size) => {
    await page.getByLabel(name).fill(String(size));
    await page.keyboard.press("Enter");
  };
  await unfold(page);
  await page.getByLabel("Keep each cluster connected").check();
  await limit("At most", 10);
  // No fewer clusters can hold the nodes.
  await settled(page, 4);
  const limited = await server.get(`/${id}/partitions/4?max_size=10&connected=true`);
  assert.deepEqual(await sizes(page), falling(limited));
  await eventually(() => page.url(), /&connected=true&max_size=10$/);
  await page.getByRole("button", { name: "More options: at most 10, connected" }).waitFor();
  await assertAccessible(page);

  await limit("At least", 10);
  assert.match(await page.getByRole("alert").textContent(), /No other k meets these limits/);
  await press(page, "At most 20 nodes");
  await settled(page, 2);
  assert.deepEqual(await sizes(page), [20, 19]);
});

test("a file of labels is refined, and what moved is shown", async (t) => {
  const { page } = await explore(t, cliques([8, 7, 6]), "", { expected: /status of 422/ });
  const teams = ["red", "green", "blue"];
  const rows = [8, 7, 6].flatMap((size, c) =>
    Array.from({ length: size }, (_, n) => `c${c}n${n},${c === 0 && n > 5 ? "blue" : teams[c]}\n`),
  );
  await unfold(page);
  await press(page, "Choose labels…");
  await assertAccessible(page);
  await startFromFile(page, "strangers.csv", "node,team\nx,1\ny,2\n");
  await page.getByRole("alert").getByRole("button", { name: "Choose other labels…" }).click();
  await startFromFile(page, "teams.csv", `node,team\n${rows.join("")}`);
  await page.getByText("There are 3 clusters, and 2 of 21 nodes (9.5%) moved.").waitFor();
  assert.match(
    await page.locator(".moves li").textContent(),
    /^From cluster\dblueto\dred2 nodes:c0n[67], c0n[67]$/,
  );
  assert.deepEqual(await sizes(page), [8, 7, 6]);

  await page.getByRole("combobox", { name: "Find a node" }).fill("c0n7");
  await page.getByRole("option", { name: "c0n7" }).click();
  await eventually(async () => (await members(page)).filter((node) => /^c0/.test(node)).length, 8);
  await assertAccessible(page);
  await press(page, "Export");
  assert.equal((await download(page, /^CSV/)).bytes.toString().trim().split("\n").length, 22);

  await eventually(() => page.url(), /&start=file/);
  await page.reload();
  assert.match(await page.getByRole("alert").textContent(), /an address cannot hold/);
  await page.getByRole("alert").getByRole("button", { name: "Start afresh" }).click();
  await settled(page, 3);
});

test("another graph's partition is a start that an address can hold", async (t) => {
  const { page, server } = await explore(t, RING);
  // Yesterday, the node was in the next clique.
  await server.upload(RING.replaceAll("c0n8", "left").replaceAll("c1n7", "c0n8"), "name=yesterday");
  await unfold(page);
  await press(page, "Choose labels…");
  await choose(page, "Another graph");
  await page
    .getByRole("dialog")
    .getByRole("combobox")
    .selectOption({ label: "yesterday (39 nodes)" });
  await page.getByLabel("Its number of clusters").fill("6");
  await press(page, "Start");
  await eventually(() => page.url(), /&k=6&objective=ncut&start=\w{32}$/);
  for (const one of [page, await visit(t, page.url())]) {
    await one.getByText("Started from the partition of yesterday").waitFor();
    await eventually(() => one.locator(".moves .leaders").allTextContents(), ["c0n8"]);
    assert.deepEqual(await sizes(one), [9, 8, 7, 6, 5, 4]);
  }
});
