"""The server's errors and warnings, with their advice spelt as keyword arguments."""

import json
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any

from ._options import Json, from_query


class _Advice(Exception):
    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
        """A stable name for the cause."""
        self.choices: list[dict[str, Any]] = []
        """Each whole way out as keyword arguments, the likeliest first."""
        self.remedies: list[dict[str, Any]] = []
        """Each argument that the message names. Where the value is `...`, choose one or leave the argument out."""


class Error(_Advice):
    """ganc has refused a request, or could not answer it."""

    status: int | None = None
    """The status of the server's answer, if there was one."""
    line: int | None = None
    """The line of a file that is at fault, from 1."""
    row: int | None = None
    """The row of a frame or an array that is at fault, from 0 as in `iloc`."""


class InputError(Error, ValueError):
    """The data or an option cannot be used."""


class NotFound(Error, LookupError):
    """There is no such graph, alias, cluster or node."""


class Unavailable(Error, ConnectionError):
    """The server cannot be reached, or has stayed too busy."""


class GancWarning(_Advice, UserWarning):
    """ganc had to assume something, or its result is probably not what was wanted."""


_CLASSES = {400: InputError, 404: NotFound, 413: InputError, 422: InputError, 503: Unavailable}


def refusal(status: int, body: bytes, first_line: int | None = None) -> Error:
    """The error in an answer. `first_line` is what the server calls the first row of data that was no file."""
    try:
        problem = json.loads(body)
        detail, code = problem["detail"], problem["code"]
    except (ValueError, LookupError, TypeError):
        # A proxy has answered, or some other server.
        problem, code = {}, "unexpected_answer"
        detail = f"the answer with status {status} is not one of ganc's; check the address: {body[:200]!r}"
    error = _CLASSES.get(status, Error)("", code)
    error.status = status
    if first_line is None:
        error.line = problem.get("line")
    elif problem.get("line", 0) >= first_line:
        error.row = problem["line"] - first_line
    _advise(error, detail, problem, first_line)
    return error


def warn(listed: Iterable[Json], first_line: int | None = None) -> None:
    """Issues the warnings of an answer, at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("ganc", "functools"):
        frame, level = frame.f_back, level + 1
    for entry in listed:
        warning = GancWarning("", entry["code"])
        _advise(warning, entry["message"], entry, first_line)
        warnings.warn(warning, stacklevel=level)


def _advise(advice: _Advice, text: str, source: Json, first_line: int | None) -> None:
    named = [(remedy["parameter"], remedy["value"]) for remedy in source.get("remedies", ())]
    advice.remedies = [{name: ... if value is None else from_query(name, value)} for name, value in named]
    advice.choices = [
        {name: from_query(name, value) for name, value in choice.items()} for choice in source.get("choices", ())
    ]
    advice.args = (_respelt(text, {f"{name}={value}" for name, value in named if value is not None}, first_line),)


def _respelt(text: str, offered: set[str], first_line: int | None) -> str:
    """A message in Python's terms. What it quotes is the user's own text, and stays as it is."""

    def respell(found: re.Match[str]) -> str:
        if found["setting"]:
            name, _, value = found["setting"].partition("=")
            argument = from_query(name, value)
            return f"{name}={json.dumps(argument, ensure_ascii=False) if isinstance(argument, str) else argument}"
        if found["line"] and first_line is not None and int(found["line"]) >= first_line:
            return f"row {int(found['line']) - first_line}"
        return found[0]

    # An offered value may be any text. One that is only mentioned is a word in lower case, unlike `sheet=NAME`.
    settings = [*map(re.escape, sorted(offered, key=len, reverse=True)), r"[a-z_]+=[a-z]+\b"]
    return re.sub(rf'"(?:[^"\\]|\\.)*"|\b(?P<setting>{"|".join(settings)})|\bline (?P<line>\d+)', respell, text)
