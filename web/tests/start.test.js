// Getting a graph in: uploads, progress, refusals, keys and the catalogue.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  chooseFile,
  download,
  eventually,
  hold,
  press,
  settled,
  sizes,
  visit,
} from "./support/browser.js";
import { cliques } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([8, 7, 6, 5]);
const BLOBS = `x,y,age\n${[
  [0, 0],
  [10, 0],
  [0, 5],
]
  .flatMap(([x, y]) =>
    Array.from(
      { length: 20 },
      (_, at) => `${x + 0.5 + (at % 5) / 8},${y + 0.5 + (at % 4) / 8},${at}\n`,
    ),
  )
  .join("")}`;

test("a file is uploaded, waits for its build, opens, is listed and is deleted", async (t) => {
  // This server builds nothing, so the graph waits until a worker joins it.
  const server = await startServer(["--role", "api"]);
  const page = await visit(t, server.url);
  const release = await hold(page, /\/v1\/graphs$/);
  await chooseFile(page, "ring.csv", RING);
  await page.getByText("Uploading…").waitFor();
  release();
  await page.getByText("Stored 26 nodes and 78 edges. Waiting for a worker…").waitFor();
  await startServer(["--role", "worker"], server.folder);
  await settled(page, 4);
  assert.deepEqual(await sizes(page), [8, 7, 6, 5]);

  assert.match(
    await page.locator(".first-edges:visible").textContent(),
    /as read:c0n0 – c0n1c0n0 – c0n2/,
  );
  await press(page, "Read as csv");
  assert.match(await page.locator(".reading").textContent(), /Delimitercomma.*Sourcesource/);
  await page.getByRole("link", { name: "Graphs" }).click();
  await page.getByRole("link", { name: "ring.csv" }).click();
  await settled(page, 4);
  await page.goBack();
  await press(page, "Delete ring.csv");
  await press(page, "Delete");
  await page.getByText("None yet.").waitFor();
  assert.deepEqual((await server.get("")).graphs, []);
});

test("an upload and a build can be cancelled, and leave nothing", async (t) => {
  const server = await startServer(["--role", "api"]);
  const page = await visit(t, server.url);
  await hold(page, /\/v1\/graphs$/);
  await chooseFile(page, "dropped.csv", RING);
  await Promise.all([page.waitForEvent("requestfailed"), press(page, "Cancel")]);
  await page.unrouteAll({ behavior: "ignoreErrors" });

  await chooseFile(page, "queued.csv", RING);
  await press(page, "Cancel and delete");
  await page.getByText("None yet.").waitFor();
  assert.deepEqual((await server.get("")).graphs, []);
});

test("a bad file shows its line, and one click gets past it", async (t) => {
  const server = await startServer();
  const page = await visit(t, server.url, { expected: /status of 422/ });
  await chooseFile(page, "bad.csv", "source,target,weight\na,b,1\nb,c,2\nc,d,-3\nc,a,1\n");
  assert.match(await page.getByRole("alert").textContent(), /^Line 4: .*bad_edges=skip/);
  assert.equal(await page.locator(".excerpt mark").textContent(), "c,d,-3");

  await assertAccessible(page);

  await press(page, "Try bad_edges=skip");
  await settled(page);
  assert.match(await page.locator("h1 + p").textContent(), /3 edges/);
  assert.ok(await page.locator(".reading .notice").first().isVisible());

  await page.getByText("Read it another way").click();
  await assertAccessible(page);
  await page.getByRole("textbox", { name: "weight" }).fill("none");
  await press(page, "Read again");
  await eventually(() => page.locator("h1 + p").textContent(), /4 edges/);
});

test("a way out that takes two parameters is one button", async (t) => {
  const page = await visit(t, (await startServer()).url, { expected: /status of 422/ });
  const survey = "who,pick 1,pick 2\nann,bob,cy\nbob,ann,cy\ncy,dan,ann\ndan,bob,ann\n";
  await chooseFile(page, "survey.csv", survey);
  await press(page, "Try format=adjlist and header=true");
  await settled(page);
  assert.match(await page.locator("h1 + p").textContent(), /^4 nodes/);
});

test("a remedy without a value leads to its field", async (t) => {
  const page = await visit(t, (await startServer()).url, { expected: /status of 422/ });
  await choose(page, "Points");
  await page.getByLabel("columns").fill("height");
  await chooseFile(page, "blobs.csv", BLOBS);
  await press(page, "Choose columns…");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("x,y\n");
  await settled(page, 3);
});

