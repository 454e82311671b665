// Choosing a node or a cluster: what is on show is what was asked for, in sight, with the focus kept.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  eventually,
  explore,
  findNode,
  hold,
  members,
  press,
  settled,
  typeK,
  unfold,
} from "./support/browser.js";
import { cliques } from "./support/graphs.js";

const RING = cliques([9, 8, 7, 6, 5, 4]);

const chosenNode = (page) => page.locator(".selection mark").textContent();

test("while details load or have failed, nothing acts on the cluster before", async (t) => {
  const { page, server } = await explore(t, RING, "&k=6", { expected: /status of 404/ });
  const rows = page.locator(".table tbody tr");
  await rows.first().click();
  await eventually(async () => (await members(page)).length, 9);
  const details = /clusters\/\d+\?/;
  await page.route(details, (route) => route.fulfill({ status: 404 }));
  await rows.last().click();
  await page.getByRole("alert").waitFor();
  assert.deepEqual(await members(page), []);
  await press(page, "Store as a graph…");
  await page.getByLabel("Name").fill("the smallest");
  await page.keyboard.press("Enter");
  await page.getByRole("link", { name: "the smallest" }).waitFor();
  const [{ name, node_count }] = (await server.get("")).graphs;
  assert.deepEqual([name, node_count], ["the smallest", 4]);
  await page.unroute(details);

  const actions = page.locator('.cluster-details > .row > [aria-disabled="true"]');
  for (const [pattern, act] of [
    [/partitions\/7\?/, () => typeK(page, 7)],
    [/nodes\?/, () => page.locator(".member").first().click()],
  ]) {
    const release = await hold(page, pattern);
    await act();
    await eventually(() => actions.count(), 2);
    release();
    await eventually(() => actions.count(), 0);
    await settled(page, 7);
  }
});

test("Enter chooses by what has been typed, and spaces and accents do not count", async (t) => {
  const names = { c0n0: "Tyrion", c1n3: "Tywin", c2n3: "Arya", c3n3: "Émile" };
  const { page } = await explore(
    t,
    RING.replace(/c\dn\d/g, (id) => names[id] ?? id),
  );
  const field = page.getByRole("combobox", { name: "Find a node" });
  await field.fill("Ty");
  await page.getByRole("option", { name: "Tyrion", selected: true }).waitFor();
  const release = await hold(page, /q=Tywin/);
  await page.keyboard.type("win");
  await page.keyboard.press("Enter");
  release();
  await eventually(() => chosenNode(page), "Tywin");
  for (const [typed, name] of [
    ["Arya ", "Arya"],
    ["emile", "Émile"],
  ]) {
    await field.fill(typed);
    await page.keyboard.press("Enter");
    await eventually(() => chosenNode(page), name);
  }
});

test("a chosen node's details come into sight, on a phone and from far down the members", async (t) => {
  const { page } = await explore(t, cliques([95, 5]), "&k=2", {
    viewport: { width: 390, height: 640 },
  });
  const isInSight = () =>
    page.locator(".selection mark").evaluate((mark) => {
      const { x, y, height } = mark.getBoundingClientRect();
      return document.elementFromPoint(x + 2, y + height / 2) === mark;
    });
  await findNode(page, "c0n7");
  await eventually(isInSight, true);
  const last = page.locator(".member").last();
  const name = await last.textContent();
  await last.click();
  await eventually(() => chosenNode(page), name);
  await eventually(isInSight, true);
});

test("the focus stays nearby when a control goes away", async (t) => {
  const { page } = await explore(t, `${RING}far,away\n`, "&k=3&pins=2&node=c0n0");
  await unfold(page);
  const focusIsIn = (box) =>
    eventually(
      () => page.evaluate((selector) => !!document.activeElement.closest(selector), box),
      true,
    );
  for (const [control, box] of [
    [page.locator(".node").first(), ".selection"],
    [page.locator(".neighbour").first(), ".selection"],
    [page.getByRole("button", { name: "Close", exact: true }), ".clusters"],
    [page.getByRole("button", { name: "Unpin k = 2" }), ".comparison"],
    [page.getByRole("button", { name: "Cluster the largest alone" }), ".stage"],
    [page.getByRole("button", { name: "Levels", exact: true }), ".levels"],
    [page.getByRole("button", { name: "Close the levels" }), ".folds"],
  ]) {
    await control.press("Enter");
    await settled(page);
    await focusIsIn(box);
  }
});
