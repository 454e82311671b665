"""A deployment: keys, aliases, refusals, a busy server and progress."""

import email.utils
import gzip
import http.server
import json
import pickle
import socket
import threading
import time
from contextlib import contextmanager

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import cliques, groups

import ganc
from ganc import _progress


def test_a_deployment_gives_the_answers_of_the_private_server(deployment):
    G = nx.les_miserables_graph()
    graph = deployment.client.upload(G, default_objective="modularity")
    assert graph.partition().labels.equals(ganc.cluster(G))


def test_keys_say_what_a_client_may_do_and_are_never_shown(deployment):
    graph = deployment.client.upload(cliques()[0])
    reader = ganc.Client(deployment.url + "/", deployment.read + "\n")
    assert reader.graph(graph.id).partition(4).k == 4
    assert reader.dry_run([(1, 2)])["node_count"] == 2
    for client, code in (reader, "read_only_key"), (ganc.Client(deployment.url), "unauthorized"):
        with pytest.raises(ganc.Error) as caught:
            client.upload([(1, 2)])
        assert caught.value.code == code
    assert deployment.write not in repr(deployment.client) + repr(graph) + str(pickle.dumps(graph.levels()))


def test_an_alias_leads_a_reader_to_the_newest_graph(deployment):
    client, (G, expected) = deployment.client, cliques(lambda node: divmod(node, 5))
    old = client.upload(cliques()[0], alias="nightly", name="ring", ttl=1000)
    pinned = client.graph("@nightly")
    new = client.upload(G, alias="nightly", wait=False).wait()
    assert sorted(pinned.nodes) == list(range(24))
    assert groups(client.graph("@nightly", ids=G).partition(4).labels) == expected
    assert client.aliases().loc["nightly", ["graph", "previous"]].tolist() == [new.id, old.id]

    client.set_alias("nightly", client.alias("nightly")["previous"])
    assert client.graph("@nightly").id == old.id
    assert client.graphs().index.tolist() == [new.id, old.id]
    listed = client.graphs("ring").iloc[0]
    assert round((listed["expires_at"] - listed["created_at"]).total_seconds()) == 1000
    client.delete_alias("nightly")
    old.delete()
    assert client.aliases().empty and client.space()["graph_count"] == 1
    with pytest.raises(ganc.NotFound) as caught:
        pinned.partition(2)
    assert caught.value.code == "graph_not_found"


def test_a_long_list_is_read_to_its_end(deployment):
    ids = {deployment.client.upload([(0, at)], wait=False).id for at in range(1, 131)}
    assert set(deployment.client.graphs().index) == ids


def test_an_error_has_its_code_and_its_ways_out_as_arguments(client):
    edges = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "a"], "weight": [1, -1, 1]})
    with pytest.raises(ValueError, match='^row 1: .* with bad_edges="skip", or .* weight="none"$') as caught:
        client.upload(edges)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.code, error.status, error.row) == (ganc.InputError, "bad_weight", 422, 1)
    assert str(error) == str(caught.value)
    assert error.remedies == error.choices == [{"bad_edges": "skip"}, {"weight": "none"}]
    assert client.upload(edges, **error.choices[1]).info["edge_count"] == 3

    with pytest.raises(ganc.InputError, match='^line 2: the weight "line 7 a=b" ') as caught:
        client.upload(b"source,target,weight\na,b,line 7 a=b\n" + b"b,c,1\n" * 30)
    assert caught.value.line == 2
    with pytest.raises(ganc.InputError, match="no option colour.* max_size.* weight") as caught:
        ganc.cluster(edges.assign(weight=1), colour="red")
    assert caught.value.code == "unknown_parameter"


def test_a_warning_points_at_the_caller_and_has_arguments_of_the_right_types(client):
    graph = client.upload(nx.lollipop_graph(60, 3))
    with pytest.warns(ganc.GancWarning) as caught:
        graph.partition(2)
    dominant = next(it for it in caught if it.message.code == "dominant_cluster")
    assert 'objective="modularity"' in str(dominant.message)
    assert dominant.filename == __file__
    assert {"balance": 0.25} in dominant.message.choices

    with pytest.warns(ganc.GancWarning, match='weight="my calls"'):
        client.upload(pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "my calls": [4, 9]}))
    with pytest.raises(ganc.InputError) as refused:
        client.upload(b"source,target\na,b\n", weight="cost")
    with pytest.raises(TypeError, match="a value of your choice"):
        client.upload(b"source,target\na,b\n", **refused.value.remedies[0])


def test_a_refusal_arrives_while_the_body_is_still_being_sent(deployment):
    with pytest.raises(ganc.InputError) as caught:
        deployment.client.upload(np.ones((4000, 4000), np.float32), kind="points")
    assert caught.value.code == "body_too_large"


