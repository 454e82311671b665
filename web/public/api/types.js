// The parts of openapi.yaml that the page reads.

/**
 * @typedef {{ parameter: string, value: string | null }} Remedy Without a value, the user must choose.
 * @typedef {Record<string, string>} Choice All the parameters of one way out.
 * @typedef {{ remedies: Remedy[], choices: Choice[] }} Advice
 * @typedef {Advice & { code: string, message: string }} Warning
 *
 * @typedef {"ncut" | "modularity"} Objective
 * @typedef {"none" | "nodes" | "multilevel" | "best"} Refine
 * @typedef {"all" | "largest"} Components
 *
 * @typedef {object} Input
 * @property {"edges" | "points" | "distances"} [kind]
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
 * @property {boolean} [transposed]
 * @property {[string, string, number][]} first_edges
 * @property {string} [id]
 * @property {string[]} [columns]
 * @property {string[]} [unused_columns]
 * @property {number} [dimensions]
 * @property {number} [neighbors]
 * @property {string} [metric]
 * @property {boolean} [standardize]
 *
 * @typedef {object} Figures
 * @property {number} node_count
 * @property {number} edge_count
 * @property {number} self_loops
 * @property {number} components
 * @property {number} largest_component
 *
 * @typedef {Figures & Entry} Graph
 *
 * @typedef {object} Entry
 * @property {string} id
 * @property {string | null} name
 * @property {"queued" | "building" | "ready" | "failed"} status
 * @property {number} progress
 * @property {Objective} default_objective
 * @property {{ graph: string, k: number, cluster: number } | null} [parent]
 * @property {string | null} [previous] The graph whose changes it is.
 * @property {Attributes} attributes
 * @property {Input} input
 * @property {{ read_ms: number, build_ms: number | null }} timings
 * @property {Warning[]} warnings
 * @property {string | null} error
 * @property {string} created_at
 * @property {string | null} expires_at
 *
 * @typedef {{ name: string, type: "category" | "number" | "text" }} Column
 * @typedef {{ matched: number, columns: Column[] }} Attributes
 * @typedef {string | number | null} Value That of one attribute of one node.
 *
 * @typedef {{ graphs: Graph[], next: string | null }} Catalogue
 *
 * @typedef {{ top_nodes: string[], top_names?: string[] }} Leaders Its nodes of highest degree.
 * @typedef {Leaders & { from: number | null, to: number, size: number }} Moves
 * @typedef {{ node: string, name?: string, from: string | null, to: string }} MovedNode By labels.
 *
 * @typedef {object} Trait A category or a word with its share, or the mean of a number.
 * @property {string} [column] Left out for a word in the names.
 * @property {string} [value]
 * @property {string} [word]
 * @property {number} [share]
 * @property {number} [mean]
 * @property {number} overall
 * @property {number} score
 *
 * @typedef {{ id: number, title: string | null, traits: Trait[], words: Trait[] }} ClusterProfile
 * @typedef {{ agreement: Record<string, number>, clusters: ClusterProfile[] }} Profile
 *
 * @typedef {object} Cluster
 * @property {number} id
 * @property {string} [label] The one that was given.
 * @property {"same" | "changed" | "new"} [change] After an update.
 * @property {number | null} [parent] Among levels.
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
 * @property {boolean} connected
 * @property {number} [moved]
 * @property {Moves[]} [moves]
 * @property {MovedNode[]} [moved_nodes]
 * @property {string[]} [gone]
 * @property {number} [outliers]
 * @property {number} nassoc
 * @property {number} ncut
 * @property {number} modularity
 * @property {Cluster[]} clusters
 * @property {{ clusters: number, size: number, volume: number }} [rest]
 * @property {Link[]} [links]
 * @property {Merge[]} [merges]
 * @property {(number | null)[]} [labels]
 * @property {(number | null)[]} [strength]
 * @property {Record<string, Value[]>} [attributes]
 * @property {Profile} [profile]
 * @property {Warning[]} warnings
 *
 * @typedef {{ from_k: number, from: number | null, to: number | null, size: number }} Flow
 * @typedef {{ from_k: number, to_k: number, ari: number, nested: number }} Agreement
 * @typedef {{ partitions: Partition[], flows: Flow[], agreement: Agreement[] }} Partitions
 *
 * @typedef {{ members: string[], names?: string[], weights: number[], next: string | null }} MemberPage
 * @typedef {Cluster & MemberPage & { links: Link[] }} Members
 *
 * @typedef {object} Match
 * @property {string} node
 * @property {string | null} name
 * @property {number} index
 * @property {number} degree
 * @property {{ cluster: number | null }[]} clusters
 * @property {Record<string, Value>} [attributes]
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
 * @property {(number | null)[]} [contrast]
 * @property {number[]} [separation]
 * @property {Peak[]} peaks
 * @property {number} suggested_k
 *
 * @typedef {[left: number, right: number, gain: number, size: number]} Merge
 * @typedef {{ merges: Merge[] }} Dendrogram
 * @typedef {Dendrogram & { leaves: { id?: number, size: number }[] }} Treetop Leaf i is cluster i
 *   unless it has an id.
 *
 * @typedef {[u: number, v: number, weight: number]} Edge
 * @typedef {{ nodes: string[], names?: string[], edges: Edge[] }} Edges
 * @typedef {{ ids: string[], points: number[][] }} Points
 *
 * @typedef {Record<string, string | number | boolean | null | undefined>} Query Blanks are left out.
 */

export {};
