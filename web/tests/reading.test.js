// Reading a file as its owner means it: trials, choices, columns, and a table of nodes beside it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import {
  assertAccessible,
  choose,
  chooseFile,
  eventually,
  follow,
  press,
  settled,
  visit,
} from "./support/browser.js";
import { dropFiles, focused, giveFiles } from "./support/files.js";
import { cliques } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const SURVEY =
  "Name,Friend 1,Friend 2\nann,bob,cy\nbob,ann,cy\ncy,ann,dan\ndan,eve,fay\neve,dan,fay\nfay,dan,eve\n";
const DOUBTFUL = "u,v\na,b\nb,c\nc,a\nc,d\n";
const CALLS = "source,target,minutes,fee\na,b,1,7\nb,c,2,5\nc,a,3,5\nc,d,4,9\n";
const RING = cliques([5, 5, 5]);
const STAFF = `person,team\n${[0, 1, 2].flatMap((c) => [0, 1, 2, 3, 4].map((n) => `c${c}n${n},team ${c}\n`)).join("")}`;
const WIDE = ["tag", ...Array.from({ length: 12 }, (_, at) => `size ${at + 1}`)];
const POINTS = `${WIDE}\n${Array.from({ length: 30 }, (_, row) => `p${row},${WIDE.slice(1).map((_name, at) => (row % 3) * 4 + Math.cos(row * (at + 1)))}\n`).join("")}`;

const server = await startServer();
const open = (t) => visit(t, server.url, { expected: /status of 422/ });
const stored = async (name) => (await server.get(`?name=${name}`)).graphs;
const shows = (page, size) => eventually(() => page.locator(".heading h1 + p").textContent(), size);
const outcomes = (page) => page.locator(".ways .outcome strong").allTextContents();
const pickBlue = (page) => page.locator(".ways .primary").click();
const menu = (page, name) => page.getByRole("combobox", { name });

/** The sizes of the files that are sent from now on, and whether each is only tried. */
async function watchUploads(page) {
  await page.evaluate(() => {
    const [{ fetch }, { send }] = [globalThis, XMLHttpRequest.prototype];
    const note = (how, body) => body?.get && globalThis.sent.push([how, body.get("file").size]);
    globalThis.sent = [];
    globalThis.fetch = (url, init) => (note("tried", init?.body), fetch(url, init));
    XMLHttpRequest.prototype.send = function (body) {
      note("stored", body);
      send.call(this, body);
    };
  });
  return () => page.evaluate(() => globalThis.sent);
}

test("the blue button reads a survey as its six people, and says so beforehand", async (t) => {
  const page = await open(t);
  await chooseFile(page, "survey.csv", SURVEY);
  await eventually(() => outcomes(page), ["6 nodes, 7 edges"]);
  assert.equal(
    await page.locator(".ways .primary").textContent(),
    "Read each row as a node and its neighbours, and take the first row as a header",
  );
  await assertAccessible(page);
  await pickBlue(page);
  await shows(page, /^6 nodes/);
  assert.equal((await stored("survey.csv")).length, 1);
});

test("a doubtful file is not stored until the user has chosen, even after a reload", async (t) => {
  const page = await open(t);
  await chooseFile(page, "doubtful.csv", DOUBTFUL);
  await eventually(() => outcomes(page), ["6 nodes, 5 edges", "4 nodes, 4 edges"]);
  await assertAccessible(page);
  await press(page, "Dismiss");
  assert.equal(await focused(page), "Choose a file");

  await dropFiles(page, { "doubtful.csv": DOUBTFUL });
  await page.locator(".ways").waitFor();
  await page.reload();
  await page.getByText("“doubtful.csv” was not stored, and a browser lets go").waitFor();
  assert.deepEqual(await stored("doubtful.csv"), []);

  await dropFiles(page, { "doubtful.csv": DOUBTFUL });
  await press(page, "Take the first row as a header");
  await shows(page, /^4 nodes/);
  assert.equal((await stored("doubtful.csv")).length, 1);
});

