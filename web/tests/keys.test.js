// Giving, changing and forgetting a key.

import assert from "node:assert/strict";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import {
  assertAccessible,
  chooseFile,
  eventually,
  follow,
  press,
  settled,
  visit,
} from "./support/browser.js";
import { focused } from "./support/files.js";
import { cliques } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const RING = cliques([8, 7, 6, 5]);
const [READER, WRITER, GUEST, OTHER] = ["reader", "writer", "guest", "other"].map(
  (who) => `${who}-0123456789abcdef`,
);

const folder = mkdtempSync(join(tmpdir(), "ganc-"));
writeFileSync(
  join(folder, "keys"),
  `read ${READER} red\nwrite ${WRITER} red\nread ${GUEST} blue\nwrite ${OTHER} blue\n`,
);
const server = await startServer(["--keys-file", "keys"], folder);
const as = (key) => ({ Authorization: `Bearer ${key}` });
await server.upload(RING, "name=reds", as(WRITER));
await server.upload(RING, "name=blues", as(OTHER));
const shared = await server.upload(RING, "name=both", as(WRITER));
await server.upload(RING, "name=both", as(OTHER));

const link = (page, name) => page.getByRole("link", { name, exact: true });

async function answer(page, key) {
  await page.getByLabel("Key", { exact: true }).fill(key);
  await page.keyboard.press("Enter");
}

async function signIn(t, key) {
  const page = await visit(t, server.url, { expected: /status of 4(0[134]|22)/ });
  await page.getByText("until you close this tab").waitFor();
  assert.equal(await page.getByText("Change key").isVisible(), false);
  await answer(page, key);
  await link(page, "both").waitFor();
  return page;
}

test("the page asks for a key, and again for one that may write", async (t) => {
  const page = await signIn(t, READER);
  assert.equal(await focused(page), "main");
  await chooseFile(page, "ring.csv", RING);
  await page.getByText("Your key may only read").waitFor();
  await answer(page, WRITER);
  await settled(page, 4);

  await page.reload();
  await settled(page, 4);
  await press(page, "Export");
  const command = await page.getByRole("textbox", { name: "curl command" }).inputValue();
  assert.match(command, /Bearer \$GANC_KEY/);
  assert.ok(!`${command} ${page.url()}`.includes(WRITER));
  await Promise.all([page.waitForEvent("download"), press(page, /^CSV/)]);
});

test("a key that is mistyped, or is no better, does not replace a good one", async (t) => {
  const page = await signIn(t, READER);
  await chooseFile(page, "ring.csv", RING);
  const verdict = () => page.getByRole("dialog").getByRole("alert").textContent();
  await answer(page, `${WRITER}x`);
  await eventually(verdict, /not one of the server's keys/);
  await assertAccessible(page);
  await answer(page, GUEST);
  await eventually(verdict, /may only read/);
  await page.getByRole("dialog").getByRole("button", { name: "Cancel" }).click();
  await page.getByText("ring.csv was not stored").waitFor();
  await page.reload();
  await link(page, "reds").waitFor();
});

test("a key can be changed and forgotten, and the page follows its space", async (t) => {
  const page = await signIn(t, READER);
  await press(page, "Change key");
  await page.getByText("the space “red”").waitFor();
  await answer(page, GUEST);
  await link(page, "blues").waitFor();
  assert.equal(await link(page, "reds").count(), 0);
  assert.equal(await focused(page), "Change key");

  await follow(page, "blues");
  await settled(page, 4);
  await press(page, "Change key");
  await answer(page, READER);
  await page.getByText("There is no graph at this address").waitFor();
  await follow(page, "All graphs");
  await link(page, "reds").waitFor();

  await press(page, "Change key");
  await press(page, "Forget the key");
  await page.getByText("This server needs a key").waitFor();
  await press(page, "Cancel");
  assert.equal(
    await page.getByRole("alert").locator("p").textContent(),
    "This server needs a key.",
  );
  assert.equal(await link(page, "reds").count(), 0);
  assert.equal(await focused(page), "main");
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify(sessionStorage)), /0123456789/);
});

test("a key of another space does not delete that space's graph of the same id", async (t) => {
  const page = await signIn(t, READER);
  await press(page, "Delete both");
  await press(page, "Delete");
  await answer(page, OTHER);
  await page.getByText("so nothing was changed").waitFor();
  assert.ok((await fetch(`${server.url}/v1/graphs/${shared}`, { headers: as(OTHER) })).ok);
});
