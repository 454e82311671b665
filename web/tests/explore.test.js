// Exploring a graph: k, remedies, clusters, comparison and exports.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import {
  chooseFile,
  eventually,
  explore,
  press,
  settled,
  sizes,
  typeK,
  visit,
} from "./support/browser.js";
import { cliques, lopsided } from "./support/graphs.js";
import { startServer } from "./support/server.js";

/** @import { Page } from "playwright-core" */

const RING = cliques([9, 8, 7, 6, 5, 4]);

/** @param {Page} page */
const discs = (page) =>
  page.locator(".map .disc").evaluateAll((marks) =>
    marks.map((mark) => {
      const { e: x, f: y } = mark.transform.baseVal[0].matrix;
      return { x, y, colour: getComputedStyle(mark.firstChild).fill };
    }),
  );

test("k follows the field, the slider, the peaks and the dendrogram", async (t) => {
  const { page } = await explore(t, RING);
  assert.deepEqual(await sizes(page), [9, 8, 7, 6, 5, 4]);
  await typeK(page, 3);
  await settled(page, 3);
  assert.equal(await page.locator(".treetop .disc").count(), 3);

  const slider = page.getByRole("slider", { name: "k", exact: true });
  for (const [key, k] of [
    ["ArrowRight", 4],
    ["End", 39],
    ["Home", 1],
    ["ArrowUp", 2],
  ]) {
    await slider.press(key);
    await settled(page, k);
  }
  await page.locator('.peak[data-k="6"] circle').click();
  await settled(page, 6);
  await page.locator(".treetop .level", { hasText: /^2$/ }).click();
  await settled(page, 2);

  await typeK(page, 500);
  await page.keyboard.press("Enter");
  await settled(page, 39);
});

test("the graph is painted, and a cluster keeps its colour and place on the map", async (t) => {
  const { page } = await explore(t, RING, "&k=5");
  const colours = await page.locator("canvas[role=img]").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const all = new Set();
    for (let at = 0; at < data.length; at += 4)
      all.add(`rgb(${data.slice(at, at + 3).join(", ")})`);
    return [...all];
  });
  await page.getByRole("radio", { name: "map" }).check();
  await eventually(async () => (await discs(page)).length, 5);
  const before = await discs(page);
  assert.ok(before.every(({ colour }) => colours.includes(colour)));

  await press(page, "One cluster more");
  await eventually(async () => (await discs(page)).length, 6);
  const after = await discs(page);
  before.forEach(({ x, y, colour }, id) => {
    const distances = after.slice(0, 5).map((disc) => Math.hypot(disc.x - x, disc.y - y));
    assert.equal(distances.indexOf(Math.min(...distances)), id);
    assert.equal(after[id].colour, colour);
  });
});

test("a disconnected graph and a dominant cluster each take one click", async (t) => {
  const { page } = await explore(t, lopsided(), "&k=2");
  assert.deepEqual(await sizes(page), [85, 2]);
  await press(page, "Cluster the largest alone");
  await settled(page);
  await typeK(page, 2);
  await eventually(() => sizes(page), [80, 5]);
  await press(page, "Balance the clusters");
  await eventually(() => sizes(page), [45, 40]);
  assert.equal(await page.locator(".notice").count(), 0);
  assert.ok(await page.getByRole("radio", { name: "best" }).isChecked());
  await eventually(() => page.url(), /&k=2&balance=0.25&components=largest$/);

  // The server refuses balance without refinement, so each of the two turns the other off.
  await page.getByRole("radio", { name: "none" }).check();
  await eventually(() => sizes(page), [80, 5]);
  await page.getByRole("slider", { name: "Balance" }).fill("0.5");
  await eventually(() => sizes(page), [45, 40]);
});

test("communities take one click, and the curve and the tree follow", async (t) => {
  const { page, server, id } = await explore(t, lopsided(), "&k=2&components=largest");
  assert.ok(await page.getByRole("radio", { name: "ncut" }).isChecked());
  await Promise.all([
    page.waitForRequest(/dendrogram\?objective=modularity/),
    press(page, "Find communities"),
  ]);
  await page.getByText(/^Modularity, up to/).waitFor();
  const { clusters } = await server.get(
    `/${id}/partitions/auto?objective=modularity&components=largest`,
  );
  const expected = clusters.map(({ size }) => size).sort((a, b) => b - a);
  await eventually(() => sizes(page), expected);
  assert.ok(await page.getByRole("radio", { name: "modularity" }).isChecked());
  await eventually(() => page.url(), /&objective=modularity&components=largest$/);

  await page.getByRole("radio", { name: "ncut" }).check();
  await page.getByText(/^NAssoc, up to/).waitFor();
});

