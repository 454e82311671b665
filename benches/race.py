"""Races the ganc server against other libraries, in turns, and prints Markdown tables."""

import argparse
import math
import os
import statistics
import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np

import days
import graphs
import groups
import leiden
import levels
import loads
import package
import peers
import points
import profiles
from peers import timed
from server import Server, serving

BINARY = Path(os.environ.get("GANC_BINARY", Path(__file__).parent.parent / "target/release/ganc"))
KS = (2, 8, 32, 128)
OBJECTIVES = {"Communities": "modularity", "Lowest cut": "ncut"}

Figures = dict[str, float]


def upload(server: Server, file: Path, objective: str = "ncut") -> tuple[str, Figures]:
    """The graph's path, and the milliseconds from the first byte to ready, with their parts."""
    body = file.read_bytes()
    seconds, path = timed(lambda: server.upload(body, f"default_objective={objective}&wait=600"))
    graph = server.request("GET", path)
    if graph["status"] != "ready":
        raise RuntimeError(f"the graph is {graph['status']}: {graph['error']}")
    sizes = {"nodes": graph["node_count"], "edges": graph["edge_count"], "peak": server.megabytes("VmHWM")}
    return path, {"upload": 1000 * seconds, **graph["timings"], **sizes}


def milliseconds(server: Server, path: str) -> float:
    return 1000 * timed(lambda: server.fetch("GET", path))[0]


def new_cuts(server: Server, graph: str, query: str) -> list[float]:
    return [milliseconds(server, f"{graph}/partitions/{k}?include=clusters&{query}") for k in KS]


def against_plm(file: Path, _: argparse.Namespace) -> Figures:
    """the build, the upload and a new cut, over NetworKit's PLM"""
    with serving(BINARY, f"--threads={peers.THREADS}") as server:
        graph, ours = upload(server, file)
        cut = statistics.median(new_cuts(server, graph, "refine=nodes"))
    read, plm = (1000 * seconds for seconds in peers.read_and_plm(file))
    return {
        "Build / PLM": ours["build_ms"] / plm,
        "Upload / (read + PLM)": ours["upload"] / (read + plm),
        "Cut / PLM": cut / plm,
    }


def against_gve(file: Path, options: argparse.Namespace) -> Figures:
    """the build of each hierarchy over one partition by GVE-Leiden"""
    builds = {}
    for title, objective in OBJECTIVES.items():
        with serving(BINARY, f"--threads={peers.THREADS}") as server:
            builds[title] = upload(server, file, objective)[1]["build_ms"]
    gve = 1000 * peers.gve_leiden(options.binary, file)
    return {f"{title} / GVE-Leiden": build / gve for title, build in builds.items()}


def against_others(file: Path, options: argparse.Namespace) -> Figures:
    """the build over igraph's Leiden and scikit-network's Paris"""
    with serving(BINARY, f"--threads={peers.THREADS}") as server:
        build = upload(server, file)[1]["build_ms"] / 1000
    figures: Figures = {}
    for name, prepare in (("Leiden", peers.leiden), ("Paris", peers.paris)):
        seconds = peers.within(options.limit, prepare, file) or math.nan
        figures[f"Build / {name}"] = build / seconds
    return figures


def communities(file: Path, _: argparse.Namespace) -> Figures:
    """the modularity of objective=modularity over igraph's Leiden's, and the share of ids kept from k to k + 1"""
    graph = leiden.Graph(np.loadtxt(file, ndmin=2))
    theirs = graph.leiden()
    with serving(BINARY) as server:
        path = upload(server, file)[0]

        def labels(k: int | str, query: str = "objective=modularity") -> graphs.Array:
            partition = server.request("GET", f"{path}/partitions/{k}?include=nodes,labels&{query}")
            return np.array(partition["labels"])[np.argsort(np.array(partition["nodes"], dtype=np.int64))]

        def ids_kept(query: str) -> float:
            return float(np.mean([labels(k, query) == labels(k + 1, query) for k in (4, 8, 16, 32)]))

        auto, best = labels("auto"), labels("auto", "objective=modularity&refine=best")
        return {
            "k": int(auto.max()) + 1,
            "Modularity": graph.modularity(auto),
            "`auto` / Leiden": graph.modularity(auto) / theirs.own,
            "`best` / Leiden": graph.modularity(best) / theirs.own,
            "k = 8 / Leiden": graph.modularity(labels(8)) / theirs.eight,
            "Fine / Leiden": graph.modularity(labels(theirs.fine_k), leiden.FINE_RESOLUTION) / theirs.fine,
            "Ids kept / all": ids_kept("objective=modularity"),
            "With `balance`": ids_kept("balance=0.25&refine=multilevel"),
        }


