// When things fail, the page marks what is stale, stops its spinners, and recovers by itself.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  eventually,
  explore,
  follow,
  hold,
  press,
  settled,
  typeK,
  visit,
} from "./support/browser.js";
import { cliques } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([9, 8, 7, 6, 5, 4]);
const expected = /net::ERR_|status of [45]0\d/;

const alert = (page) => page.getByRole("alert").textContent();

async function assertStale(page, k) {
  await page.getByText(`Out of date: this is k = ${k}`).waitFor();
  await eventually(() => page.locator('.pending:visible, [aria-busy="true"]').count(), 0);
}

async function assertRecovered(page, k) {
  await settled(page, k);
  await eventually(
    () => page.locator('[role="alert"], [data-stale], .stale-mark:visible').count(),
    0,
  );
}

/** Answers the requests that match with the graph resource, changed by `change`. */
async function disguise(page, id, change) {
  await page.route(new RegExp(`${id}$`), async (route) => {
    const response = await route.fetch();
    const json =
      route.request().method() === "GET" ? { ...(await response.json()), ...change } : undefined;
    await route.fulfill({ response, json });
  });
}

test("a server that dies is missed, and found again once it is back", async (t) => {
  const { page, server } = await explore(t, RING, "&k=3&cluster=1", { expected });
  await server.kill();
  await typeK(page, 5);
  assert.match(await alert(page), /cannot be reached.* keeps trying/);
  await assertStale(page, 3);
  await assertAccessible(page);
  await server.revive();
  await assertRecovered(page, 5);
});

test("a busy server, a proxy's error and an answer that breaks off are tried again", async (t) => {
  const { page } = await explore(t, RING, "&k=2", { expected });
  const busy = JSON.stringify({ code: "busy", detail: "the server is busy" });
  for (const [k, answer, message] of [
    [3, { status: 503, headers: { "Retry-After": "1" }, body: busy }, /server is busy/],
    [4, { status: 502, body: "<h1>Bad Gateway</h1>" }, /status 502/],
    [5, { status: 200, body: '{"k": 5, "clus' }, /cannot be reached/],
  ]) {
    await page.route(/partitions\/\d/, (route) => route.fulfill(answer));
    await typeK(page, k);
    assert.match(await alert(page), message);
    await assertStale(page, k - 1);
    await page.unrouteAll();
    await assertRecovered(page, k);
  }
});

test("a server that falls silent is noticed", async (t) => {
  const { page } = await explore(t, RING, "&k=2", { expected });
  const release = await hold(page, /partitions\/\d|healthz/);
  await typeK(page, 4);
  await assertStale(page, 2);
  release();
  await assertRecovered(page, 4);
});

test("a graph that is deleted while it is open says so, and so does its address", async (t) => {
  const { page, server, id } = await explore(t, RING, "&k=3", { expected });
  await fetch(`${server.url}/v1/graphs/${id}`, { method: "DELETE" });
  await typeK(page, 5);
  assert.match(await alert(page), /has been deleted/);
  await assertStale(page, 3);
  await page.reload();
  assert.match(await alert(page), /no graph/i);
  await assertAccessible(page);
  await follow(page, "All graphs");
  await page.getByText("None yet.").waitFor();
});

test("a failed build gives its reason, and can be deleted", async (t) => {
  const server = await startServer();
  const id = await server.upload(RING);
  const page = await visit(t, server.url);
  await disguise(page, id, { status: "failed", error: "the worker ran out of memory" });
  await follow(page, "test");
  assert.match(await alert(page), /build failed: The worker ran out of memory\. Upload/);
  await press(page, "Delete this graph");
  await page.getByText("None yet.").waitFor();
});

test("a key that has stopped working is asked for, and can be given later", async (t) => {
  const { page, server } = await explore(t, RING, "&k=3", { expected });
  const key = "reader-0123456789abcdef";
  await server.kill();
  await server.revive(["--read-keys", key]);
  await typeK(page, 5);
  await press(page, "Cancel");
  await assertStale(page, 3);
  await press(page, "Try again");
  await page.getByLabel("Key", { exact: true }).fill(key);
  await page.keyboard.press("Enter");
  await assertRecovered(page, 5);
});

test("a build is followed through a cut stream and a silent one", async (t) => {
  const server = await startServer();
  const id = await server.upload(RING);
  const building = { ...(await server.get(`/${id}`)), status: "building", progress: 0.4 };
  const page = await visit(t, server.url);
  await disguise(page, id, { status: "building", progress: 0.1 });
  await page.route(/events$/, (route) =>
    route.fulfill({ body: `data: ${JSON.stringify(building)}\n\n` }),
  );
  await follow(page, "test");
  await eventually(() => page.getByRole("progressbar").getAttribute("value"), "0.4");
  await assertAccessible(page);
  await hold(page, /events$/);
  await page.waitForRequest(/events$/);
  await page.unroute(new RegExp(`${id}$`));
  await settled(page, 6);
});

test("a build, and the list of graphs, outlast a restart of the server", async (t) => {
  const server = await startServer(["--role", "api"]);
  const { id } = await (
    await fetch(`${server.url}/v1/graphs?name=test`, { method: "POST", body: RING })
  ).json();
  const [graph, list] = [
    await visit(t, `${server.url}/#graph=${id}`, { expected }),
    await visit(t, server.url, { expected }),
  ];
  await graph.getByText("Waiting for a worker").waitFor();
  await list.getByText("queued").waitFor();
  await server.kill();
  for (const page of [graph, list]) assert.match(await alert(page), /keeps trying/);
  await server.revive([]);
  await settled(graph, 6);
  await list.locator("time").waitFor();
});
