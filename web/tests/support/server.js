// A throwaway `ganc serve` on loopback.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";

const BINARY = resolve(process.env.GANC_BINARY ?? "../target/release/ganc");

/** @type {(() => Promise<void>)[]} Servers outlive their tests' pages, which may still be loading. */
const stops = [];
after(async () => {
  for (const stop of stops.reverse()) await stop();
});

/**
 * @param {string[]} [flags]
 * @param {string} [folder] That of another server, to share its database.
 * @param {string} [listen] The address of one that has stopped, to take its place.
 */
export async function startServer(
  flags = [],
  folder = mkdtempSync(join(tmpdir(), "ganc-")),
  listen = "127.0.0.1:0",
) {
  const own = ["serve", "--listen", listen, "--database-url", "sqlite://ganc.db"];
  const child = spawn(BINARY, [...own, ...flags], { cwd: folder, env: {}, stdio: "pipe" });
  const ended = once(child, "exit");
  const kill = () => child.kill("SIGKILL") && ended;
  stops.push(async () => {
    await kill();
    rmSync(folder, { recursive: true, force: true });
  });

  let log = "";
  /** @type {string} */
  const url = await new Promise((found, failed) => {
    child.stderr.on("data", (chunk) => {
      log += chunk;
      const address = log.match(/listening on (http:\/\/127\.0\.0\.1:\d+)\D/);
      if (address) found(address[1]);
    });
    ended.then(() => failed(new Error(`the server ended: ${log}`)), failed);
  });

  /** @param {string} path What follows `/v1/graphs`. */
  const get = async (path) => (await fetch(`${url}/v1/graphs${path}`)).json();
  /**
   * @param {string} body
   * @param {string} [query]
   * @param {Record<string, string>} [headers]
   * @returns {Promise<string>} The graph's id, once it is ready.
   */
  async function upload(body, query = "name=test", headers = {}) {
    const answer = await fetch(`${url}/v1/graphs?${query}&wait=60`, {
      method: "POST",
      body,
      headers,
    });
    const graph = await answer.json();
    assert.equal(graph.status, "ready", graph.detail);
    return graph.id;
  }
  const revive = (others = flags) => startServer(others, folder, new URL(url).host);
  return { url, folder, get, upload, kill, revive };
}
