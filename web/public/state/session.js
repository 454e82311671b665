// What the panels of one graph, or of one part of it, share.

import { apiUrl, getJson, request } from "../api/client.js";
import { clamp } from "../ui/maths.js";
import { ATTRIBUTE, STRENGTH } from "./address.js";
import { Store } from "./store.js";

/**
 * @import { Attributes, Figures, Graph, Match, Partition, Profile, Query, Value } from "../api/types.js"
 * @import { Colouring } from "../layout/colouring.js"
 * @import { Homes } from "../layout/homes.js"
 * @import { Picture, View } from "./address.js"
 * @import { Series } from "./load-curve.js"
 */

/**
 * @typedef {{ colours: Colouring, homes: () => Homes }} Look What clusters keep across k.
 * @typedef {Partition & Look & { query: Query }} Cut With the options that it was asked for with.
 * @typedef {{ text: string, action?: [label: string, run: (session: Session) => void] }} Note
 *
 * @typedef {object} Labels
 * @property {Blob} file
 * @property {Query} options How it is read.
 * @property {string} title
 * @property {boolean} [isNew] Whether the goal that they were made for is still to be found.
 * @property {Partition} [earlier] The partition that they are, if it is another graph's.
 *
 * @typedef {object} Loaded
 * @property {string} subject Names the options that the curve belongs to.
 * @property {Series | null} curve
 * @property {number | null} suggested The k of `auto`.
 * @property {number | null} clustered How many nodes are left without the outliers.
 * @property {number | null} formerK The k on show when a size limit was set.
 * @property {Labels | null} labels Those that the view starts from.
 * @property {Cut | null} partition The latest to arrive, which may be a preview.
 * @property {Cut | null} settled The same, once it is the one that the view asks for.
 * @property {Profile | null} profile That of `partition`, which may come later.
 * @property {Attributes} attributes
 * @property {number} revision How often this page has replaced those.
 * @property {Record<string, Value[]> | null} values Each node's attributes, once they are drawn.
 * @property {Match | null} match The view's node.
 * @property {number | null} hovered The cluster under the pointer.
 * @property {Note | null} note What the page has done by itself, until the user goes on.
 * @property {unknown} failure
 *
 * @typedef {View & Loaded} State
 *
 * @typedef {object} Place What is on show.
 * @property {Graph} graph The stored graph.
 * @property {Figures} figures Those of the part.
 * @property {string} title
 * @property {{ title: string, address: string }[]} crumbs The trail that leads to it.
 */

/** The parts of the view that, beside k, decide a partition. */
export const CUT = /** @type {const} */ ([
  "objective",
  "refine",
  "balance",
  "components",
  "outliers",
  "connected",
  "min_size",
  "max_size",
]);

/** What decides a partition that starts from labels, beside those. */
export const START = /** @type {const} */ (["start", "labels", "update"]);

/** The parts of the state that `Session.k` follows. */
export const K = /** @type {const} */ (["k", "suggested", "subject", "clustered"]);

/** Beyond these a drawing of each node is slow, and says little. */
const DRAWABLE = { nodes: 5000, edges: 100_000, points: 100_000, neighbours: 1_000_000 };

/** @type {Omit<Loaded, "attributes">} */
const NOTHING_LOADED = {
  subject: "",
  curve: null,
  suggested: null,
  clustered: null,
  formerK: null,
  labels: null,
  partition: null,
  settled: null,
  profile: null,
  revision: 0,
  values: null,
  match: null,
  hovered: null,
  note: null,
  failure: null,
};

/** @extends {Store<State>} */
export class Session extends Store {
  /**
   * @param {Place} place
   * @param {View & Partial<Loaded>} view
   * @param {AbortSignal} signal
   */
  constructor(place, view, signal) {
    const { attributes, default_objective } = place.graph;
    const objective = view.objective ?? default_objective;
    const outliers = view.outliers && isOfPoints(place.graph);
    super({ ...NOTHING_LOADED, attributes, ...view, objective, outliers }, signal);
    this.place = place;
    this.pictures = picturesOf(place);
  }

  /** The number of nodes to cluster. */
  get nodes() {
    const { largest_component, node_count } = this.place.figures;
    const { clustered, components } = this.state;
    return clustered ?? (components === "largest" ? largest_component : node_count);
  }

  /** The values of k that the size limits allow. If none does, the server will say why. */
  get range() {
    const { nodes, state } = this;
    const first = Math.ceil(nodes / (state.max_size ?? nodes));
    const last = Math.floor(nodes / (state.min_size ?? 1));
    return first <= last ? { first, last } : { first: 1, last: nodes };
  }

  /** That of the given labels, or the chosen one, or that of `auto`. Null until it is known. */
  get k() {
    const { k, suggested, start, partition } = this.state;
    if (start !== null) return partition?.k ?? null;
    const wanted = k ?? suggested;
    return wanted && this.allowed(wanted);
  }

