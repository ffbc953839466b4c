"""Reads sources with `vitrine data`."""

import json
from pathlib import Path

from product import MORNING, vitrine, write


def read_source(sources, name="s", status=0):
    layout = {"timezone": "Europe/Berlin", "sources": sources, "layers": []}
    sign = write("sign.yaml", json.dumps(layout))
    return vitrine("data", sign, name, "--at", MORNING, status=status)


def data(name, content=None, status=0, **keys):
    """Reads one file, after writing `content` to it if that is given."""
    if content is not None:
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_source({"s": {"file": name, **keys}}, status=status)


def rows(*arguments, **keys):
    return json.loads(data(*arguments, **keys).stdout)
