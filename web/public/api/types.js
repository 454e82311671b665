// The parts of openapi.yaml that the page reads.

/**
 * @typedef {{ parameter: string, value: string | null }} Remedy Without a value, the user must choose.
 * @typedef {{ code: string, message: string, remedies: Remedy[] }} Warning
 *
 * @typedef {"ncut" | "modularity"} Objective
 * @typedef {"none" | "nodes" | "multilevel" | "best"} Refine
 * @typedef {"all" | "largest"} Components
 *
 * @typedef {object} Input
 * @property {string} format
 * @property {string} encoding
 * @property {string} [compression]
 * @property {string} [member]
 * @property {string} [sheet]
 * @property {string} [delimiter]
 * @property {boolean} [header]
 * @property {string} [source]
 * @property {string} [target]
 * @property {string | null} weight
 * @property {boolean} directed
 * @property {boolean} [two_mode]
 * @property {[string, string, number][]} first_edges
 *
 * @typedef {object} Graph
 * @property {string} id
 * @property {string | null} name
 * @property {"queued" | "building" | "ready" | "failed"} status
 * @property {number} progress
 * @property {number} node_count
 * @property {number} edge_count
 * @property {number} self_loops
 * @property {number} components
 * @property {number} largest_component
 * @property {Input} input
 * @property {{ read_ms: number, build_ms: number | null }} timings
 * @property {Warning[]} warnings
 * @property {string | null} error
 * @property {string} created_at
 *
 * @typedef {{ graphs: Graph[], next: string | null }} Catalogue
 *
 * @typedef {object} Cluster
 * @property {number} id
 * @property {number} size
 * @property {number} volume
 * @property {number} cut
 * @property {number} association
 * @property {boolean} connected
 * @property {string[]} top_nodes
 * @property {string[]} [top_names]
 *
 * @typedef {{ from: number, to: number, weight: number }} Link
 *
 * @typedef {object} Partition
 * @property {number} k
 * @property {Objective} objective
 * @property {Refine} refine
 * @property {number} balance
 * @property {Components} components
 * @property {number} nassoc
 * @property {number} ncut
 * @property {number} modularity
 * @property {Cluster[]} clusters
 * @property {{ clusters: number, size: number }} [rest]
 * @property {Link[]} [links]
 * @property {(number | null)[]} [labels]
 * @property {Warning[]} warnings
 *
 * @typedef {{ from_k: number, from: number | null, to: number | null, size: number }} Flow
 * @typedef {{ partitions: Partition[], flows: Flow[] }} Partitions
 *
 * @typedef {Cluster & { members: string[], names?: string[], next: string | null }} Members
 *
 * @typedef {object} Match
 * @property {string} node
 * @property {string | null} name
 * @property {number} index
 * @property {number} degree
 * @property {{ cluster: number | null }[]} clusters
 *
 * @typedef {{ total: number, nodes: Match[] }} Matches
 *
 * @typedef {{ k: number, curvature: number }} Peak
 *
 * @typedef {object} Curve
 * @property {number[]} k
 * @property {number[]} nassoc
 * @property {number[]} [modularity]
 * @property {(number | null)[]} curvature
 * @property {Peak[]} peaks
 * @property {number} suggested_k
 *
 * @typedef {[left: number, right: number, gain: number, size: number]} Merge
 * @typedef {{ merges: Merge[] }} Dendrogram
 * @typedef {Dendrogram & { leaves: { size: number }[] }} Treetop
 *
 * @typedef {[u: number, v: number, weight: number]} Edge
 * @typedef {{ nodes: string[], names?: string[], edges: Edge[] }} Edges
 *
 * @typedef {Record<string, string | number | null | undefined>} Query Blanks are left out.
 */

export {};
