"""HTTP to one server. Each request has a connection of its own, so threads and forks share nothing."""

import base64
import gzip
import http.client
import json
import selectors
import socket
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from email.utils import mktime_tz, parsedate_tz
from functools import cache
from urllib.parse import SplitResult, unquote, urlencode, urlsplit
from urllib.request import getproxies, proxy_bypass

from . import _private
from ._body import Body
from ._errors import Unavailable, refusal
from ._options import Json, to_query
from ._progress import Progress, Report

_CONNECT_SECONDS = 30
_TICK_SECONDS = 0.25
_BROKEN = (ConnectionError, TimeoutError, socket.gaierror, ssl.SSLError, http.client.HTTPException)


class Transport:
    """Sends requests to the server at `url`, or to the private one."""

    def __init__(
        self, url: str | None, key: str | None, timeout: float | None, retry_for: float, progress: bool | Report
    ) -> None:
        self.url, self._key, self._timeout, self._retry_for, self._progress = url, key, timeout, retry_for, progress

    def progress(self, step: str) -> Progress:
        return Progress(self._progress, step)

    def json(self, method: str, path: str, options: Mapping[str, object] = {}, body: Body | None = None) -> Json:
        return self.status_and_json(method, path, options, body)[1]

    def status_and_json(
        self, method: str, path: str, options: Mapping[str, object], body: Body | None
    ) -> tuple[int, Json]:
        with self._answer(method, path, options, body) as response:
            content = _content(response)
        try:
            return response.status, json.loads(content)
        except ValueError:
            raise refusal(response.status, content) from None

    def fetch(self, method: str, path: str, options: Mapping[str, object] = {}, body: Body | None = None) -> bytes:
        with self._answer(method, path, options, body) as response:
            return _content(response)

    def pages(self, method: str, path: str, options: Mapping[str, object], body: Body | None = None) -> Iterator[Json]:
        page = self.json(method, path, options, body)
        yield page
        while page["next"]:
            page = self.json(method, path, {**options, "after": page["next"]}, body)
            yield page

    def events(self, path: str) -> Iterator[Json]:
        """The data of each server-sent event, until the stream ends or breaks."""
        with self._answer("GET", path, {}, None) as response, suppress(ConnectionError, http.client.HTTPException):
            for line in response:
                if line.startswith(b"data:") and line.endswith(b"\n"):
                    yield json.loads(line.removeprefix(b"data:"))

    @contextmanager
    def _answer(
        self, method: str, path: str, options: Mapping[str, object], body: Body | None
    ) -> Iterator[http.client.HTTPResponse]:
        """The first answer that is no 503, unless it is another error or the retries take too long."""
        query, deadline = urlencode(to_query(options)), None
        while True:
            with self._exchange(method, f"{path}?{query}" if query else path, body) as response:
                if response.status < 300:
                    yield response
                    return
                error = refusal(response.status, _content(response), body.first_line if body else None)
                pause = _seconds(response.getheader("Retry-After", ""))
            deadline = deadline or time.monotonic() + self._retry_for
            if response.status != 503 or time.monotonic() + pause > deadline:
                raise error
            with self.progress("waiting for a busy server") as progress:
                end = time.monotonic() + pause
                while (left := end - time.monotonic()) > 0:
                    progress()
                    time.sleep(min(left, _TICK_SECONDS))

    @contextmanager
    def _exchange(self, method: str, target: str, body: Body | None) -> Iterator[http.client.HTTPResponse]:
        url, key = (self.url, self._key) if self.url else _private.address()
        server, size = urlsplit(url), body.size() if body else 0
        headers = {"Connection": "close", "Content-Length": str(size)}
        headers |= {"Authorization": f"Bearer {key}"} if key else {}
        headers |= {"Content-Type": body.media_type} if body else {}
        headers |= {} if _is_local(server) else {"Accept-Encoding": "gzip"}
        try:
            connection, prefix, to_proxy = _connect(server)
        except OSError as cause:
            raise self._unreachable(url, cause) from cause
        try:
            # Closing the connection is also what stops the server's work after Ctrl-C.
            with closing(connection):
                connection.sock.settimeout(self._timeout)
                connection.request(method, prefix + target, headers=headers | to_proxy)
                if body:
                    self._send(connection, body, size)
                self._await(connection.sock)
                with connection.getresponse() as response:
                    yield response
        except Unavailable:
            raise
        except _BROKEN as cause:
            raise self._unreachable(url, cause) from cause

    def _send(self, connection: http.client.HTTPConnection, body: Body, size: int) -> None:
        # A server that refuses early stops reading, and its answer tells why.
        with self.progress("uploading") as progress, suppress(ConnectionError, ssl.SSLEOFError):
            sent = 0
            for chunk in body.chunks():
                connection.send(chunk)
                sent += len(chunk)
                progress(sent / size)

    def _await(self, connection: socket.socket) -> None:
        start = time.monotonic()
        with self.progress("working") as progress, selectors.DefaultSelector() as selector:
            selector.register(connection, selectors.EVENT_READ)
            while not selector.select(_TICK_SECONDS):
                if self._timeout is not None and time.monotonic() - start > self._timeout:
                    raise TimeoutError(f"no answer within timeout={self._timeout}")
                progress()

    def _unreachable(self, url: str, cause: Exception) -> Unavailable:
        if self.url:
            return Unavailable(f"the request to {url} failed: {cause}; check the address and the server", "unreachable")
        advice = "if it ran out of memory, set GANC_MEMORY lower. The next call starts a new one"
        return Unavailable(f"the private server did not answer: {cause}; {advice}", "unreachable")


def _is_local(server: SplitResult) -> bool:
    return server.hostname in ("localhost", "127.0.0.1", "::1")


def _connect(server: SplitResult) -> tuple[http.client.HTTPConnection, str, dict[str, str]]:
    """A connection through any proxy that the environment names, what a target begins with, and the proxy's headers."""
    named = None if _is_local(server) or proxy_bypass(server.netloc) else getproxies().get(server.scheme)
    peer = urlsplit(named if "://" in named else f"http://{named}") if named else server
    address, prefix, to_proxy = peer.netloc.rpartition("@")[2], server.path, {}
    if named and peer.username:
        credentials = unquote(f"{peer.username}:{peer.password or ''}").encode()
        to_proxy["Proxy-Authorization"] = f"Basic {base64.b64encode(credentials).decode()}"
    connection: http.client.HTTPConnection
    if server.scheme == "https":
        connection = http.client.HTTPSConnection(address, timeout=_CONNECT_SECONDS, context=_tls())
        if named:
            connection.set_tunnel(server.netloc, headers=to_proxy)
            to_proxy = {}
    else:
        connection = http.client.HTTPConnection(address, timeout=_CONNECT_SECONDS)
        prefix = server.geturl() if named else prefix
    connection.connect()
    return connection, prefix, to_proxy


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _content(response: http.client.HTTPResponse) -> bytes:
    content = response.read()
    return gzip.decompress(content) if response.getheader("Content-Encoding") == "gzip" else content


def _seconds(retry_after: str) -> float:
    """The pause that a `Retry-After` asks for, as a number or a date. A proxy's 503 may have none."""
    date = parsedate_tz(retry_after)
    asked = mktime_tz(date) - time.time() if date else int(retry_after) if retry_after.isdecimal() else 1
    return max(asked, 0.1)