test("by keyboard, the table sorts and opens, and a node is found and followed", async (t) => {
  const { page, server, id } = await explore(t, RING);
  const members = () => page.locator(".members li").allTextContents();
  await page.getByRole("button", { name: /^Nodes/ }).press("Enter");
  await eventually(() => sizes(page), [4, 5, 6, 7, 8, 9]);
  for (const key of ["Tab", "Tab", "Tab", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await eventually(async () => (await members()).sort(), ["c4n0", "c4n1", "c4n2", "c4n3", "c4n4"]);

  await page.getByRole("combobox", { name: "Find a node" }).fill("C2N6");
  await page.getByRole("option", { name: "c2n6" }).waitFor();
  await page.keyboard.press("Enter");
  await eventually(async () => (await members()).length, 7);
  await typeK(page, 2);
  const [{ size }] = (await server.get(`/${id}/nodes/c2n6?k=2`)).clusters;
  await eventually(async () => (await members()).length, size);
  assert.ok((await members()).includes("c2n6"));
});

test("pins make a flow diagram, and the address brings the whole view back", async (t) => {
  const { page, server, id } = await explore(t, RING);
  for (const k of [6, 2, 4]) {
    await typeK(page, k);
    await press(page, "Pin to compare");
  }
  await page.getByRole("radio", { name: "none" }).check();
  await press(page, "Cluster 1");
  await eventually(() => page.url(), /&k=4&refine=none&pins=2,4,6&cluster=1$/);

  const { flows } = await server.get(`/${id}/partitions?k=2,4,6&refine=none`);
  for (const one of [page, await visit(t, page.url())]) {
    await one.locator(".flows").scrollIntoViewIfNeeded();
    const titles = () => one.locator(".column-title").allTextContents();
    await eventually(titles, ["k = 2", "k = 4", "k = 6"]);
    await settled(one, 4);
    assert.equal(await one.locator(".ribbon").count(), flows.length);
    await eventually(() => one.locator(".members .badge").textContent(), "1");
  }
  await press(page, "Unpin k = 4");
  await eventually(() => page.locator(".block").count(), 2 + 6);
});

test("the downloads and the copied command give the view's partition", async (t) => {
  const { page, server, id } = await explore(t, RING, "&k=3&refine=multilevel&pins=5");
  const { nodes, labels } = await server.get(`/${id}/partitions/3?refine=multilevel`);
  /** @type {(label: RegExp, name: string) => Promise<string>} */
  const download = async (label, name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
    assert.equal(file.suggestedFilename(), name);
    return readFileSync(await file.path(), "utf8");
  };
  await press(page, "Export");
  const [header, ...rows] = (await download(/^CSV/, "test-k3-5.csv")).trim().split(/\r?\n/);
  assert.equal(header, "node,k3,k5");
  assert.deepEqual(
    rows.map((row) => Number(row.split(",")[1])),
    labels,
  );
  assert.match(await download(/^Parquet/, "test-k3-5.parquet"), /^PAR1.*k3.*k5.*PAR1$/s);
  assert.deepEqual(JSON.parse(await download(/^JSON/, "test-k3.json")).labels, labels);
  assert.deepEqual((await download(/^Newick/, "test.nwk")).match(/c\dn\d/g).sort(), nodes.sort());

  await press(page, "Copy curl command");
  await page.getByText("Copied the curl command.").waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const env = { ...process.env, no_proxy: "127.0.0.1" };
  const answer = JSON.parse(execFileSync("sh", ["-c", `${command} --silent`], { env }));
  assert.deepEqual([answer.refine, answer.labels], ["multilevel", labels]);
});

test("names that look like markup stay text", async (t) => {
  const [name, node] = ["<img src=x onerror=alert(1)>.csv", "<script>alert(2)</script>&amp;#%"];
  const page = await visit(t, (await startServer()).url);
  await chooseFile(page, name, RING.replaceAll("c0n0", node));
  await settled(page, 6);
  assert.equal(await page.locator("h1").textContent(), name);
  await page.getByRole("combobox", { name: "Find a node" }).fill("<script>");
  await page.getByRole("option", { name: node }).click();
  await page.getByRole("radio", { name: "map" }).check();
  await eventually(() => page.url(), /node=.*show=map/);
  await page.reload();
  await eventually(() => page.locator(".members mark").textContent(), node);
  assert.ok((await page.locator("tbody").textContent()).includes(node));
  assert.equal(await page.locator("main :is(img, script)").count(), 0);
  await page.getByRole("link", { name: "Graphs" }).click();
  await page.getByRole("link", { name }).waitFor();
});

test("a narrow, dark window needs no sideways scrolling", async (t) => {
  const options = { viewport: { width: 340, height: 700 }, colorScheme: "dark" };
  const { page } = await explore(t, lopsided(), "&k=2&cluster=0&pins=1,2,3,4,5,6", options);
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await page.locator(".block").first().waitFor();
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(await width(), 340);
  const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.ok(background.match(/\d+/g).every((channel) => channel < 50));
  await page.getByRole("link", { name: "Graphs" }).click();
  await page.getByRole("link", { name: "test" }).waitFor();
  assert.equal(await width(), 340);
});

test("the smallest graphs and senseless addresses are drawn without error", async (t) => {
  const senseless = "&k=99&refine=x&balance=7&pins=0,a,50&cluster=8&node=nobody&max_k=9";
  for (const edges of [
    "a a\n",
    "a b\n",
    '{"nodes": ["a", "b", "c"], "edges": [["a", "b", 1e200]]}',
  ]) {
    for (const view of [senseless, "&show=map&components=largest"]) {
      const { page } = await explore(t, edges, view);
      await page.locator(".flows").scrollIntoViewIfNeeded();
      await page.locator(".block").first().waitFor();
      assert.ok((await sizes(page)).length > 0);
      assert.equal(await page.getByRole("alert").count(), 0);
    }
  }
});
