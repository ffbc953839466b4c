"""Finds the layouts and data files that the manual shows.

A fenced block may carry attributes after its language. `file=menu.csv` means that the reader saves
it under that name, so the layouts below it on the page can use it. `picture=NAME` on a layout means
that pictures/NAME.png shows it. Run as a program, with the path of `vitrine`, this draws them.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

DOCS = Path(__file__).resolve().parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
PICTURE_TIME = "2026-03-13T09:41:07Z"
FENCE = re.compile(r"^( *)```(\w*)([^\n]*)\n(.*?)^\1```", re.DOTALL | re.MULTILINE)


@dataclass
class Snippet:
    page: Path
    line: int
    language: str
    attributes: dict[str, str]
    text: str
    earlier: list["Snippet"] = field(repr=False)

    def __str__(self) -> str:
        return f"{self.page.name}:{self.line}"

    def prepare_folder(self, folder: Path) -> None:
        """Writes what a reader has by now: the examples, and the files that the page showed."""
        shutil.copytree(DOCS.parent / "configs", folder, dirs_exist_ok=True)
        for snippet in self.earlier:
            if name := snippet.attributes.get("file"):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_text(snippet.text)


def read_snippets(page: Path) -> list[Snippet]:
    text = page.read_text()
    snippets: list[Snippet] = []
    for block in FENCE.finditer(text):
        line = text.count("\n", 0, block.start()) + 1
        attributes = dict(re.findall(r"(\w+)=(\S+)", block[3]))
        body = textwrap.dedent(block[4])
        snippets.append(Snippet(page, line, block[2], attributes, body, snippets.copy()))
    return snippets


def yaml_snippets() -> list[Snippet]:
    return [each for page in PAGES for each in read_snippets(page) if each.language == "yaml"]


def draw(snippet: Snippet, vitrine: Path, picture: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        snippet.prepare_folder(Path(folder))
        layout = Path(folder, "sign.yaml")
        layout.write_text(snippet.text)
        command = [str(vitrine), "render", str(layout), "--at", PICTURE_TIME, "-o", str(picture)]
        subprocess.run(command, check=True, env={**os.environ, "TZ": "UTC"})


if __name__ == "__main__":
    for layout_snippet in yaml_snippets():
        if picture_name := layout_snippet.attributes.get("picture"):
            draw(layout_snippet, Path(sys.argv[1]), DOCS / f"pictures/{picture_name}.png")