def community_speed(file: Path, _: argparse.Namespace) -> Figures:
    """from a file to its communities, the build within that, and new cuts, over NetworKit's PLM"""
    with serving(BINARY, f"--threads={peers.THREADS}") as server:
        graph, ours = upload(server, file, "modularity")
        wait = ours["upload"] + milliseconds(server, f"{graph}/partitions/auto?include=clusters")
        cut = statistics.median(new_cuts(server, graph, "refine=nodes"))
    read, plm = (1000 * seconds for seconds in peers.read_and_plm(file))
    return {
        "From the file / (read + PLM)": wait / (read + plm),
        "Build / PLM": ours["build_ms"] / plm,
        "Cut / PLM": cut / plm,
        "Peak, MB": ours["peak"],
    }


def nested_levels(file: Path, _: argparse.Namespace) -> Figures:
    """levels down to 100 nodes over graspologic's hierarchical Leiden, and nested cuts over separate ones"""
    return levels.against_leiden(BINARY, file)


def updates(file: Path, options: argparse.Namespace) -> Figures:
    """how clusters last through daily updates, and how they then compare with a new cut"""
    return days.run(BINARY, file, options.days, options.removals, options.request)


def refinements(file: Path, _: argparse.Namespace) -> Figures:
    """the slower refinements over PLM, as the median of k = 2, 8, 32 and 128"""
    modes = ("refine=multilevel", "refine=best", "refine=multilevel&balance=0.25", "refine=best&balance=0.25")
    with serving(BINARY, f"--threads={peers.THREADS}") as server:
        graph = upload(server, file)[0]
        times = {mode: statistics.median(new_cuts(server, graph, mode)) for mode in modes}
    plm = 1000 * peers.read_and_plm(file)[1]
    return {f"`{mode.removeprefix('refine=')}`": time / plm for mode, time in times.items()}


def constraints(file: Path, _: argparse.Namespace) -> Figures:
    """constrained cuts into 8 over the same cut without the constraint, and a capped `auto` over PLM"""
    with serving(BINARY, f"--threads={peers.THREADS}") as server:
        graph, ours = upload(server, file)
        mean = ours["nodes"] / 8
        even = f"min_size={int(0.97 * mean)}&max_size={int(1.03 * mean)}"
        labels = server.fetch("GET", f"{graph}/partitions/9?objective=modularity&format=csv")

        def cut(query: str, k: int | str = 8) -> float:
            return milliseconds(server, f"{graph}/partitions/{k}?include=clusters&{query}")

        cut("refine=none")
        lowest, found = cut("refine=nodes"), cut("objective=modularity")
        given = f"{graph}/partitions?include=clusters&objective=modularity"
        figures = {
            "`connected`": cut("connected=true") / lowest,
            "`min_size=5`": cut("min_size=5") / lowest,
            "Even, `nodes`": cut(f"objective=modularity&{even}") / found,
            "Even, `best`": cut(f"refine=best&{even}") / cut("refine=best"),
        }
        capped = cut("objective=modularity&max_size=100", "auto")
        from_labels = 1000 * timed(lambda: server.fetch("POST", given, labels))[0]
    plm = 1000 * peers.read_and_plm(file)[1]
    return figures | {"Capped / PLM": capped / plm, "From labels / PLM": from_labels / plm}


def shards(file: Path, _: argparse.Namespace) -> Figures:
    """the cut of shards within 3% of the mean load, over METIS's with the same loads"""
    return loads.against_metis(BINARY, file)


def profile_speed(file: Path, _: argparse.Namespace) -> Figures:
    """a profile by ten attributes over a new cut, and what it takes to store and index them"""
    return profiles.against_cuts(BINARY, file)


