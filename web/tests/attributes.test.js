// What the clusters are: their titles and traits, colours by a column, and the k that fits one.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  choose,
  drawing,
  eventually,
  explore,
  findNode,
  pickFile,
  press,
  settled,
  visit,
} from "./support/browser.js";
import { dropFiles } from "./support/files.js";
import { cliques, planted } from "./support/graphs.js";

const TEAMS = ["Legal", "Sales", "<b>Design</b>", "Support", "Finance", "Hiring"];
const SIZES = [30, 28, 26, 24, 22, 20];
const EDGES = planted(SIZES, [0.5, 0.004]);
const STAFF = `who,team,age\n${SIZES.flatMap((length, g) =>
  Array.from(
    { length },
    (_, n) => `g${g}n${n},${TEAMS[g]},${(g === 0 ? 58 : 30) + (n % 7) + n / 100}\n`,
  ),
).join("")}`;

const colourBy = (page, name) =>
  page.getByLabel("Colour by").selectOption({ label: `Colour by ${name}` });
const describe = (server, id, body) =>
  fetch(`${server.url}/v1/graphs/${id}/attributes`, { method: "PUT", body });

test("a dropped table titles the clusters everywhere, and a click shows a profile", async (t) => {
  const { page, server, id } = await explore(t, EDGES, "&k=6", { expected: /status of 422/ });
  await dropFiles(page, { "staff.csv": STAFF });
  await assertAccessible(page);
  await press(page, /^Attributes A row/);
  await page.getByRole("combobox", { name: "Column of nodes" }).selectOption("age");
  await press(page, "Add");
  await page.getByRole("dialog").getByRole("alert").waitFor();
  await page.getByRole("combobox", { name: "Column of nodes" }).selectOption("who");
  await press(page, "Add");
  await page.getByText("“staff.csv” has given 2 attributes to 150 of 150 nodes.").waitFor();

  const { clusters } = await server.get(`/${id}/partitions/6/profile`);
  const titles = clusters.sort((a, b) => b.size - a.size).map(({ title }) => title);
  assert.ok(titles.every((title, at) => title.includes(TEAMS[at])));
  await eventually(() => page.locator(".table .leaders strong").allTextContents(), titles);
  assert.ok((await drawing(page, "graph")).texts.includes(titles[1]));
  await choose(page, "Map");
  await page.locator(".map .disc", { hasText: "Sales" }).waitFor();
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await page.locator(".block", { hasText: "Sales" }).first().waitFor();
  assert.equal(await page.locator("main b").count(), 0);

  await page.locator(".table tbody tr").first().click();
  const traits = () => page.locator(".traits tbody tr").allTextContents();
  await eventually(
    async () => (await traits()).join(" | "),
    /team: Legal100%20.0%.*age: high60.98/,
  );
  await findNode(page, "g1n0");
  assert.equal(await page.locator(".node-details dl").textContent(), "teamSalesage30");
  await assertAccessible(page);

  await press(page, "Attributes");
  await press(page, "Choose a table…");
  await page.getByText("It replaces the 2 attributes").waitFor();
  await pickFile(page, "new.csv", STAFF.replaceAll("Sales", "Trade"));
  await press(page, "Replace");
  await page.locator(".map .disc", { hasText: "Trade" }).waitFor();
  await page.locator(".flows").scrollIntoViewIfNeeded();
  await page.locator(".block", { hasText: "Trade" }).first().waitFor();
});

test("a column colours the nodes, and leads to the k at which it agrees best", async (t) => {
  const { page, server, id } = await explore(t, EDGES, "&k=2");
  await describe(server, id, STAFF);
  await page.reload();
  await press(page, "Attributes");
  await press(page, "Show k = 6, coloured by team");
  await settled(page, 6);
  assert.equal(await page.locator(".attributes tbody tr").textContent(), "team1.001.00k = 6");
  await assertAccessible(page);
  await eventually(() => page.url(), /&k=6&objective=ncut&colour=attribute.team&open=attributes$/);

  const shared = await visit(t, page.url().replace("k=6", "k=2"));
  await settled(shared, 2);
  const counts = ({ dots }) =>
    [...new Set(dots.map(({ fill }) => fill))].map(
      (one) => dots.filter(({ fill }) => fill === one).length,
    );
  const byTeam = await drawing(shared, "graph");
  assert.deepEqual(
    counts(byTeam).sort((a, b) => b - a),
    SIZES,
  );
  assert.deepEqual(byTeam.texts.slice(-7, -4), ["team:", "Legal", "Sales"]);
  await colourBy(shared, "age");
  await shared.locator(".colour-key", { hasText: "age:" }).waitFor();
  const { dots } = await drawing(shared, "graph");
  const isWarm = ({ fill }) => fill.slice(1, 3) > fill.slice(5);
  assert.equal(dots.filter(isWarm).length, SIZES[0]);
});

test("on a large graph the titles follow the cut, and the map takes a column's colours", async (t) => {
  const lengths = Array(260).fill(20);
  const { page, server, id } = await explore(t, cliques(lengths), "&k=4");
  const { nodes, labels } = await server.get(`/${id}/partitions/4`);
  const rows = nodes.map((node, at) => `${node},${labels[at] === 0 ? "north" : "south"}\n`);
  await describe(server, id, `id,side\n${rows.join("")}`);
  await page.reload();
  await page.locator(".table strong", { hasText: "north" }).waitFor();
  await colourBy(page, "side");
  const fills = () =>
    page
      .locator(".map .disc circle")
      .evaluateAll((all) => all.map((one) => getComputedStyle(one).fill));
  await eventually(
    async () => (await fills()).map((fill, _, all) => all.indexOf(fill)),
    [0, 1, 1, 1],
  );
  assert.equal(await page.locator(".map .colour-key").textContent(), "side:southnorth");
});
