// Starting from given labels, and what has changed since.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  download,
  eventually,
  explore,
  findNode,
  follow,
  isChosen,
  members,
  pickFile,
  press,
  settled,
  sizes,
  typeK,
  visit,
} from "./support/browser.js";
import { cliques, planted } from "./support/graphs.js";

/** The page learns a file's columns from a refusal. */
const expected = /status of 422/;
const TEAMS = ["red", "green", "blue"];
/** Two of the first clique are in the wrong team. */
const STAFF = [8, 7, 6].flatMap((size, c) =>
  Array.from(
    { length: size },
    (_, n) => `c${c}n${n},${c === 0 && n > 5 ? "blue" : TEAMS[c]},${n % 2}\n`,
  ),
);
const STAFF_FILE = `node,team,shift\n${STAFF.join("")}`;

const outcome = (page) => page.locator(".started [role=status]").textContent();
const listed = (page) => page.locator(".changes li").allInnerTexts();

async function startFromFile(page, name, text, column) {
  await press(page, "What changed…");
  await pickFile(page, name, text);
  if (column) await page.getByRole("combobox", { name: "Column of labels" }).selectOption(column);
  await press(page, "Start");
}

test("a file of labels is carried forward or refined, and what moved is shown", async (t) => {
  const { page } = await explore(t, cliques([8, 7, 6]), "", { expected });
  await startFromFile(page, "strangers.csv", "node,team\nx,1\ny,2\n");
  await page.getByRole("alert").getByRole("button", { name: "Choose other labels…" }).click();
  await assertAccessible(page);
  await pickFile(page, "teams.csv", STAFF_FILE);
  await page.getByRole("combobox", { name: "Column of labels" }).selectOption("team");
  await press(page, "Start");
  await eventually(() => outcome(page), "There are 3 clusters, and 2 of 21 nodes (9.5%) moved.");
  await press(page, "Moved nodes: 2");
  const move = /^From cluster\dblueto\dred2 nodes:c0n[67], c0n[67]$/;
  assert.match(await page.locator(".changes li").textContent(), move);
  assert.deepEqual(await sizes(page), [8, 7, 6]);

  await findNode(page, "c0n7");
  await eventually(async () => (await members(page)).filter((node) => /^c0/.test(node)).length, 8);
  await assertAccessible(page);
  await press(page, "Export");
  const rows = async (label) =>
    (await download(page, label)).bytes.toString().trim().split(/\r?\n/);
  assert.ok((await rows(/^CSV/)).includes("c0n7,red"));
  assert.deepEqual(await rows(/^Moves/), ["node,from,to", "c0n6,blue,red", "c0n7,blue,red"]);
  await page.keyboard.press("Escape");

  await choose(page, "Refine");
  await eventually(() => page.locator(".changes .chips").textContent(), "Moved nodes: 2");
  await eventually(() => page.url(), /&start=file&node=c0n7$/);
  await page.reload();
  assert.match(await page.getByRole("alert").textContent(), /an address cannot hold/);
  await press(page, "Export");
  await page.getByText("There is nothing to export").waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("alert").getByRole("button", { name: "Start afresh" }).click();
  await settled(page, 3);
});

test("exported communities are carried forward as communities, under any name", async (t) => {
  // Without the crumb, the lowest cut would be the communities too.
  const edges = `${planted([70, 50, 40, 30], [0.2, 0.035])}a,b\nb,c\na,c\na,g0n0\n`;
  const { page, server } = await explore(t, edges, "&objective=modularity", { expected });
  await press(page, "Export");
  const { name, bytes } = await download(page, /^CSV/);
  assert.match(name, /^test-communities-k\d\.csv$/);

  const id = await server.upload(`${edges}g0n1,g1n1\ng2n2,g3n3\nnewcomer,g0n5\n`, "name=today");
  const post = async (query) =>
    (
      await fetch(`${server.url}/v1/graphs/${id}/partitions?${query}`, {
        method: "POST",
        body: bytes,
      })
    ).json();
  const { k, moved } = await post("objective=modularity&update=true");
  assert.ok((await post("objective=ncut")).moved > moved);
  for (const called of [name, "renamed.csv"]) {
    const today = await visit(t, `${server.url}/#graph=${id}&objective=ncut`, { expected });
    await startFromFile(today, called, bytes);
    await eventually(
      () => outcome(today),
      new RegExp(`^There are ${k} clusters, and ${moved} of `),
    );
    assert.ok(await isChosen(today, "Communities"));
    await today.getByText("The page now looks for “Communities”").waitFor();
  }
});

