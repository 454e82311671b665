"""The tests run against the real binary: that of the installed package, or the one that `GANC_BINARY` names."""

import json
import os
import subprocess
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

import ganc
from ganc._private import find_binary


@pytest.fixture
def client():
    return ganc.Client(progress=False)


@contextmanager
def serving(*flags):
    command = [find_binary(), "serve", "--private", "--listen=127.0.0.1:0", "--log=error", *flags]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GANC_")}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as server:
        yield json.loads(server.stdout.readline())["url"]


@pytest.fixture
def deployment():
    """A server of its own with keys, which takes small bodies only."""
    write, read = "w" * 32, "r" * 32
    with serving(f"--write-keys={write}", f"--read-keys={read}", "--max-body=1MiB") as url:
        yield SimpleNamespace(url=url, write=write, read=read, client=ganc.Client(url, write))
