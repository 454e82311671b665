"""The life of the private server, as seen from outside the Python that it belongs to."""

import os
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import networkx as nx
import pytest
from support import cliques, groups

import ganc

PRELUDE = """
import os, signal, sys, time
import ganc
from ganc import _private
EDGES = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
def works(): return ganc.cluster(EDGES, k=2).tolist() in ([0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0])
def server(): return _private._server._process.pid
def say(*words): print(*words, flush=True)
"""


@pytest.fixture
def python(tmp_path):
    """Runs a script in a session of its own, and then waits until no server has a folder any more."""

    @contextmanager
    def run(script, **variables):
        # Python warns of a fork beside threads, which libraries such as pyarrow start.
        filters = ["-W", "error::ResourceWarning", "-W", "ignore:This process:DeprecationWarning"]
        command = [sys.executable, *filters, "-c", PRELUDE + textwrap.dedent(script)]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        environment = os.environ | {"TMPDIR": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"} | variables
        with subprocess.Popen(command, env=environment, text=True, start_new_session=True, **pipes) as process:
            try:
                yield process
            except BaseException:
                process.kill()
                raise
        eventually(lambda: not any(tmp_path.iterdir()))

    return run


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(pid):
    # An orphan stays a zombie where nothing reaps it, as in a container.
    state = subprocess.getoutput(f"ps -o stat= -p {pid}").strip()
    return state != "" and not state.startswith("Z")


def output(process):
    out, errors = process.communicate(timeout=120)
    assert (errors, process.returncode) == ("", 0)
    return out.split()


def test_it_starts_once_for_all_threads_and_has_ended_when_python_has(python, tmp_path):
    script = """
        from concurrent.futures import ThreadPoolExecutor
        assert not os.listdir(os.environ["TMPDIR"])
        with ThreadPoolExecutor(8) as pool:
            assert all(pool.map(lambda _: works(), range(16)))
        assert works()
        say(server(), len(os.listdir(os.environ["TMPDIR"])), *{"networkx", "scipy", "sklearn"} & set(sys.modules))
    """
    with python(script) as process:
        pid, folders = output(process)
        assert folders == "1"
        assert not is_running(pid) and not any(tmp_path.iterdir())


def test_it_ends_after_a_kill_also_if_a_fork_lives_on_which_then_starts_its_own(python):
    script = """
        assert works()
        if os.fork() == 0:
            say(server())
            sys.stdin.readline()
            say(works(), server())
        else:
            time.sleep(600)
    """
    with python(script) as process:
        pid = process.stdout.readline().strip()
        process.kill()
        eventually(lambda: not is_running(pid))
        worked, own = process.communicate("\n")[0].split()
        assert worked == "True" and own != pid
        eventually(lambda: not is_running(own))


def test_forks_share_it_and_leave_it_running(python):
    script = """
        import multiprocessing
        graph = ganc.Client().upload(EDGES)
        def task(k): return graph.partition(k).k == k and works() and server()
        with multiprocessing.get_context("fork").Pool(3) as pool:
            assert set(pool.map(task, [2, 3, 4])) == {server()}
        if (child := os.fork()) == 0:
            sys.exit(not works())
        say(os.waitpid(child, 0)[1], graph.partition(5).k)
    """
    with python(script) as process:
        assert output(process) == ["0", "5"]


def test_ctrl_c_ends_the_call_and_its_build_and_not_the_server(python):
    script = """
        import numpy as np
        from ganc import _progress
        kept = ganc.Client().upload(EDGES)
        def interrupt(self, share=None):
            if self._step == "building":
                os.killpg(0, signal.SIGINT)
                time.sleep(600)
        _progress.Progress.__call__ = interrupt
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            ganc.cluster(np.random.default_rng(0).random((100_000, 64), np.float32), kind="points")
        except KeyboardInterrupt:
            say(ganc.Client().graphs().index.tolist() == [kept.id], kept.partition(2).k)
    """
    with python(script) as process:
        assert output(process) == ["True", "2"]


def test_it_starts_anew_after_it_was_killed(python):
    script = """
        assert works()
        os.kill(first := server(), signal.SIGKILL)
        os.waitid(os.P_PID, first, os.WEXITED | os.WNOWAIT)
        say(works(), server() != first)
    """
    with python(script) as process:
        assert output(process) == ["True", "True"]


def test_it_needs_its_key_and_ignores_the_settings_of_a_deployment(python, tmp_path):
    script = """
        assert works()
        try:
            ganc.Client(_private.address()[0], "k" * 32).space()
        except ganc.Error as error:
            say(error.code)
        try:
            ganc.cluster([(0, at) for at in range(20)])
        except ganc.InputError as error:
            say(error.code)
    """
    settings = {"DATABASE_URL": f"sqlite://{tmp_path}/mine.db", "READ_KEYS": "k" * 32, "ROLE": "api", "MAX_NODES": "9"}
    with python(script, **{f"GANC_{name}": value for name, value in settings.items()}) as process:
        assert output(process) == ["unauthorized", "too_many_nodes"]


@pytest.mark.parametrize("name, reason", [("GANC_MEMORY", "invalid value 'much'"), ("GANC_BINARY", "cannot be run")])
def test_a_failed_start_tells_why(name, reason, python):
    with python("works()", **{name: "much"}) as process:
        errors = process.communicate()[1]
        assert "ganc.Unavailable" in errors and reason in errors


@pytest.mark.filterwarnings("ignore::ganc.GancWarning")
def test_a_loop_over_graphs_keeps_only_the_latest_and_none_that_was_uploaded(client):
    G, expected = cliques(size=7)
    uploaded = client.upload(G, default_objective="modularity")
    rings = [G, *(nx.cycle_graph(size) for size in range(5, 20))]
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda ring: ganc.cluster(ring, k=4), rings * 3))
    assert [len(labels) for labels in found] == list(map(len, rings * 3))
    assert len(client.graphs(f"process {os.getpid()}")) <= 8
    assert groups(uploaded.partition(4).labels) == expected
