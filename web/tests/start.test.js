// Getting a graph in: uploads, progress, refusals, keys and the catalogue.

import assert from "node:assert/strict";
import { test } from "node:test";

import { chooseFile, eventually, hold, press, settled, sizes, visit } from "./support/browser.js";
import { cliques } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([8, 7, 6, 5]);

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

test("a build shows its progress, and survives a cut stream", async (t) => {
  const server = await startServer();
  const id = await server.upload(RING);
  const building = { ...(await server.get(`/${id}`)), status: "building", progress: 0.4 };
  const page = await visit(t, server.url);
  await page.route(/events$/, (route) =>
    route.fulfill({ body: `data: ${JSON.stringify(building)}\n\n` }),
  );
  await page.getByRole("link", { name: "test" }).click();
  await eventually(() => page.getByRole("progressbar").getAttribute("value"), "0.4");
  await page.unrouteAll();
  await settled(page, 4);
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

  await press(page, "Try bad_edges=skip");
  await settled(page);
  assert.match(await page.locator(".heading > p").textContent(), /3 edges/);
  assert.ok(await page.locator(".reading .notice").first().isVisible());

  await page.getByText("Read it another way").click();
  await page.getByRole("textbox", { name: "weight" }).fill("none");
  await press(page, "Read again");
  await eventually(() => page.locator(".heading > p").textContent(), /4 edges/);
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
  for (const [name, k] of [[/^A company/, 12], [/^An island/], [/^A million/, 20]]) {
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

test("an address of a graph that is gone says so", async (t) => {
  const server = await startServer();
  const page = await visit(t, `${server.url}/#graph=${"0".repeat(32)}`, {
    expected: /status of 404/,
  });
  assert.match(await page.getByRole("alert").textContent(), /no graph/i);
});
