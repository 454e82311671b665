// Choosing what to look for: the first sight, remedies, limits and peaks.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  eventually,
  explore,
  isChosen,
  press,
  settled,
  sizes,
  typeK,
  unfold,
  visit,
} from "./support/browser.js";
import { cliques, giantAndCrumb, lopsided, planted } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([9, 8, 7, 6, 5, 4]);

const falling = ({ clusters }) => clusters.map(({ size }) => size).sort((a, b) => b - a);

async function limit(page, name, size) {
  await page.getByLabel(name).fill(String(size));
  await page.keyboard.press("Enter");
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
  await unfold(page);
  await page.getByLabel("Keep each cluster connected").check();
  await limit(page, "At most", 10);
  // No fewer clusters can hold the nodes.
  await settled(page, 4);
  const limited = await server.get(`/${id}/partitions/4?max_size=10&connected=true`);
  assert.deepEqual(await sizes(page), falling(limited));
  await eventually(() => page.url(), /&connected=true&max_size=10$/);
  await page.getByRole("button", { name: "More options: at most 10, connected" }).waitFor();
  await assertAccessible(page);

  await limit(page, "At least", 10);
  assert.match(await page.getByRole("alert").textContent(), /No other k meets these limits/);
  await press(page, "At most 20 nodes");
  await settled(page, 2);
  assert.deepEqual(await sizes(page), [20, 19]);
});

test("a size limit says why k has changed, and the pins that it rules out come back", async (t) => {
  const { page } = await explore(t, RING, "&k=2&pins=2,5");
  await unfold(page);
  await limit(page, "At most", 10);
  await page
    .getByText("It takes 4 clusters of at most 10 nodes to hold them all, so k is 4 and not 2.")
    .waitFor();
  await press(page, "Pin to compare");
  await page.getByText("Ruled out for now:k = 2 ×").waitFor();
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await page.locator(".block").first().click();
  await limit(page, "At most", "");
  await eventually(
    () => page.locator(".column-title").allTextContents(),
    ["k = 2", "k = 4", "k = 5"],
  );
  assert.equal(await page.locator(".notice").count(), 0);

  // Nobody has chosen the k of a new page, and a change of that is told too.
  await choose(page, "Communities");
  await settled(page, 6);
  await limit(page, "At least", 9);
  await page
    .getByText(/^There are nodes for only 4 clusters of at least 9, so k is \d and not 6/)
    .waitFor();
});

test("even parts say how even they are", async (t) => {
  const { page, server, id } = await explore(t, lopsided(), "&k=2&balance=0.25&components=largest");
  const { clusters } = await server.get(`/${id}/partitions/2?balance=0.25&components=largest`);
  const [light, heavy] = clusters.map(({ volume }) => volume).sort((a, b) => a - b);
  const [least, most] = [light, heavy].map((one) => ((2 * one) / (light + heavy)).toFixed(2));
  assert.notEqual(least, most);
  assert.equal(
    await page.locator(".goal > p").textContent(),
    `The parts have ${least} to ${most} times the mean edge weight, and 40 to 45 nodes.`,
  );
});

test("each peak that is offered is one of the line that is drawn, the highest first", async (t) => {
  const edges = planted([40, 30, 30, 20, 20, 10], [0.3, 0.02]);
  const { page, server, id } = await explore(t, edges, "&objective=ncut");
  const offered = (name) => page.getByRole("group", { name }).getByRole("button").allTextContents();
  for (const [goal, objective, measure] of [
    ["Lowest cut", "ncut", "curvature"],
    ["Communities", "modularity", "modularity"],
  ]) {
    await choose(page, goal);
    await page.locator(".curves .title", { hasText: new RegExp(`^${measure}`, "i") }).waitFor();
    await settled(page);
    const line = (await server.get(`/${id}/curve?objective=${objective}&min_k=1&max_k=150`))[
      measure
    ];
    const peaks = (await offered("Peaks")).map(Number);
    assert.ok(peaks.length > 0);
    peaks.forEach((k, rank) => {
      const higher = [line[k - 2], line[k]].filter((side) => side !== null && side > line[k - 1]);
      assert.deepEqual(higher, [], `${goal} at ${k}`);
      assert.ok(rank === 0 || line[k - 1] <= line[peaks[rank - 1] - 1]);
    });
    const { suggested_k } = await server.get(`/${id}/curve?objective=${objective}`);
    assert.equal(Number((await offered("Suggested"))[0] ?? peaks[0]), suggested_k);
  }
});
