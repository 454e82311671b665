// Exploring a graph: k, the table, the search, and exports.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  chooseFile,
  download,
  eventually,
  explore,
  follow,
  members,
  press,
  settled,
  sizes,
  typeK,
  visit,
} from "./support/browser.js";
import { cliques, lopsided } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([9, 8, 7, 6, 5, 4]);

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

test("by keyboard, the table sorts and opens, and a node is found and followed", async (t) => {
  const { page, server, id } = await explore(t, RING);
  await page.getByRole("button", { name: /^Nodes/ }).press("Enter");
  await eventually(() => sizes(page), [4, 5, 6, 7, 8, 9]);
  for (const key of ["Tab", "Tab", "Tab", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await eventually(
    async () => (await members(page)).sort(),
    ["c4n0", "c4n1", "c4n2", "c4n3", "c4n4"],
  );

  await page.getByRole("combobox", { name: "Find a node" }).fill("C2N6");
  await page.getByRole("option", { name: "c2n6" }).waitFor();
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await eventually(async () => (await members(page)).length, 7);
  await typeK(page, 2);
  const [{ size }] = (await server.get(`/${id}/nodes/c2n6?k=2`)).clusters;
  await eventually(async () => (await members(page)).length, size);
  assert.ok((await members(page)).includes("c2n6"));
  await press(page, "Explain the scores");
  await page.getByText("adds up the shares that leave").waitFor();
  await assertAccessible(page);
});

test("the downloads and the copied command give the view's partition", async (t) => {
  const { page, server, id } = await explore(t, RING, "&k=3&refine=multilevel&pins=5");
  const { nodes, labels } = await server.get(`/${id}/partitions/3?refine=multilevel`);
  const saved = async (label, name) => {
    const file = await download(page, label);
    assert.equal(file.name, name);
    return file.bytes.toString();
  };
  await press(page, "Export");
  await assertAccessible(page);
  assert.match(
    await saved(/^GraphML/, "test-lowest-cut-k3-5.graphml"),
    /<data key="k3">.*<data key="k5">.*<edge /s,
  );
  const [header, ...rows] = (await saved(/^CSV/, "test-lowest-cut-k3-5.csv")).trim().split(/\r?\n/);
  assert.equal(header, "node,k3,k5");
  assert.deepEqual(
    rows.map((row) => Number(row.split(",")[1])),
    labels,
  );
  assert.match(await saved(/^Parquet/, "test-lowest-cut-k3-5.parquet"), /^PAR1.*k3.*k5.*PAR1$/s);
  assert.deepEqual(JSON.parse(await saved(/^JSON/, "test-lowest-cut-k3.json")).labels, labels);
  assert.deepEqual(
    (await saved(/^Newick/, "test-lowest-cut.nwk")).match(/c\dn\d/g).sort(),
    nodes.sort(),
  );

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
  await choose(page, "Map");
  await eventually(() => page.url(), /node=.*show=map/);
  await page.reload();
  await eventually(() => page.locator(".selection mark").textContent(), node);
  assert.ok((await page.locator(".table tbody").textContent()).includes(node));
  assert.equal(await page.locator("main :is(img, script)").count(), 0);
  await follow(page, "Graphs");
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
  await follow(page, "Graphs");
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
    for (const view of [senseless, "&show=map&components=largest", "", "&balance=1&max_size=2"]) {
      const { page } = await explore(t, edges, view);
      await page.locator(".flows").scrollIntoViewIfNeeded();
      await page.locator(".block").first().waitFor();
      assert.ok((await sizes(page)).length > 0);
      assert.equal(await page.getByRole("alert").count(), 0);
    }
  }
});

test("on a phone, a scroll that starts on the curve leaves k alone, and a tap or a drag sets it", async (t) => {
  const phone = { viewport: { width: 390, height: 640 }, hasTouch: true, isMobile: true };
  const { page } = await explore(t, RING, "&k=3", phone);
  const browser = await page.context().newCDPSession(page);
  const peak = page.locator('.peak[data-k="6"] circle');
  async function swipe(dx, dy) {
    const { x, y } = await peak.boundingBox();
    for (let step = 0; step <= 8; step++) {
      const touchPoints = [{ x: x + (dx * step) / 8, y: y + (dy * step) / 8 }];
      await browser.send("Input.dispatchTouchEvent", {
        type: step ? "touchMove" : "touchStart",
        touchPoints,
      });
    }
    await browser.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }
  await swipe(4, -120);
  await page.waitForFunction(() => scrollY > 0);
  assert.equal(await page.getByLabel("Number of clusters").inputValue(), "3");
  await peak.tap();
  await settled(page, 6);
  await swipe(-170, 0);
  await settled(page, 1);
});