def phases(file: Path, options: argparse.Namespace) -> Figures:
    """where an upload's time goes, and the time to load and to send"""
    with tempfile.TemporaryDirectory() as folder:
        flags = ("--threads=2", f"--database-url=sqlite://{folder}/ganc.db")
        with serving(BINARY, *flags) as server:
            graph, ours = upload(server, file, options.objective)
        with serving(BINARY, *flags) as server:
            load = milliseconds(server, f"{graph}/partitions/2?include=clusters&refine=none")
            labels = milliseconds(server, f"{graph}/partitions/2?refine=none")
    read, build, load, labels = (
        100 * time / ours["upload"] for time in (ours["read_ms"], ours["build_ms"], load, labels)
    )
    shares = {"Read": read, "Build": build, "Store": 100 - read - build, "Load": load, "All labels": labels}
    return {f"{name}, %": round(share) for name, share in shares.items()}


def steps(file: Path, options: argparse.Namespace) -> Figures:
    """each step's share of a build on two threads, and what the second thread gains"""
    with serving(BINARY, "--threads=1") as server:
        one = upload(server, file, options.objective)[1]["build_ms"]
    with serving(BINARY, "--threads=2") as server:
        two = upload(server, file, options.objective)[1]["build_ms"]
        times = server.steps()
    shares = {f"{step}, %": round(100 * time / sum(times.values())) for step, time in times.items()}
    return {**shares, "1 thread / 2": one / two}


def lifetime(file: Path, _: argparse.Namespace) -> Figures:
    """the time per edge and the memory of an upload, both hierarchies, cuts and a restart"""
    with tempfile.TemporaryDirectory() as folder:
        flags = (f"--threads={peers.THREADS}", "--max-body=4GiB", f"--database-url=sqlite://{folder}/ganc.db")
        with serving(BINARY, *flags) as server, server.reserved() as reserved:
            graph, ours = upload(server, file, "modularity")
            times = {"Upload": ours["upload"], "Communities": ours["build_ms"]}
            times["Their cuts"] = statistics.median(new_cuts(server, graph, "refine=nodes"))
            times["Lowest cut"] = milliseconds(server, f"{graph}/curve?objective=ncut")
            times["Its cuts"] = statistics.median(new_cuts(server, graph, "objective=ncut"))
            cuts = [f"{graph}/partitions/8?objective={name}&format=csv" for name in OBJECTIVES.values()]
            before, peak = [server.fetch("GET", cut) for cut in cuts], server.megabytes("VmHWM")
        with serving(BINARY, *flags) as server:
            times["Restart"] = milliseconds(server, f"{graph}/partitions/2?include=clusters&refine=none")
            if before != [server.fetch("GET", cut) for cut in cuts]:
                raise RuntimeError("the labels differ after a restart")
    per_edge = {f"{name}, ns": 1e6 * time / ours["edges"] for name, time in times.items()}
    return {"Edges": ours["edges"], **per_edge, "Peak, MB": peak, "Reserved, MB": max(reserved)}


def planted_k(trials: int) -> Iterable[tuple[str, Figures]]:
    with serving(BINARY) as server:
        for mixing in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.9):
            hits, warned = {"none": 0, "nodes": 0}, 0
            for seed in range(trials):
                edges, planted = graphs.lfr(1000, (25, 30), (20, 50), mixing, seed)
                graph, k = server.upload(edges.simple().as_text()), len(np.unique(planted))
                for refine in hits:
                    hits[refine] += server.request("GET", f"{graph}/curve?refine={refine}")["peaks"][0]["k"] == k
                warnings = server.request("GET", f"{graph}/partitions/auto?include=")["warnings"]
                warned += any(warning["code"] == "no_structure" for warning in warnings)
            counts = {f"`refine={refine}`": count for refine, count in hits.items()} | {"`no_structure`": warned}
            yield str(mixing), {f"{name}, %": round(100 * count / trials) for name, count in counts.items()}


def python_package(file: Path, _: argparse.Namespace) -> Figures:
    """ganc.cluster on a SciPy matrix and on a frame, over igraph's Leiden with its conversion"""
    return package.against_leiden(file)


RACES: dict[str, Callable[[Path, argparse.Namespace], Figures]] = {
    "plm": against_plm,
    "gve": against_gve,
    "peers": against_others,
    "communities": communities,
    "community-speed": community_speed,
    "python": python_package,
    "levels": nested_levels,
    "days": updates,
    "refine": refinements,
    "constraints": constraints,
    "loads": shards,
    "profiles": profile_speed,
    "phases": phases,
    "steps": steps,
    "lifetime": lifetime,
}


