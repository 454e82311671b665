// Headless Chromium, with pages that fail their test on any error in the console.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import axe from "axe-core";
import { chromium } from "playwright-core";

import { giveFiles } from "./files.js";
import { startServer } from "./server.js";

/**
 * @import { TestContext } from "node:test"
 * @import { BrowserContextOptions, Page } from "playwright-core"
 */

/** The page alone takes 20 seconds to give up on a silent server. */
const PATIENCE_MS = 60_000;

const browser = await chromium.launch({
  executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/**
 * @param {TestContext} t
 * @param {string} url
 * @param {BrowserContextOptions & { expected?: RegExp }} [options] Chromium logs each refused
 *   request as an error, so a test names those that it provokes.
 */
export async function visit(t, url, { expected, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    reducedMotion: "reduce",
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  if (process.env.GANC_WEB === "source") await context.route(/^[^?]*\/(web\/.*)?$/, fromSource);
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => {
    if (message.type() === "error" && !expected?.test(message.text())) faults.push(message.text());
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  t.after(() => context.close());
  t.after(() => assert.deepEqual(faults, []));
  await page.goto(url);
  return page;
}

/** Serves the page from `public`, so that a change can be tried without a new binary. */
async function fromSource(route) {
  const name = new URL(route.request().url()).pathname.match(/\/web\/(.*)/)?.[1];
  const path = join(import.meta.dirname, "../../public", name ?? "index.html");
  // The server's own answer for the page has its security policy.
  const response = name ? undefined : await route.fetch();
  await route.fulfill({ path, response });
}

/**
 * A server with one graph, and the page on it.
 * @param {TestContext} t
 * @param {string} edges
 * @param {string} [view] The rest of the address.
 * @param {Parameters<typeof visit>[2]} [options]
 */
export async function explore(t, edges, view = "", options = {}) {
  const server = await startServer();
  const id = await server.upload(edges);
  const page = await visit(t, `${server.url}/#graph=${id}${view}`, options);
  await settled(page);
  return { server, id, page };
}

/**
 * Waits until nothing is pending.
 * @param {Page} page
 * @param {number} [k] The partition that must be on show.
 */
export async function settled(page, k) {
  if (k)
    await eventually(
      () => page.locator(".scores dd").first().textContent(),
      k.toLocaleString("en"),
    );
  await page.locator(".scores dd").first().waitFor();
  await eventually(() => page.locator('[aria-busy="true"], .network .pending:visible').count(), 0);
}

/**
 * Polls until `read` gives `expected`.
 * @param {() => unknown} read
 * @param {unknown} expected A value, or a pattern for a text.
 */
export async function eventually(read, expected) {
  for (const end = Date.now() + PATIENCE_MS; ; await pause(20)) {
    const value = await read();
    try {
      return expected instanceof RegExp
        ? assert.match(value, expected)
        : assert.deepEqual(value, expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** @type {(page: Page, name: string | RegExp) => Promise<void>} */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @type {(page: Page, name: string) => Promise<void>} */
export const choose = (page, name) => page.getByRole("radio", { name, exact: true }).check();

/** @type {(page: Page, name: string) => Promise<void>} */
export const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** @type {(page: Page) => Promise<void>} */
export const unfold = (page) => press(page, /^More options/);

/** @type {(page: Page, k: number) => Promise<void>} */
export const typeK = (page, k) => page.getByLabel("Number of clusters").fill(String(k));

/** @type {(page: Page) => Promise<number[]>} The table's column of sizes. */
export const sizes = async (page) => (await page.locator("td.bar").allTextContents()).map(Number);

/** @type {(page: Page) => Promise<string[]>} */
export const members = (page) => page.locator(".member").allTextContents();

/** @type {(page: Page, label: string | RegExp) => Promise<{ name: string, bytes: Buffer }>} */
export async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/**
 * Fails on anything that axe-core finds on the page as it is, in light or in dark.
 * @param {Page} page
 */
export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    assert.deepEqual(found, [], `in ${colorScheme}: ${found.join("\n")}`);
  }
}

/** @type {(page: Page, name: string, text: string) => Promise<void>} */
export const chooseFile = (page, name, text) => giveFiles(page, "Choose a file", { [name]: text });

/**
 * Holds back the requests that match, until the function that is returned is called.
 * @param {Page} page
 * @param {RegExp} pattern
 */
export async function hold(page, pattern) {
  let release = () => {};
  const released = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

/** @type {(page: Page, name: string, text: string | Buffer) => Promise<void>} */
export const pickFile = (page, name, text) =>
  page
    .getByLabel("File", { exact: true })
    .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/** @type {(page: Page, name: string) => Promise<void>} */
export async function findNode(page, name) {
  await page.getByRole("combobox", { name: "Find a node" }).fill(name);
  await page.getByRole("option", { name }).first().click();
  await eventually(() => page.locator(".selection mark").textContent(), name);
}

/** @type {(page: Page, name: string) => Promise<boolean>} */
export const isChosen = (page, name) => page.getByRole("radio", { name, exact: true }).isChecked();

/**
 * The large picture as it is saved: its text, and the place and colour of each round dot.
 * @param {Page} page
 * @param {string} name
 */
export async function drawing(page, name) {
  const source = (await download(page, `Save the ${name} as SVG`)).bytes.toString();
  const dots = [...source.matchAll(/<circle cx="(.*?)" cy="(.*?)" r=".*?" fill="(#.*?)"/g)];
  return {
    source,
    texts: [...source.matchAll(/<text [^>]*>(.*?)<\/text>/g)].map(([, text]) => text),
    dots: dots.map(([, x, y, fill]) => ({ x: Number(x), y: Number(y), fill })),
  };
}
