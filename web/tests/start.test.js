// Getting a graph in: uploads, their progress, drops and the samples.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  chooseFile,
  download,
  hold,
  press,
  settled,
  sizes,
  visit,
} from "./support/browser.js";
import { dropFiles, focused } from "./support/files.js";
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
  await press(page, "Read as CSV");
  assert.match(await page.locator(".reading").textContent(), /Separatorcommas.*Sourcesource/);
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
  await page.getByText("Uploading…").waitFor();
  await Promise.all([page.waitForEvent("requestfailed"), press(page, "Cancel")]);
  assert.equal(await focused(page), "Choose a file");
  await page.unrouteAll({ behavior: "ignoreErrors" });

  await chooseFile(page, "queued.csv", RING);
  await press(page, "Cancel and delete");
  await page.getByText("None yet.").waitFor();
  assert.deepEqual((await server.get("")).graphs, []);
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
  await dropFiles(page, { "three.csv": cliques([5, 5, 5]) });
  await press(page, /^A new graph/);
  await settled(page, 3);
  assert.equal(await page.title(), "three.csv · ganc");
});

test("each sample opens with one click, at the clusters that it promises", async (t) => {
  const server = await startServer();
  for (const [name, k] of [
    [/^A company/, 12],
    [/^An island/],
    [/^A million/, 20],
    [/^Rings/, 5],
    [/^Tasting/, 6],
  ]) {
    const page = await visit(t, server.url);
    await press(page, name);
    await settled(page, k);
    assert.equal(await page.locator(".notice").count(), 0);
    await page.close();
  }
  const [teas, , , , company] = (await server.get("")).graphs;
  const cut = async ({ id }, k, query = "") =>
    server.get(`/${id}/partitions/${k}?include=clusters,profile${query}`);
  assert.ok((await cut(company, 12)).profile.agreement.team > 0.95);
  assert.ok((await cut(company, 3)).profile.agreement.division > 0.95);
  const tasted = await cut(teas, 6, "&outliers=true");
  assert.deepEqual([teas.input.dimensions, tasted.profile.agreement.tea > 0.95], [12, true]);
  assert.ok(3 <= tasted.outliers && tasted.outliers <= 12, `${tasted.outliers} outliers`);
});

test("a table of coordinates is refused, and one click draws its points where they lie", async (t) => {
  const page = await visit(t, (await startServer()).url, { expected: /status of 422/ });
  await chooseFile(page, "blobs.csv", BLOBS.replace("x,y,age", "x,y").replaceAll(/,\d+\n/g, "\n"));
  await press(page, "Read it as points");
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
