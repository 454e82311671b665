// What the server says, as the page words it. Each message is provoked, so none can drift apart.

import assert from "node:assert/strict";
import { test } from "node:test";

import { sentence } from "../public/ui/messages.js";
import { choiceLabel } from "../public/ui/settings.js";
import { chooseFile, eventually, visit } from "./support/browser.js";
import { cliques, giantAndCrumb, lopsided } from "./support/graphs.js";
import { startServer } from "./support/server.js";

const API_WORDS = /\w=|\b[a-z]+_[a-z]+\b|\/v1|\b(GET|PUT|DELETE|curl|ncut|auto)\b|--\w/;
const PAIR = "source,target\na,b\n";

const server = await startServer();
const ring = await server.upload(cliques([5, 5, 5, 5]), "alias=held");
const [giant, parted] = [await server.upload(giantAndCrumb()), await server.upload(lopsided())];
const star = await server.upload(Array.from({ length: 60 }, (_, at) => `hub,n${at}\n`).join(""));

/** The refusal or the warnings that a request meets. */
async function said(path, body, method = body === undefined ? "GET" : "POST") {
  const answer = await (await fetch(`${server.url}/v1/graphs${path}`, { method, body })).json();
  return answer.detail ? [{ ...answer, message: answer.detail }] : answer.warnings;
}
const tried = (body, query = "") => [`?dry_run=true&${query}`, body];

/** @param {[request: [string, string?, string?], expected: RegExp][]} cases */
async function assertWorded(cases) {
  const wrong = [];
  for (const [request, expected] of cases) {
    const messages = await said(...request);
    const text = messages.map(sentence).join(" ");
    const labels = messages.flatMap(({ choices }) => choices.map(choiceLabel)).join(" ");
    const own = `${text} ${labels}`.replace(/"(\\.|[^"\\])*"|“.*?”|shift_jis/g, "");
    if (!expected.test(text) || API_WORDS.test(own) || sentence(text) !== text) wrong.push(text);
  }
  assert.deepEqual(wrong, []);
}

test("messages about files name the page's fields", () =>
  assertWorded([
    [tried(""), /^The file is empty; check how/],
    [tried("1 22 33 4"), /It has no line ends; check/],
    [tried(PAIR, "source=x"), /position from 1 to 2 as “Source column”\.$/],
    [tried(PAIR, "source=1&target=1"), /^Both “Source column” and “Target column” name/],
    [tried(PAIR, "sheet=x"), /read as CSV, where "x" chooses nothing; reset “Sheet”\.$/],
    [
      tried(PAIR, "metric=cosine"),
      /of “Nearness” does not apply to a graph; .* or read it as points/,
    ],
    [tried(PAIR, "encoding=x"), /give one such as utf-8, windows-1250/],
    [tried(PAIR, "kind=points&neighbors=x"), /^“Neighbours”: "x" is not/],
    [tried(`${PAIR}b,a\n`), /added up, but the highest can be kept instead\.$/],
    [tried("userId,movieId\n1,2\n2,3\n3,1\n"), /; keep two kinds of node apart, or take both/],
    [
      tried("x,y\n0.5,1.5\n2.5,0.1\n1.1,0.7\n"),
      /cluster them as points\. .* use “Source column” and “Target column”/,
    ],
    [tried(PAIR, "kind=distances"), /their column or attribute under “Weight or distance”\.$/],
    [
      tried("id,x\na,1\na,2\n", "kind=points&id=id"),
      /under “Column of ids”, or number the rows\.$/,
    ],
    [tried("graph { a -- b }", "kind=points"), /is DOT, which holds no points; read it as a graph/],
  ]));

test("messages about cuts, labels, attributes and graphs name the page's controls", () =>
  assertWorded([
    [
      [`/${ring}/partitions/2?max_size=5`],
      /^2 clusters of at most 5 nodes .*; allow clusters of at most 10 nodes, or take k = 4\.$/,
    ],
    [[`/${ring}/partitions/4?min_size=9`], /allow clusters of at least 5 nodes/],
    [
      [`/${ring}/partitions/2?min_size=9&max_size=3`],
      /^“At least” \(9\) must not exceed “At most” \(3\)/,
    ],
    [[`/${ring}/partitions/2?balance=0.5&refine=none`], /^“Balance” works by refining/],
    [[`/${ring}/partitions/2?balance=7`], /^“Balance”/],
    [[`/${ring}/partitions/2?outliers=true`], /turn off “Leave out outliers”\.$/],
    [[`/${giant}/partitions/2`], /Try looking for “Communities”, or a “Balance” of [\d.]+ for/],
    [[`/${parted}/partitions/2`], /Try clustering the largest alone \(85 of 87 nodes\)\./],
    [
      [`/${star}/partitions/auto?max_size=10&objective=modularity`],
      /Try clusters of at most \d+ nodes to keep/,
    ],
    [[`/${star}/partitions/3?min_size=15`], /Try “Keep each cluster connected”\./],
    [[`/${star}/partitions/3?min_size=15&connected=true`], /Try a looser “At least”\./],
    [[`/${ring}/partitions?id=x`, "node,team\nc0n0,a\n"], /choose one under “Column of nodes”\.$/],
    [
      [`/${ring}/partitions`, "node,a,b\nc0n0,x,y\nc1n0,y,x\n"],
      /choose one under “Column of labels”\.$/,
    ],
    [[`/${ring}/attributes`, "id,team\nc0n0,a\nc0n1,b,c,d\n", "PUT"], /or set “Separator”\.$/],
    [[`/${ring}/nodes/nobody`], /search for it by name\.$/],
    [[`/${ring}`, undefined, "DELETE"], /in use as @held; each alias must/],
    [["/0123456789abcdef"], /^There is no graph at this address/],
    [["/@absent"], /^There is no alias "absent"; a new one/],
  ]));

test("the user's own text stays as it is, however like the API's it looks", async (t) => {
  await assertWorded([
    [
      tried('source,target,weight\na,b,1\nb,c,"with min_size=3; ""use kind=points"""\n'),
      /"with min_size=3; \\"use kind=points\\"" is not a number/,
    ],
    [
      tried("source,target,max_size (kg); or less\na,b,1\nb,c,7\n"),
      /^The numbers in "max_size \(kg\); or less" were not used; take the weights from there\.$/,
    ],
  ]);
  assert.equal(
    choiceLabel({ label: "min_size", match: "name" }),
    "Take the labels from “min_size”, and match the nodes by name",
  );

  const page = await visit(t, server.url);
  await chooseFile(page, "odd.csv", "source,target,bad_edges (all)\na,b,1\nb,c,7\nc,a,2\n");
  await eventually(
    () => page.locator(".reading :is(.notice > p, .ways button)").allTextContents(),
    [
      'The numbers in "bad_edges (all)" were not used; take the weights from there.',
      "Use the numbers in “bad_edges (all)”",
    ],
  );
});
