"""Shows that long work is under way. Work that ends within a second shows nothing."""

import math
import sys
import time
from collections.abc import Callable
from typing import Self

Report = Callable[[str, float | None], object]
"""Takes the name of a step, and the share of it that is done if that is known."""

# The seconds before the first line and between lines: for one that is redrawn, and for a log that keeps them all.
_LIVE, _LOGGED = (1.0, 0.1), (5.0, 30.0)


class Progress:
    """The progress of one step, for a `with` block. It goes to stderr, to a function or nowhere."""

    def __init__(self, to: bool | Report, step: str) -> None:
        self._to, self._step = to, step
        self._start = time.monotonic()
        self._last = -math.inf
        self._width = 0

    def __call__(self, share: float | None = None) -> None:
        if callable(self._to):
            self._to(self._step, share)
        elif self._to and sys.stderr:
            self._show(share)

    def _show(self, share: float | None) -> None:
        is_live = sys.stderr.isatty() or "ipykernel" in sys.modules
        (delay, interval), now = _LIVE if is_live else _LOGGED, time.monotonic()
        if now < max(self._start + delay, self._last + interval):
            return
        self._last = now
        bar = "" if share is None else f" [{'#' * int(20 * share):-<20}] {share:.0%}"
        line = f"ganc: {self._step}{bar}, {now - self._start:.0f} s"
        if is_live:
            self._width = max(self._width, len(line))
        print(f"\r{line:{self._width}}" if is_live else f"{line}\n", end="", file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
