// What the panels of one graph share.

import { apiUrl, getJson } from "../api/client.js";
import { clamp } from "../ui/maths.js";
import { Store } from "./store.js";

/**
 * @import { Curve, Graph, Match, Objective, Partition, Query, Refine } from "../api/types.js"
 * @import { View } from "./address.js"
 */

/**
 * @typedef {object} Loaded
 * @property {Curve | null} curve From k = 1.
 * @property {Partition | null} partition The latest to arrive, which may be a preview.
 * @property {Partition | null} settled The same, once it is the one that the view asks for.
 * @property {Match | null} match The view's node.
 * @property {number | null} hovered The cluster under the pointer.
 *
 * @typedef {View & Loaded} State
 */

/** The parts of the view that, beside k, decide a partition. */
export const CUT = /** @type {const} */ (["objective", "refine", "balance", "components"]);

/** Beyond these a drawing of the graph itself is slow, and says little. */
const DRAWABLE = { nodes: 5000, edges: 100_000 };

/** @extends {Store<State>} */
export class Session extends Store {
  /**
   * @param {Graph} graph
   * @param {View} view
   * @param {AbortSignal} signal
   */
  constructor(graph, view, signal) {
    super(
      { ...view, curve: null, partition: null, settled: null, match: null, hovered: null },
      signal,
    );
    this.graph = graph;
    this.drawable = graph.node_count <= DRAWABLE.nodes && graph.edge_count <= DRAWABLE.edges;
  }

  /** The number of nodes to cluster, which is also the highest k. */
  get nodes() {
    const { largest_component, node_count } = this.graph;
    return this.state.components === "largest" ? largest_component : node_count;
  }

  /** The chosen k, or else that of `auto`. Null until the curve tells. */
  get k() {
    const { k, curve } = this.state;
    const wanted = k ?? curve?.suggested_k ?? null;
    return wanted && Math.min(wanted, this.nodes);
  }

  get pins() {
    return this.state.pins.filter((pin) => pin <= this.nodes);
  }

  /** The options that the view asks for. A partition tells what the server made of the nulls. */
  get cut() {
    const { objective, refine, balance, components } = this.state;
    return { objective, refine, balance, components };
  }

  /** The chosen cluster, if the partition on show has it. */
  get selected() {
    return this.#ifShown(this.state.cluster);
  }

  /** The cluster that charts bring to the front. */
  get emphasised() {
    return this.#ifShown(this.state.hovered) ?? this.selected;
  }

  /** @param {number | null} id */
  #ifShown(id) {
    return id !== null && id < (this.state.partition?.k ?? 0) ? id : null;
  }

  /** @param {number} k */
  chooseK(k) {
    this.set({ k: clamp(Math.round(k), 1, this.nodes) });
  }

  /** @param {Refine} refine Balance works by refining, so `none` turns it off. */
  chooseRefine(refine) {
    this.set({ refine, balance: refine === "none" ? 0 : this.state.balance });
  }

  /** @param {number} balance */
  chooseBalance(balance) {
    this.set({ balance, refine: this.state.refine === "none" ? null : this.state.refine });
  }

  /**
   * The other dendrogram has its own curve and ids, so what was chosen in this one is let go.
   * @param {Objective} objective
   */
  chooseObjective(objective) {
    this.set({ objective, k: null, curve: null, cluster: null });
  }

  /**
   * Likewise for the other scope.
   * @param {View["components"]} components
   */
  chooseComponents(components) {
    this.set({ components, k: null, curve: null, cluster: null });
  }

  /** @param {number | null} id Choosing it a second time lets it go. */
  toggleCluster(id) {
    this.set({ cluster: id === this.selected ? null : id, node: null });
  }

  /**
   * @param {string} path Below the graph's own.
   * @param {Query} query
   */
  url(path, query) {
    return apiUrl(`/${this.graph.id}/${path}`, query);
  }

  /**
   * @template T
   * @param {string} path
   * @param {Query} query
   * @param {AbortSignal} signal
   * @returns {Promise<T>}
   */
  get(path, query, signal) {
    return getJson(this.url(path, query), signal);
  }
}

/**
 * The options that gave a partition.
 * @param {Partition} partition
 */
export const cutOf = ({ objective, refine, balance, components }) => ({
  objective,
  refine,
  balance,
  components,
});