test("since another graph, each cluster is the same, changed, new or gone", async (t) => {
  const before = cliques([9, 8, 7, 6, 5]);
  const kept = before.split("\n").filter((row) => !/c4n|c1n7/.test(row));
  const topic = cliques([9]).replace("source,target\n", "").replaceAll("c0n", "topic");
  const joiner = [0, 1, 2, 3].map((n) => `joiner,c0n${n}\n`).join("");
  const { page, server } = await explore(t, `${kept.join("\n")}${topic}topic0,c3n2\n${joiner}`);
  await server.upload(before, "name=yesterday");
  await press(page, "What changed…");
  await choose(page, "Another graph");
  await page
    .getByRole("dialog")
    .getByRole("option", { name: /^yesterday \(35 nodes/ })
    .waitFor({ state: "attached" });
  await page.getByLabel("Its number of clusters").fill("5");
  await press(page, "Start");
  await eventually(() => page.url(), /&k=5&objective=ncut&start=\w{32}&update=true$/);

  const shared = await visit(t, page.url());
  await shared.getByText("Started from the 5 clusters of yesterday").waitFor();
  await press(shared, "See what changed");
  const tabs = shared.getByRole("group", { name: "Kinds of change" }).getByRole("button");
  await eventually(
    () => tabs.allTextContents(),
    ["Changed: 2", "New: 1", "Gone: 1", "Same: 2", "Moved nodes: 0"],
  );
  const [grown, shrunk] = await listed(shared);
  assert.match(grown, /9 → 10 nodes\s+New in the graph: joiner$/);
  assert.match(shrunk, /8 → 7 nodes\s+No longer in the graph: 1 node$/);
  await assertAccessible(shared);
  await press(shared, "Gone: 1");
  assert.match(
    (await listed(shared)).join(),
    /^The former cluster \d.*c4n.*5 nodes\s+None of its nodes/s,
  );
  await press(shared, "New: 1");
  await shared.getByRole("button", { name: /^Show cluster/ }).click();
  await eventually(
    async () => (await members(shared)).filter((node) => /^topic/.test(node)).length,
    9,
  );
});

test("the labels outlast a new save of their file, and a trip along the trail", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "ganc-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "shifts.csv");
  writeFileSync(file, STAFF_FILE.replace(/,\w+,/g, ","));
  const { page } = await explore(t, cliques([8, 7, 6]), "&refine=none&connected=false", {
    expected,
  });
  await press(page, "What changed…");
  await page.getByLabel("File", { exact: true }).setInputFiles(file);
  await press(page, "Start");
  await page.getByText("Started from shifts.csv").waitFor();
  await choose(page, "Refine");
  await eventually(() => sizes(page), [11, 10]);
  writeFileSync(file, "saved,again\n");

  await findNode(page, "c1n3");
  await eventually(async () => (await members(page)).length, 10);
  await follow(page, "Open its neighbourhood");
  await page.getByRole("heading", { name: "Around c1n3" }).waitFor();
  await typeK(page, 2);
  await follow(page, "test");
  await page.getByText("Started from shifts.csv").waitFor();
  await eventually(async () => (await members(page)).filter((node) => node.at(-1) % 2).length, 10);
  await press(page, "Export");
  assert.match((await download(page, /^CSV/)).bytes.toString(), /c1n2,0\s+c1n3,1\s/);
  assert.equal(await page.getByRole("alert").count(), 0);
});