test("a bad file shows its line, and each new reading takes the place of the last", async (t) => {
  const page = await open(t);
  await chooseFile(page, "bad.csv", "source,target,weight\na,b,1\nb,c,2\nc,d,-3\nc,a,1\n");
  assert.equal(
    await page.getByRole("alert").textContent(),
    'Line 4: the weight "-3" is negative; correct it, or lose 1 of the 4 rows, or ignore all weights.',
  );
  assert.equal(await page.locator(".excerpt mark").textContent(), "c,d,-3");
  await press(page, "Leave out the faulty rows");
  await shows(page, /3 edges/);
  assert.ok(await page.locator(".reading .notice").first().isVisible());

  await page.getByText("Read it another way").click();
  await menu(page, "Source column").selectOption("target");
  await menu(page, "Target column").selectOption("target");
  await press(page, "Read again");
  await eventually(() => focused(page), "bad.csv was not stored");
  await press(page, "Dismiss");
  assert.equal(await focused(page), "Read again");

  await menu(page, "Source column").selectOption("source");
  await menu(page, "Weight or distance").selectOption("none");
  await assertAccessible(page);
  await press(page, "Read again");
  await shows(page, /4 edges/);
  assert.deepEqual(
    (await stored("bad.csv")).map((graph) => graph.edge_count),
    [4],
  );
  await page.goBack();
  await page.getByText("Drop a file anywhere").waitFor();
});

test("after a reload the buttons ask for the file, and still replace the graph", async (t) => {
  const page = await open(t);
  await chooseFile(page, "calls.csv", CALLS);
  await settled(page);
  await page.reload();
  await press(page, /^Read as CSV/);
  await page.getByText("you will be asked for “calls.csv” again").waitFor();
  await giveFiles(page, await page.locator(".ways button").first().textContent(), {
    "calls.csv": CALLS,
  });
  await page.getByText("a – b (").first().waitFor();
  assert.deepEqual(
    (await stored("calls.csv")).map(({ input }) => !!input.weight),
    [true],
  );
});

test("a new reading spares a graph that was there before, is wanted, or has been added to", async (t) => {
  const page = await open(t);
  const describe = async (name) => {
    const [{ id }] = await stored(name);
    const body = "id,team\na,x\nb,x\nc,y\nd,y\n";
    assert.ok(
      (await fetch(`${server.url}/v1/graphs/${id}/attributes`, { method: "PUT", body })).ok,
    );
  };
  await server.upload(CALLS, "name=older.csv");
  for (const [name, meanwhile] of [
    ["older.csv", () => page.getByText("This graph stays").waitFor()],
    ["wanted.csv", () => page.getByLabel("A new reading replaces this graph").uncheck()],
    ["described.csv", describe],
  ]) {
    await chooseFile(page, name, CALLS);
    await settled(page);
    await meanwhile(name);
    await page.locator(".ways button").first().click();
    await page.locator(".first-edges:visible", { hasText: "a – b (" }).waitFor();
    assert.equal((await stored(name)).length, 2, name);
    await follow(page, "Graphs");
  }
});

test("a large file is judged by its first lines, and sent whole only once", async (t) => {
  const page = await open(t);
  const sent = await watchUploads(page);
  const rows = DOUBTFUL + "a,b\nb,c\nc,a\nc,d\n".repeat(300_000);
  await chooseFile(page, "large.csv", rows);
  await eventually(
    async () => (await outcomes(page)).at(-1),
    "4 nodes, 4 edges in its first lines",
  );
  await press(page, "Take the first row as a header");
  await shows(page, /^4 nodes/);
  const whole = (await sent()).filter(([, size]) => size > rows.length / 4);
  assert.deepEqual(whole, [["stored", rows.length]]);
});

test("the ends of an edge are picked from the file's columns, which stay text", async (t) => {
  const page = await open(t);
  const text = SURVEY.replace("Friend 2", "<b>Friend 2</b>");
  await giveFiles(page, "Choose a file", { "picked.csv.gz": gzipSync(text) });
  await press(page, "Choose the columns…");
  await eventually(
    () => menu(page, "Source column").locator("option").allTextContents(),
    ["automatic", "Name", "Friend 1", "<b>Friend 2</b>"],
  );
  assert.equal(await focused(page), "source");
  await menu(page, "Source column").selectOption("Name");
  await menu(page, "Target column").selectOption("<b>Friend 2</b>");
  await press(page, "Read again");
  await page.locator(".reading").getByText("ann – cy").first().waitFor({ state: "attached" });
});

