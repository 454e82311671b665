"""The body of a request, which can be sent again after a 503."""

import json
import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self

_CHUNK = 1 << 20

Part = bytes | memoryview | Path


@dataclass(frozen=True)
class Body:
    """Bytes in some parts, of which files are only read as they are sent."""

    parts: list[Part]
    media_type: str = "application/octet-stream"
    first_line: int | None = None
    """What the server's messages call the first row, if the user had rows and no file."""

    @classmethod
    def json(cls, value: object) -> Self:
        return cls([json.dumps(value).encode()], "application/json")

    def in_form(self, file_name: str = "", nodes: "Body | None" = None) -> "Body":
        """This as a form, which tells the file's name and may have a table of nodes too."""
        boundary = secrets.token_hex(16)
        shown = re.sub(r'["\\\x00-\x1f\ud800-\udfff]', "_", file_name)
        fields = {f'name="file"; filename="{shown}"': self, 'name="nodes"': nodes}
        parts: list[Part] = []
        for field, body in fields.items():
            if body:
                head = f"--{boundary}\r\nContent-Disposition: form-data; {field}\r\n\r\n"
                parts += [head.encode(), *body.parts, b"\r\n"]
        parts.append(f"--{boundary}--\r\n".encode())
        return Body(parts, f"multipart/form-data; boundary={boundary}", self.first_line)

    def size(self) -> int:
        return sum(part.stat().st_size if isinstance(part, Path) else len(part) for part in self.parts)

    def chunks(self) -> Iterator[bytes | memoryview]:
        for part in self.parts:
            if isinstance(part, Path):
                with part.open("rb") as file:
                    while chunk := file.read(_CHUNK):
                        yield chunk
            else:
                yield from (memoryview(part)[at : at + _CHUNK] for at in range(0, len(part), _CHUNK))
