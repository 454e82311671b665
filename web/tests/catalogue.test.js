// The list of stored graphs.

import assert from "node:assert/strict";
import { test } from "node:test";

import { assertAccessible, eventually, follow, press, settled, visit } from "./support/browser.js";
import { focused } from "./support/files.js";
import { cliques } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([4, 4, 4]);

const server = await startServer();
const oldest = await server.upload(
  RING,
  `name=${encodeURIComponent("Émile's <i>Straße</i>")}&alias=first`,
);
for (let at = 1; at <= 52; at++) await server.upload(RING, `name=week+${at}`);
await server.upload(RING, "name=brief&ttl=10800");
await server.upload(RING, "name=held&ttl=604800&alias=nightly");

const names = (page) => page.locator(".catalogue .name").allTextContents();
const search = (page, text) => page.getByRole("searchbox").fill(text);
const status = (page) => page.locator(".catalogue").getByRole("status").textContent();

test("the list shows aliases and expiry, and is searched beyond its first page", async (t) => {
  const page = await visit(t, server.url);
  await eventually(
    async () => (await page.locator(".catalogue .names").allTextContents()).slice(0, 3),
    [
      "held@nightlyexpires in 7 days, if it has no alias then",
      "briefexpires in 3 hours",
      "week 52",
    ],
  );
  for (const [text, found] of [
    [" EMILE  strasse", ["Émile's <i>Straße</i>"]],
    ["week52", ["week 52"]],
    ["@First", ["Émile's <i>Straße</i>"]],
    ["fortnight", []],
    ["night", ["held"]],
  ]) {
    await search(page, text);
    await eventually(() => names(page), found);
  }
  assert.equal(await status(page), "1 graph found.");
  await assertAccessible(page);
  await follow(page, "@nightly");
  await settled(page, 3);
  assert.match(page.url(), /#graph=(@|%40)nightly/);
});

test("a search of an endless list stops, says so, and still finds whole names and aliases", async (t) => {
  const graph = { ...(await server.get(`/${oldest}`)), name: "filler" };
  const page = await visit(t, server.url);
  // The request of this first visit must not be counted.
  await page.locator(".catalogue .name").first().waitFor();
  let served = 0;
  await page.route(/graphs\?limit/, (route) => {
    const length = Number(new URL(route.request().url()).searchParams.get("limit"));
    const graphs = Array.from({ length }, () => ({ ...graph, id: String(served++) }));
    return route.fulfill({ json: { graphs, next: String(served) } });
  });
  await page.reload();
  await search(page, "week 7");
  await eventually(() => status(page), /^1 graph found among the newest 2,050/);
  await search(page, "firs");
  await eventually(() => names(page), ["Émile's <i>Straße</i>"]);
  assert.equal(served, 2050);
  await press(page, "Search older graphs");
  await eventually(() => status(page), /newest 4,050/);
  assert.equal(await focused(page), "Search older graphs");
});

test("the focus stays in the list as it grows and shrinks", async (t) => {
  const page = await visit(t, server.url, { expected: /status of 409/ });
  await press(page, "Show more");
  await eventually(() => focused(page), "week 4");
  await press(page, "Delete week 3");
  await press(page, "Delete");
  await eventually(() => focused(page), "week 2");

  await press(page, "Delete held");
  await press(page, "Delete");
  assert.match(await page.getByRole("alert").textContent(), /in use as @nightly; each alias must/);
  await press(page, "Close");
  await eventually(() => focused(page), "Delete held");

  await search(page, "week 52");
  await eventually(() => names(page), ["week 52"]);
  await press(page, "Delete week 52");
  await press(page, "Delete");
  await eventually(() => focused(page), "Search by name or alias");
});