test("points are sent with the ids, coordinates and neighbours that were picked", async (t) => {
  const page = await open(t);
  await choose(page, "Points");
  await menu(page, "Nearness").selectOption("cosine");
  await page.getByRole("textbox", { name: "Neighbours" }).fill("4");
  await page.getByLabel("Let me pick the columns first").check();
  await chooseFile(page, "wide.csv", POINTS);
  await press(page, "size 12");
  await page.getByRole("textbox", { name: "Coordinates" }).fill("2-4");
  await press(page, "size 2");
  await press(page, "size 11");
  await menu(page, "Column of ids").selectOption("row numbers");
  await assertAccessible(page);
  await press(page, "Cluster it");
  await shows(page, /^30 points/);
  const [{ input }, ...others] = await stored("wide.csv");
  assert.deepEqual(
    [input.columns, input.id, input.metric, input.neighbors, others],
    [["size 1", "size 3", "size 11"], undefined, "cosine", 4, []],
  );
});

test("columns are found in any dialect, and none where a file has none", async (t) => {
  const page = await open(t);
  const words = Array.from({ length: 12 }, (_, at) => `word ${at}`);
  const before = (await server.get("")).graphs.length;
  for (const [text, columns] of [
    [
      '# made today\nnode;"team; old";cluster\na;x;1\nb;y;2\nc;x;1\n',
      ["node", "team; old", "cluster"],
    ],
    ["a 1\nb 1\nc 2\n", ["1", "2"]],
    ["id,note,note\na,x,y\nb,y,z\n", ["id", "note", "3"]],
    [`id,"a ""b""",${words}\na,b,${words.map(() => "x")}\n`, ["id", 'a "b"', ...words]],
    [STAFF, ["person", "team"]],
    ["graph { a -- b }", []],
  ]) {
    const found = await page.evaluate(async (content) => {
      const { columnsOf } = await import("./web/start/columns.js");
      return columnsOf(new File([content], "table"));
    }, text);
    assert.deepEqual(found, columns);
  }
  assert.equal((await server.get("")).graphs.length, before);
});

test("edges and a table of nodes go up together, in either order", async (t) => {
  const page = await open(t);
  for (const [name, give] of [
    ["first.csv", () => dropFiles(page, { "first.csv": RING, "staff.csv": STAFF })],
    [
      "second.csv",
      () => giveFiles(page, "Choose a file", { "staff.csv": STAFF, "second.csv": RING }),
    ],
  ]) {
    await give();
    await shows(page, /^15 nodes/);
    const [{ attributes }] = await stored(name);
    assert.deepEqual([attributes.matched, attributes.columns[0].name], [15, "team"]);
    await follow(page, "Graphs");
  }
});

test("files that are no such pair are asked about, and a table that does not fit is named", async (t) => {
  const page = await open(t);
  const chain = "source,target\na,b\nb,c\nc,a\n";
  await dropFiles(page, { "monday.csv": chain, "tuesday.csv": `${chain}d,a\n` });
  await page.getByText("Which of these 2 files is the graph?").waitFor();
  await dropFiles(page, { "monday.csv": chain, "tuesday.csv": RING, "friday.csv": CALLS });
  await eventually(
    () => outcomes(page),
    ["3 nodes, 3 edges", "15 nodes, 33 edges", "4 nodes, 4 edges"],
  );
  await assertAccessible(page);
  assert.deepEqual([await stored("monday.csv"), await stored("tuesday.csv")], [[], []]);

  await dropFiles(page, { "nodes.csv": STAFF, "monday.csv": chain });
  assert.match(await page.getByRole("alert").textContent(), /This is in the table of nodes/);
  await press(page, "Go on without “nodes.csv”");
  await shows(page, /^3 nodes/);
});
