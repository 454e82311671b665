// What keeps a large graph smooth. Requests are held back, so nothing here depends on speed.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  download,
  eventually,
  explore,
  hold,
  members,
  press,
  settled,
  typeK,
} from "./support/browser.js";
import { cliques } from "./support/graphs.js";

const LARGE = cliques(Array.from({ length: 1500 }, (_, at) => 4 + (at % 3)));

/**
 * The partitions that are asked for from now on.
 * @param {import("playwright-core").Page} page
 */
function cutsAsked(page) {
  /** @type {URL[]} */
  const asked = [];
  page.on(
    "request",
    (request) => /partitions\/\d+\?/.test(request.url()) && asked.push(new URL(request.url())),
  );
  return asked;
}

test("a moving slider asks for summaries, and skips the values that it passes", async (t) => {
  const { page } = await explore(t, LARGE, "&k=10");
  await page.waitForFunction(() =>
    performance.getEntries().some(({ name }) => /=profile/.test(name)),
  );
  const asked = cutsAsked(page);
  await page.getByRole("slider", { name: "k", exact: true }).evaluate(async (slider) => {
    for (let step = 0; step < 20; step++) {
      slider.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
      // Long enough to send a request, and too short for any answer.
      for (let turn = 0; turn < 50; turn++) await null;
    }
  });
  await settled(page, 30);
  const spell = ({ pathname, searchParams }) =>
    `${pathname.split("/").pop()} ${searchParams.get("include")}`;
  await eventually(
    () => asked.map(spell),
    ["11 clusters,links", "30 clusters,links", "30 profile"],
  );
});

test("a quick cut is shown while a slow one is pending, which is dropped once stale", async (t) => {
  const { page } = await explore(t, LARGE, "&k=10&refine=best");
  const release = await hold(page, /partitions\/\d+\?.*refine=best/);
  const [slow] = await Promise.all([
    page.waitForRequest(/partitions\/12\?.*refine=best/),
    typeK(page, 12),
  ]);
  await page.getByText("Preview, until “best” is ready").waitFor();
  assert.equal(await page.locator(".table tbody tr").count(), 12);
  const preview = await download(page, "Save the map as SVG");
  assert.equal(preview.name, "test-k12-map-preview.svg");
  assert.match(preview.bytes.toString(), />Preview: /);

  await Promise.all([
    page.waitForEvent("requestfailed", (request) => request === slow),
    typeK(page, 13),
  ]);
  release();
  await settled(page, 13);
  assert.doesNotMatch((await download(page, "Save the map as SVG")).bytes.toString(), /Preview/);
});

test("of many clusters the largest are drawn, and the others are folded", async (t) => {
  const { page } = await explore(t, LARGE, "&k=1500");
  await eventually(() => page.locator(".map .disc").count(), 60);
  assert.match(
    await page.locator(".map .legend").textContent(),
    /Not drawn: 1,440 smaller clusters/,
  );
  await eventually(() => page.locator(".table tbody tr").count(), 100);
  await page.getByText("The 100 largest clusters are the leaves").waitFor();
  await press(page, "List more");
  await eventually(() => page.locator(".table tbody tr").count(), 1500);
});

test("every member can be reached, a page at a time", async (t) => {
  const { page, server, id } = await explore(t, LARGE, "&k=1&cluster=0");
  const all = await server.get(`/${id}/partitions/1/clusters/0?order=weight&limit=7500`);
  const range = () => page.locator(".pager span").textContent();
  await eventually(() => members(page), all.members.slice(0, 100));
  await assertAccessible(page);
  for (let from = 100; from < 7500; from += 1000) {
    await page.locator(".pager").getByText("Next").click();
    await eventually(() => members(page), all.members.slice(from, from + 1000));
  }
  assert.equal(await range(), "7,101 to 7,500 of 7,500");
  assert.ok(await page.locator(".pager").getByText("Next").isDisabled());
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await eventually(range, "6,101 to 7,100 of 7,500");

  // A cursor means nothing in another cluster.
  await typeK(page, 2);
  await eventually(range, /^1 to 100 of /);
});
