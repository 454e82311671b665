// Keeps the labels that the view starts from in step with it.

import { apiUrl, asBlob, getJson, request } from "../api/client.js";
import { Problem } from "../api/problem.js";
import { nameOf } from "../ui/format.js";
import { FROM_FILE } from "./address.js";

/** @param {import("./session.js").Session} session */
export function loadLabels(session) {
  session.watch(["start", "labels"], ({ start, labels }) => {
    const detail = "this view starts from a file of labels, which an address cannot hold";
    if (start === FROM_FILE && !labels) throw new Problem({ code: "no_labels", detail });
  });
  session.watch(["start", "k", "objective", "balance"], async ({ start, k }, signal) => {
    if (start === null || start === FROM_FILE) return;
    session.set({ labels: null });
    const { objective, balance } = session.cut;
    const query = { objective, balance, include: "nodes,names,labels", format: "parquet" };
    const [graph, file] = await Promise.all([
      getJson(apiUrl(`/${start}`), signal),
      request(apiUrl(`/${start}/partitions/${k ?? "auto"}`, query), { signal }, asBlob),
    ]);
    session.set({ labels: { file, options: {}, title: `the partition of ${nameOf(graph)}` } });
  });
}
