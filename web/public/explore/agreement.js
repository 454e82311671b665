// The graph's attributes, and the k at which each agrees best with the clusters.

import { drawAgreement } from "../charts/agreement-lines.js";
import { legend } from "../charts/legend.js";
import { snapshotOf } from "../charts/snapshot.js";
import { ATTRIBUTE } from "../state/address.js";
import { previewOf } from "../state/load-partition.js";
import { CUT, K } from "../state/session.js";
import { MOST_LINES, sweepAgreement } from "../state/sweep-agreement.js";
import { button, card } from "../ui/controls.js";
import { fill, h, measure, pointIn, svg } from "../ui/dom.js";
import { count, shorten, whole } from "../ui/format.js";
import { askForAttributes } from "./add-attributes.js";
import { freshness } from "./failures.js";

/**
 * @import { Session } from "../state/session.js"
 * @import { Sweep } from "../state/sweep-agreement.js"
 */

/** An agreement below this is too faint for its best k to mean anything. */
const FAINT = 0.02;

/** @param {Session} session */
export function attributesCard(session) {
  const chart = svg("svg", { role: "img", "aria-label": "The agreement of each attribute by k" });
  const [frame, rows, summary] = [h("div", { class: "frame" }, chart), h("tbody"), h("p")];
  const headings = ["Attribute", "Now", "At best", "Where"].map((text) => h("th", {}, text));
  const table = h("table", {}, h("thead", {}, h("tr", {}, ...headings)), rows);
  const caption = legend(session, "agreement", () => snapshotOf(chart));
  const results = h("div", { class: "results" }, frame, table, caption.element);
  const size = measure(frame, () => draw());
  /** @type {{ subject: string, sweep: Sweep | null, isDone: boolean }} */
  let search = { subject: "", sweep: null, isDone: false };
  /** @type {((x: number) => number) | null} */
  let kAt = null;
  const isWanted = () => session.state.open.includes("attributes") && hasCategories(session);
  const { mark, update } = freshness(session, frame, ["open"], () => search.isDone || !isWanted());

  session.watch(["open", "attributes", "max_k", "clustered", ...CUT], async (state, signal) => {
    const subject = session.keyOf({ ...session.cut, max_k: state.max_k });
    if (search.isDone && subject === search.subject) return;
    search = { subject, sweep: null, isDone: false };
    draw();
    if (!isWanted() || (state.outliers && state.clustered === null)) return;
    for await (const sweep of sweepAgreement(session, signal)) {
      search.sweep = sweep;
      draw();
    }
    search.isDone = true;
    draw();
  });

  const draw = session.watch([...K, "colour", "profile", "start"], ({ profile, start }) => {
    update();
    results.hidden = !hasCategories(session);
    summary.textContent = describe(session);
    const { sweep, isDone } = search;
    const lines = sweep?.lines.slice(0, MOST_LINES) ?? [];
    const now = new Map(Object.entries(profile?.agreement ?? {}));
    const entries = lines.map(({ column, values, best }) => {
      const k = sweep?.k[best] ?? 1;
      const show = () => session.set({ k, formerK: null, colour: `${ATTRIBUTE}${column}` });
      const props = { "aria-label": `Show k = ${k}, coloured by ${column}`, "data-key": column };
      const place = start === null ? button(`k = ${whole(k)}`, show, props) : `k = ${whole(k)}`;
      const cells = [
        shorten(column, 30),
        spell(now.get(column)),
        spell(values[best]),
        isDone ? (values[best] < FAINT ? "nowhere" : place) : "…",
      ];
      return h("tr", {}, ...cells.map((cell) => h("td", {}, cell)));
    });
    fill(rows, ...entries);
    caption.explain(meaning(session, sweep));
    if (!sweep || size.width === 0) return fill(chart);
    const line = lines.find(({ column }) => column === session.column?.name) ?? lines[0];
    const marked = { k: session.k, column: line?.column };
    return (kAt = drawAgreement(chart, { ...sweep, lines }, marked, size));
  });
  chart.addEventListener("click", (event) => {
    if (kAt && session.state.start === null) session.chooseK(kAt(pointIn(event, chart).x));
  });
  const add = button("Choose a table…", () => askForAttributes(session));
  return card("attributes", "Attributes", [mark, add], summary, results);
}

/** @param {number} [agreement] Chance may leave it a little below 0. */
const spell = (agreement) => (agreement === undefined ? "" : Math.max(0, agreement).toFixed(2));

/** @param {Session} session */
const hasCategories = ({ state }) =>
  state.attributes.columns.some(({ type }) => type === "category");

/** @param {Session} session */
function describe(session) {
  const { columns, matched } = session.state.attributes;
  if (columns.length === 0)
    return "The nodes have no attributes yet. Drop a table with a row for each, and every cluster is titled by what sets it apart.";
  const names = shorten(columns.map(({ name }) => name).join(", "), 200);
  const have = `${count(matched, "node")} ${matched === 1 ? "has" : "have"} attributes: ${names}.`;
  return hasCategories(session) ? have : `${have} None is a category to compare with the clusters.`;
}

/** @type {(session: Session, sweep: Sweep | null) => string} */
function meaning(session, sweep) {
  const others = (sweep?.lines.length ?? 0) - MOST_LINES;
  return [
    "Agreement is the adjusted mutual information: 1 if the clusters are an attribute's groups, and 0 by chance.",
    sweep &&
      `${previewOf(session) === session.cut.refine ? "Cuts" : "Quick cuts"} were scored at ${whole(sweep.k.length)} values of k.`,
    others > 0 && `Not drawn: ${count(others, "weaker attribute")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