test("a large file that is refused early still gets its reason", async (t) => {
  const server = await startServer();
  const page = await visit(t, server.url, { expected: /status of 422/ });
  await chooseFile(page, "big.csv", `source,target,weight\na,b,-1\n${"b,c,1\n".repeat(4e6)}`);
  assert.match(await page.getByRole("alert").textContent(), /^Line 2: /);
});

test("a file can be dropped on any page", async (t) => {
  const server = await startServer();
  const page = await visit(t, `${server.url}/#graph=${await server.upload(RING)}`);
  await settled(page, 4);
  await page.evaluate(
    (text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "three.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    cliques([5, 5, 5]),
  );
  await settled(page, 3);
  assert.equal(await page.title(), "three.csv · ganc");
});

test("each sample opens with one click, at the clusters that it promises", async (t) => {
  const server = await startServer();
  for (const [name, k] of [[/^A company/, 12], [/^An island/], [/^A million/, 20], [/^Rings/, 5]]) {
    const page = await visit(t, server.url);
    await press(page, name);
    await settled(page, k);
    assert.equal(await page.locator(".notice").count(), 0);
  }
});

test("the page asks for a key, and again for one that may write", async (t) => {
  const [reader, writer] = ["reader-0123456789abcdef", "writer-0123456789abcdef"];
  const server = await startServer(["--read-keys", reader, "--write-keys", writer]);
  const page = await visit(t, server.url, { expected: /status of 40[13]/ });
  /** @type {(prompt: string, key: string) => Promise<void>} */
  const answer = async (prompt, key) => {
    await page.getByText(prompt).waitFor();
    await page.getByLabel("Key", { exact: true }).fill(key);
    await page.keyboard.press("Enter");
  };
  await answer("until you close this tab", "wrong");
  await answer("does not know that key", reader);
  await page.getByText("None yet.").waitFor();
  await chooseFile(page, "ring.csv", RING);
  await answer("may only read", writer);
  await settled(page, 4);

  await page.reload();
  await settled(page, 4);
  await press(page, "Export");
  const command = await page.getByRole("textbox", { name: "curl command" }).inputValue();
  assert.match(command, /Bearer \$GANC_KEY/);
  assert.ok(!`${command} ${page.url()}`.includes(writer));
  await Promise.all([page.waitForEvent("download"), press(page, /^CSV/)]);
});

test("a table of coordinates is refused, and one click draws its points where they lie", async (t) => {
  const page = await visit(t, (await startServer()).url, { expected: /status of 422/ });
  await chooseFile(page, "blobs.csv", BLOBS.replace("x,y,age", "x,y").replaceAll(/,\d+\n/g, "\n"));
  await press(page, "Try kind=points");
  await settled(page, 3);
  assert.match(await page.locator(".first-edges").textContent(), /points with 2 coordinates: x, y/);
  const picture = (await download(page, "Save the points as SVG")).bytes.toString();
  const dots = [...picture.matchAll(/<circle cx="([^"]+)" cy="([^"]+)"/g)].map((dot) =>
    dot.slice(1).map(Number),
  );
  assert.equal(dots.length, 60);
  // Points 0, 20 and 40 are at the origin, 10 to its right, and 5 above it.
  const [origin, right, above] = [dots[0], dots[20], dots[40]];
  assert.ok(right[1] === origin[1] && above[0] === origin[0]);
  assert.ok(Math.abs((right[0] - origin[0]) / (origin[1] - above[1]) - 2) < 0.01);
  await assertAccessible(page);
});

test("points are sent with the columns, metric and neighbours that were chosen", async (t) => {
  const server = await startServer();
  const page = await visit(t, server.url);
  await choose(page, "Points");
  await page.getByLabel("columns").fill("-age");
  await page.getByLabel("metric").selectOption("cosine");
  await page.getByLabel("neighbors").fill("4");
  await assertAccessible(page);
  await chooseFile(page, "blobs.csv", BLOBS);
  await page.getByText("Left out: age.").waitFor();
  const [{ input }] = (await server.get("")).graphs;
  assert.deepEqual([input.columns, input.metric, input.neighbors], [["x", "y"], "cosine", 4]);
});