@pytest.mark.parametrize("url", ["", "localhost:8080", "ftp://localhost", "http://ann:secret@localhost"])
def test_an_address_must_be_whole(url):
    with pytest.raises(ValueError, match="such as https://"):
        ganc.Client(url)


def test_a_server_that_is_away_or_silent_is_unavailable():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        client = ganc.Client(f"http://127.0.0.1:{listener.getsockname()[1]}", timeout=0.1)
        with pytest.raises(ganc.Unavailable, match="refused.*check the address"):
            client.space()
        listener.listen()
        with pytest.raises(ConnectionError, match="timeout=0.1"):
            client.space()


@contextmanager
def mock(*answers):
    """A server that gives these answers in turn, and the requests that it got."""
    requests, answers = [], list(answers)

    class Handler(http.server.BaseHTTPRequestHandler):
        def answer(self):
            requests.append((time.monotonic(), self, self.rfile.read(int(self.headers["Content-Length"]))))
            status, headers, body = answers.pop(0)
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

        do_GET = do_POST = answer

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", requests
        finally:
            server.shutdown()


BUSY = {"code": "busy", "detail": "the queue is full"}


def test_a_503_is_sent_again_no_sooner_than_it_says(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("a,b\n")
    past = email.utils.formatdate(0, usegmt=True)
    busy = [(503, {"Retry-After": "1"}, BUSY), (503, {"Retry-After": past}, b"<h1>a proxy</h1>")]
    with mock(*busy, (200, {}, {"warnings": []})) as (url, requests):
        ganc.Client(url).dry_run(path)
    times, _, bodies = zip(*requests, strict=True)
    assert times[1] - times[0] >= 1
    assert bodies == (bodies[0],) * 3 and b"a,b\n" in bodies[0]


def test_retries_end_and_other_answers_are_never_retried():
    answers = [(503, {"Retry-After": "3600"}, BUSY), (502, {}, b"Bad Gateway"), (200, {}, b"<html>")]
    with mock(*answers, (302, {"Location": "/login"}, b"")) as (url, requests):
        with pytest.raises(ganc.Unavailable, match="the queue is full"):
            ganc.Client(url).space()
        for status in (502, 200, 302):
            with pytest.raises(ganc.Error, match=f"status {status} is not one of ganc's"):
                ganc.Client(url).space()
    assert len(requests) == 4


def test_a_proxy_is_used_for_all_but_loopback(monkeypatch, client):
    with mock((200, {"Content-Encoding": "gzip"}, gzip.compress(b'{"name": "far"}'))) as (proxy, requests):
        monkeypatch.setenv("http_proxy", proxy.replace("//", "//ann:a%40b@"))
        monkeypatch.setenv("no_proxy", "")
        assert client.space()["name"] == "default"
        assert ganc.Client("http://ganc.invalid/under").space()["name"] == "far"
    [(_, request, _)] = requests
    assert (request.path, request.headers["Host"]) == ("http://ganc.invalid/under/v1/space", "ganc.invalid")
    assert request.headers["Proxy-Authorization"] == "Basic YW5uOmFAYg=="


def test_a_build_is_followed_to_its_end_also_across_a_broken_stream():
    def graph(status, progress=0.0):
        return {"id": "g", "status": status, "progress": progress, "error": "it is too large"}

    def stream(*shares):
        return 200, {}, b"".join(b"data: %s\n\n" % json.dumps(graph("building", it)).encode() for it in shares)

    steps = []
    answers = [(200, {}, graph("queued")), stream(0.2, 0.5), (200, {}, graph("building")), stream(0.9)]
    with mock(*answers, (200, {}, graph("failed"))) as (url, _), pytest.raises(ganc.Error, match="too large") as caught:
        ganc.Client(url, progress=lambda *step: steps.append(step)).graph("g").wait()
    assert caught.value.code == "build_failed"
    assert [share for step, share in steps if step == "building"] == [0.2, 0.5, 0.9]


@pytest.mark.parametrize(
    "is_terminal, shown",
    [
        (True, "\rganc: building [#####---------------] 25%, 2 s\r{:46}\r{:46}\r{:46}\r"),
        (False, "ganc: building, 6 s\n"),
    ],
)
def test_only_long_work_shows_progress(is_terminal, shown, monkeypatch, capsys):
    clock = iter([0, 0.5, 2, 6, 7])
    monkeypatch.setattr(_progress, "time", type("Clock", (), {"monotonic": clock.__next__}))
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    with _progress.Progress(True, "building") as progress:
        for share in (0.1, 0.25, None, None):
            progress(share)
    assert capsys.readouterr().err == shown.format("ganc: building, 6 s", "ganc: building, 7 s", "")