def races(options: argparse.Namespace) -> Iterable[tuple[str, Figures]]:
    """Each graph's medians, and at the end the geometric means of the ratios."""
    rows = []
    for name in options.graphs or graphs.SHAPES:
        with tempfile.NamedTemporaryFile() as file:
            title, edges = graphs.load(name)
            Path(file.name).write_bytes(edges.as_text())
            del edges
            race = partial(RACES[options.race], Path(file.name), options)
            rounds = [race() for _ in range(options.rounds)]
        rows.append({column: statistics.median(figures[column] for figures in rounds) for column in rounds[0]})
        yield title, rows[-1]
    if len(rows) > 1 and options.race not in ("phases", "lifetime"):
        ratios = [column for column in rows[0] if "/" in column or "`" in column]
        positive = [column for column in ratios if not any(row[column] <= 0 for row in rows)]
        yield "Geometric mean", {column: statistics.geometric_mean(row[column] for row in rows) for column in positive}


def print_table(heading: str, rows: Iterable[tuple[str, Figures]], precise: bool = False) -> None:
    def cell(value: float | None) -> str:
        if value is None or math.isnan(value):
            return "" if value is None else "–"
        if value >= 10 or isinstance(value, int):
            return f"{value:,.0f}"
        return f"{value:.3f}" if precise or value < 0.1 else f"{value:.2f}"

    columns: list[str] = []
    for title, figures in rows:
        if not columns:
            columns = list(figures)
            print(f"| {' | '.join([heading, *columns])} |\n|---|{'--:|' * len(columns)}")
        print(f"| {' | '.join([title, *(cell(figures.get(column)) for column in columns)])} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser("benches/race", description=__doc__)
    commands = parser.add_subparsers(dest="race", required=True)
    for name, race in RACES.items():
        command = commands.add_parser(name, help=race.__doc__)
        if name == "gve":
            command.add_argument("--binary", type=Path, required=True, help="GVE-Leiden, built for two threads")
        shapes = ", ".join(graphs.SHAPES)
        command.add_argument("graphs", nargs="*", help=f"edge lists, or SHAPE[:MILLION_EDGES] (default: {shapes})")
        command.add_argument("--rounds", type=int, default=3, help="runs to take the median of (default: %(default)s)")
        if name == "days":
            command.set_defaults(rounds=1)
            command.add_argument("--days", type=int, default=10, help="the number of updates (default: 10)")
            command.add_argument("--removals", action="store_true", help="also remove nodes and edges each day")
            command.add_argument("--request", default="partitions/auto", help="such as levels?max_size=100")
        if name in ("phases", "steps"):
            command.add_argument("--objective", choices=OBJECTIVES.values(), default="ncut")
        if name == "lifetime":
            command.set_defaults(rounds=1)
        if name == "peers":
            command.add_argument("--limit", type=float, default=60, help="seconds for each peer (default: 60)")
    order = commands.add_parser("order", help="how often the planted k of LFR graphs is found, or no structure")
    order.add_argument("--trials", type=int, default=100, help="graphs for each mixing (default: 100)")
    scale = commands.add_parser("scale", help=levels.scales.__doc__)
    scale.add_argument("--trials", type=int, default=5, help="graphs for each mixing (default: 5)")
    search = commands.add_parser("points", help=points.__doc__)
    search.add_argument("cases", nargs="*", help=f"SHAPE:DIMENSIONS:POINTS (default: {', '.join(points.CASES)})")
    search.add_argument("--rounds", type=int, default=3, help="runs to take the median of (default: 3)")
    commands.add_parser("groups", help=groups.__doc__)
    commands.add_parser("assign", help=points.requests.__doc__)
    options = parser.parse_args()
    if options.race == "order":
        print_table("Mixing", planted_k(options.trials))
    elif options.race == "scale":
        print_table("Mixing", levels.scales(BINARY, options.trials), precise=True)
    elif options.race == "groups":
        print_table("Points", groups.races(BINARY))
    elif options.race == "assign":
        print_table("Points", points.requests(BINARY))
    elif options.race == "points":
        print_table("Points", points.races(BINARY, options.cases, options.rounds), precise=True)
    else:
        print_table("Graph", races(options), precise=options.race in ("communities", "levels", "days"))


if __name__ == "__main__":
    main()
