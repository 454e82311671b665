// Keeps the labels that the view starts from in step with it.

import { apiUrl, asBlob, getJson, request } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { nameOf } from "../ui/format.js";
import { FROM_FILE } from "./address.js";
import { chooseGoal, goalOf, GOALS } from "./choices.js";
import { TITLE_TRAITS } from "./load-attributes.js";
import { goalOfLabels } from "./goal-of-labels.js";
import { CUT } from "./session.js";

/**
 * @import { Graph, Partition } from "../api/types.js"
 * @import { Goal } from "./choices.js"
 * @import { Labels, Session } from "./session.js"
 */

/** The other graph's clusters that can be told by their titles and sizes. */
const DESCRIBED = 2000;

/** @type {Map<string, Labels>} The last file of each place, for when the trail leads back there. */
const files = new Map();

/** @param {Session} session */
export function loadLabels(session) {
  session.watch(["start", "labels"], async ({ graph, around, within, start, labels }, signal) => {
    if (start !== FROM_FILE) return;
    const place = JSON.stringify([graph, around, within]);
    const known = labels ?? files.get(place);
    const detail = "this view starts from a file of labels, which an address cannot hold";
    if (!known) throw new Problem({ code: "no_labels", detail });
    if (known.isNew) adopt(session, await goalOfLabels(session, known, signal));
    files.set(place, known.isNew ? { ...known, isNew: false } : known);
    session.set({ labels: files.get(place) });
  });
  session.watch(["start", "k", ...CUT], async ({ start, k }, signal) => {
    if (start === null || start === FROM_FILE) return;
    session.set({ labels: null });
    /** @type {Graph} */
    const graph = await getJson(apiUrl(`/${start}`), signal);
    const [path, { cut }] = [`/${graph.id}/partitions/${k ?? "auto"}`, session];
    const table = apiUrl(path, { ...cut, include: "nodes,names,labels", format: "parquet" });
    /** @type {[Blob, Partition]} */
    const [file, earlier] = await Promise.all([
      request(table, { signal }, asBlob),
      getJson(
        apiUrl(path, { ...cut, include: "clusters,profile", top: DESCRIBED, traits: TITLE_TRAITS }),
        signal,
      ),
    ]);
    session.set({ labels: { file, options: {}, title: nameOf(graph), earlier } });
  });
}

/** @type {(session: Session, goal: Goal) => void} */
function adopt(session, goal) {
  if (goal === goalOf(session)) return;
  chooseGoal(session, goal);
  const text = `The page now looks for “${GOALS[goal].name}”, which is what these labels fit.`;
  session.set({ note: { text } });
}