  /** Those that the size limits allow. */
  get pins() {
    return this.state.pins.filter((pin) => pin === this.allowed(pin));
  }

  /** The options that choose a dendrogram, with null for the server's defaults. */
  get tree() {
    const { objective, components, outliers } = this.state;
    const scope = components === "all" ? null : components;
    return { objective, components: scope, outliers: outliers || null };
  }

  /** All options that the view asks for. */
  get cut() {
    const { refine, balance, connected, min_size, max_size } = this.state;
    return { ...this.tree, refine, balance: balance || null, connected, min_size, max_size };
  }

  /** Whether clusters are far from those of the objective's own dendrogram and curve. */
  get constrained() {
    const { balance, min_size, max_size, start } = this.state;
    return balance > 0 || (min_size ?? max_size ?? start) !== null;
  }

  /** The large picture that is on show. */
  get picture() {
    return this.pictures.find((name) => name === this.state.show) ?? this.pictures[0];
  }

  /** Whether some picture has a dot for each node. */
  get drawsNodes() {
    return this.pictures.length > 1;
  }

  /** The attribute that the pictures are coloured by. */
  get column() {
    const { attributes, colour } = this.state;
    return attributes.columns.find(
      ({ name, type }) => type !== "text" && colour === `${ATTRIBUTE}${name}`,
    );
  }

  /** Whether the large picture's colours tell something other than the clusters. */
  get isShaded() {
    return this.state.colour === STRENGTH || this.column !== undefined;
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

  /**
   * The nearest k in the range.
   * @param {number} k
   */
  allowed(k) {
    const { first, last } = this.range;
    return clamp(Math.round(k), first, last);
  }

  /** @param {number} k It is kept as it is chosen, also where the size limits put another on show. */
  chooseK(k) {
    this.set({ k: clamp(Math.round(k), 1, this.nodes), formerK: null });
  }

  /** @param {number | null} id Choosing it a second time lets it go. */
  toggleCluster(id) {
    this.set({ cluster: id === this.selected ? null : id, node: null });
  }

  /**
   * Equal for as long as a query with a profile would get the same answer.
   * @param {Query} query
   */
  keyOf(query) {
    return JSON.stringify([query, this.state.revision]);
  }

  /**
   * @param {string} path Below the graph's own.
   * @param {Query} query
   */
  url(path, query) {
    const { around, within } = this.state;
    // By its id, since an alias may move between two requests.
    return apiUrl(`/${this.place.graph.id}/${path}`, { ...query, around, within });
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

  /**
   * Where the view's partition is, or one cluster of it, and what must be posted there.
   * @param {{ k: number | string | null, cluster?: number }} which Given labels decide k.
   * @param {Query} query
   */
  locate({ k, cluster }, query) {
    const { labels, update } = this.state;
    const inner = cluster === undefined ? null : `clusters/${cluster}`;
    if (!labels) return { url: this.url(`partitions/${k}${inner ? `/${inner}` : ""}`, query) };
    return {
      url: this.url(inner ?? "partitions", { update: update || null, ...query, ...labels.options }),
      body: labels.file,
    };
  }
}

/**
 * Whether it started from given labels. The server does not keep such a cut, so no other request
 * can refer to it or to its clusters.
 * @param {Cut} cut
 */
export const isFromLabels = (cut) => cut.moves !== undefined;

/**
 * Fetches what a session has located.
 * @template T
 * @param {{ url: URL, body?: Blob }} located
 * @param {(response: Response) => Promise<T>} read
 * @param {AbortSignal} signal
 */
export const retrieve = ({ url, body }, read, signal) =>
  request(url, { method: body ? "POST" : "GET", body, signal }, read);

/**
 * Whether its edges join nearest neighbours.
 * @param {Graph} graph
 */
export const isOfPoints = ({ input }) => (input.kind ?? "edges") !== "edges";

/**
 * Whether its points can be drawn where they lie. A stored cluster has its parent's `input`, but no
 * coordinates.
 * @param {Graph} graph
 */
export const isFlat = ({ input, parent }) => input.dimensions === 2 && !parent;

/**
 * Those that can be drawn, the default first.
 * @param {Place} place
 */
function picturesOf({ graph, figures: { node_count, edge_count } }) {
  /** @type {Picture[]} */
  const pictures = [];
  const hasPlaces = isFlat(graph) || (isOfPoints(graph) && edge_count <= DRAWABLE.neighbours);
  if (hasPlaces && node_count <= DRAWABLE.points) pictures.push("points");
  if (node_count <= DRAWABLE.nodes && edge_count <= DRAWABLE.edges) pictures.push("graph");
  pictures.push("map");
  return pictures;
}
