// The main journey in Debian's Firefox. Playwright needs a build of its own, so Puppeteer drives it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import puppeteer from "puppeteer-core";

import { ringOfRings } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const PATIENCE_MS = 60_000;
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Beside Puppeteer's own, these keep Firefox from asking for anything but the page. */
const OFFLINE = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "browser.region.network.url": "",
  "dom.push.connection.enabled": false,
};

/** @param {string} downloads */
const launch = (downloads) =>
  puppeteer.launch({
    browser: "firefox",
    executablePath: execFileSync("sh", ["-c", "command -v firefox-esr"], {
      encoding: "utf8",
    }).trim(),
    defaultViewport: { width: 1440, height: 900 },
    extraPrefsFirefox: {
      ...OFFLINE,
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "ui.prefersReducedMotion": 1,
    },
  });

/** Serves the page from `public`, so that a change can be tried without a new binary. */
async function fromSource(request) {
  const match = new URL(request.url()).pathname.match(/^\/(?:web\/(.*))?$/);
  if (!match) return request.continue();
  const path = join(import.meta.dirname, "../public", match[1] ?? "index.html");
  const { headers: own } = await fetch(new URL("/", request.url()), { method: "HEAD" });
  const headers = { "Content-Security-Policy": own.get("Content-Security-Policy") };
  return request.respond({ headers, contentType: TYPES[extname(path)], body: readFileSync(path) });
}

/** The rows of the CSV file that is being saved to `folder`, once it is whole. */
async function saved(folder) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await pause(20)) {
    const name = readdirSync(folder).find((one) => one.endsWith(".csv"));
    const text = name && readFileSync(join(folder, name), "utf8");
    if (text) return text.trim().split("\n").slice(1);
  }
  assert.fail("nothing was saved");
}

test("a file is chosen, cut, looked into and exported in Firefox", async (t) => {
  const { url, folder } = await startServer();
  const browser = await launch(folder);
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  if (process.env.GANC_WEB === "source")
    await page.on("request", fromSource).setRequestInterception(true);
  const click = (tag, text) =>
    page.locator(`::-p-xpath(//${tag}[starts-with(., "${text}")])`).click();
  const showsSizes = (...sizes) =>
    page.waitForFunction(
      (expected) =>
        !document.querySelector('[aria-busy="true"]') &&
        [...document.querySelectorAll("td.bar")].map((cell) => cell.textContent).join() ===
          expected,
      {},
      sizes.join(),
    );

  await page.goto(url);
  const file = join(folder, "rings.txt");
  writeFileSync(file, ringOfRings());
  const [chooser] = await Promise.all([
    page.waitForFileChooser(),
    click("button", "Choose a file"),
  ]);
  await chooser.accept([file]);
  await showsSizes(8, 8, 8, 8, 7, 7, 7, 7, 6, 6, 6, 6);

  await page.locator("#k").click({ count: 3 });
  await page.keyboard.type("2");
  await showsSizes(60, 24);
  await page.locator("tbody tr").click();
  await click("a", "Look inside");
  await showsSizes(8, 8, 8, 8, 7, 7, 7, 7);
  await page.evaluate(() => history.back());
  await showsSizes(60, 24);

  await click("button", "Export");
  await click("button", "CSV");
  const rows = await saved(folder);
  assert.deepEqual([rows.length, new Set(rows.map((row) => row.split(",")[1])).size], [84, 2]);
  assert.deepEqual(faults, []);
});
