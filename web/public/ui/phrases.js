// Where the server speaks of routes, flags and programs, or of a cut's parameters, what the page says.

/** @type {[RegExp, string][]} In order. The user's own text is out of their reach. */
export const PHRASES = [
  // Graphs, aliases and keys.
  [/^there is no graph .*; GET .*/, "there is no graph at this address; it may have been deleted"],
  [/; GET \/v1\/aliases .*/, "; a new one appears once its graph is ready"],
  [/; first point each alias .*/, "; each alias must first be moved or removed through the API"],
  [/; search for it with nodes\?q=/, "; search for it by name"],
  [/; ask again shortly, or add wait=SECONDS/, "; try again shortly"],
  [/^send a key, as in .*/, "this server needs a key"],
  [/\bncut hierarchy/, "hierarchy for “Lowest cut”"],
  [/\bmodularity hierarchy/, "hierarchy for “Communities”"],

  // What only those who run the server can change.
  [/raise the server's --max-body/, "have the server's limit raised"],
  [/raise the server's --space-quota/, "have the quota raised"],
  [/raise --memory/, "have the server's memory raised"],
  [/start one on this database with .*/, "whoever runs the server must start one, or make it room"],
  [/; to (allow that site|use another host name), start .*/, "; whoever runs it can allow others"],
  [/its log has this X-Request-Id/, "its log has the cause"],

  // Files.
  [/send it as the body, with curl .*/, "check how it was exported"],
  [/, and with curl send it by --data-binary, not -d/, ""],
  [/It has no line ends: if `curl -d`.*/, "It has no line ends; check how it was exported"],
  [/the Content-Type's charset /, "the encoding "],
  [/the field `nodes`; to say how .*/, "the table of nodes, which can also be added later"],
  [/send them again by PUT, or remove them by DELETE/, "drop their table on this page again"],
  [/; choose some with columns=NAME,NAME/, "; take some out of the file"],
  [/(the first row has .*; choose one) with id=COLUMN/, "$1 under “Column of nodes”"],
  [/\b(read it|cluster them) with kind=(points|distances)/, "$1 as $2"],
  [/, and for distances between two kinds of node two_mode=true/, ", or else use two_mode=true"],
  [/, where duplicates=max (takes|keeps) the (higher|highest)/, ", but the $2 can be kept instead"],
  [/, as in (delimiter|encoding|label)=[^\s,;.]+/, " with $1=NAME"],
  [/such as encoding=/, "such as "],
  [/ (and|or) add bad_edges=skip/, " $1 use bad_edges=skip"],
  [/does not apply to kind=edges/, "does not apply to a graph"],
  [/does not apply to kind=/, "does not apply to "],
  [/; ask for (a partition with include=|its edges|those of one cluster with within=).*/, ""],
  [/; give up to (\d+), or store a cluster/, "; go at most $1 deep, or store a cluster"],

  // Cuts.
  [/objective=modularity for communities/, "looking for “Communities”"],
  [/components=largest to cluster the largest (\(.*?\)) alone/, "clustering the largest alone $1"],
  [/\bconnected=true/, "“Keep each cluster connected”"],
  [/\bbalance=([\d.]*\d)/, "a “Balance” of $1"],
  [/^balance works by refining, .*/, "“Balance” works by refining; choose a “Refinement” for it"],
  [/\brefine=(\w+)/, "the “Refinement” $1"],
  [/(above|over) max_size=([\d.]*\d)/, "$1 the limit of $2"],
  [/\b(allow|Try|or) (m(?:in|ax)_size=)/g, "$1 clusters of $2"],
  [/\bmin_size=([\d.]*\d) and max_size=([\d.]*\d)/, "$1 to $2 nodes"],
  [/\bmin_size=([\d.]*\d)/g, "at least $1 nodes"],
  [/\bmax_size=([\d.]*\d)/g, "at most $1 nodes"],
  [/(at (?:least|most) 1 node)s/g, "$1"],
  [/to let auto keep/, "to keep"],
  [/ With min_k=1, auto answers one cluster\./, ""],
  [/try max_k=(\d+), raise min_k, .*/, "choose a “Range” up to $1"],
  [/ask for k=(\d+)/, "take k = $1"],
  [/leave out components\b/, "cluster all components"],
  [/leave out outliers$/, "turn off “Leave out outliers”"],
];
