"""Every YAML block of the README and the manual is accepted by the program."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import yaml
from PIL import Image
from pictures import assert_same_picture
from product import SOURCE, VITRINE, pixels, vitrine, write

sys.path.insert(0, str(SOURCE / "docs"))
import snippets  # noqa: E402

SNIPPETS = snippets.yaml_snippets()
DECLARATIONS = ("sources", "variables", "styles", "components")


def as_layout(snippet):
    """A block may be a part of a layout, and use what the page declared above it."""
    content = yaml.safe_load(snippet.text)
    if isinstance(content, list) or "type" in content:
        widgets = content if isinstance(content, list) else [content]
        content = {"layers": [{"widgets": widgets}]}
    elif "layers" in content or "pages" in content:
        return snippet.text
    else:
        content["layers"] = []

    words = set(re.findall(r"\w+", snippet.text))
    for earlier in reversed([each for each in snippet.earlier if each.language == "yaml"]):
        declared = yaml.safe_load(earlier.text)
        for key in DECLARATIONS:
            if isinstance(declared, dict) and key in declared:
                own = content.get(key, {})
                used = words - own.keys()
                content[key] = {n: v for n, v in declared[key].items() if n in used} | own
    return json.dumps(content, default=str, ensure_ascii=False, indent=1)


def make_stand_in(path):
    """Makes a file or a folder that a block names and the manual cannot show."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.suffix:
        path.mkdir()
        make_stand_in(path / "a.png")
    elif path.suffix == ".yaml":
        path.write_text("layers: []")
    elif path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.active.title = path.stem.title()
        book.active.append(["name"])
        book.save(path)
    elif path.suffix in (".mp4", ".webm"):
        shutil.copy(SOURCE / "configs/art/tide.webm", path)
    else:
        assert path.suffix in (".jpg", ".png", ".svg", ".pdf"), f"show {path} in a `file=` block"
        Image.new("RGB", (64, 64)).save(path, "PNG")


def check(layout):
    while True:
        done = subprocess.run([VITRINE, "check", layout], capture_output=True, text=True)
        missing = set(re.findall(r"'([^']+)': No such file", done.stderr))
        if not missing:
            return done
        for name in missing:
            assert not Path(name).exists(), done.stderr
            make_stand_in(Path(name))


def test_the_manual_has_layouts():
    assert {"README.md", "tutorial.md", "layouts.md"} <= {each.page.name for each in SNIPPETS}


def test_a_mistake_in_a_block_is_noticed():
    [snippet] = snippets.read_snippets(Path(write("a.md", "```yaml\n- type: txet\n```\n")))
    assert "txet" in check(write("sign.yaml", as_layout(snippet))).stderr


@pytest.mark.parametrize("snippet", SNIPPETS, ids=str)
def test_a_block_is_accepted_with_no_warning(snippet):
    snippet.prepare_folder(Path())
    if snippet.page.name == "panels.md":
        vitrine("displays", "--panel", write("profile.yaml", snippet.text))
    else:
        done = check(write("sign.yaml", as_layout(snippet)))
        assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("snippet", [s for s in SNIPPETS if "picture" in s.attributes], ids=str)
def test_the_picture_beside_a_block_is_what_it_draws(snippet):
    snippets.draw(snippet, VITRINE, Path("drawn.png").resolve())
    shown = pixels(SOURCE / f"docs/pictures/{snippet.attributes['picture']}.png")
    assert_same_picture(pixels("drawn.png"), shown)
