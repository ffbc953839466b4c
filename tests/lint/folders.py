"""Checks that the source folders form no cycle, and include only what their targets declare.

The linker holds each folder to its libraries already, but cannot see a header that needs no
linking. Usage: folders.py [ROOT]
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

TOP_FOLDERS = ("base", "display", "ui", "runtime")
MODULES = Path("runtime/modules")
# Only display/ speaks to drivers, so that everything else runs the same on every screen.
DRIVER_HEADERS = ("vulkan/", "drm_", "drm.h", "xf86drm", "gbm")


@dataclass(frozen=True)
class Include:
    file: Path
    line: int
    header: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True)
class Target:
    """What the CMakeLists.txt of one folder declares."""

    name: str
    folder: Path
    exposes: set[str]
    uses: set[str]


def read_includes(root: Path) -> Iterator[Include]:
    for top in TOP_FOLDERS:
        for path in sorted((root / top).rglob("*")):
            if path.suffix in (".h", ".c", ".cpp"):
                for number, line in enumerate(path.read_text().splitlines(), 1):
                    if found := re.match(r'\s*#\s*include\s*[<"](.*)[>"]', line):
                        yield Include(path.relative_to(root), number, found[1])


def read_target(root: Path, folder: Path) -> Target:
    """A subfolder with no CMakeLists.txt holds sources of the target above it."""
    while not (root / folder / "CMakeLists.txt").exists() and folder.parts:
        folder = folder.parent
    text = re.sub(r"#.*", "", (root / folder / "CMakeLists.txt").read_text())
    library = re.search(r"vitrine_library\((\w+)", text)
    exposed = " ".join(re.findall(r"EXPOSES(.*?)(?:USES|SOURCES|\))", text, re.DOTALL))
    return Target(
        name=library[1] if library else str(folder),
        folder=folder,
        exposes=set(re.findall(r"vitrine::(\w+)", exposed)),
        uses=set(re.findall(r"vitrine::(\w+)", text)),
    )


def visible_to(target: Target, targets: dict[str, Target]) -> set[str]:
    """The target itself, those that it names, and whatever their headers expose."""
    visible = {target.name}
    waiting = list(target.uses)
    while waiting:
        name = waiting.pop()
        if name not in visible:
            visible.add(name)
            waiting += targets[name].exposes if name in targets else ()
    return visible


def is_module_interface(header: str) -> bool:
    """A module links none of our libraries, so it sees only its interface and base/."""
    return header.endswith("_module.h") or header.startswith(("base/", f"{MODULES}/"))


def find_undeclared(root: Path, includes: list[Include]) -> Iterator[str]:
    folders = {folder for i in includes for folder in (i.file.parent, Path(i.header).parent)}
    by_folder = {folder: read_target(root, folder) for folder in folders}
    targets = {target.name: target for target in by_folder.values()}

    for include in includes:
        user, used = by_folder[include.file.parent], by_folder[Path(include.header).parent]
        if include.file.is_relative_to(MODULES):
            if not is_module_interface(include.header):
                yield f"{include}: a module may not include {include.header}"
        elif used.name not in visible_to(user, targets):
            yield (
                f"{include}: includes {include.header}, but "
                f"{user.folder}/CMakeLists.txt does not name vitrine::{used.name}"
            )


def find_cycle(includes: list[Include]) -> Iterator[str]:
    edges = {(i.file.parent, Path(i.header).parent): i for i in reversed(includes)}
    graph: graphlib.TopologicalSorter[Path] = graphlib.TopologicalSorter()
    for user, used in edges:
        if user != used:
            graph.add(used, user)
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1]
        yield "these folders form a cycle: " + " -> ".join(map(str, cycle))
        for edge in zip(cycle, cycle[1:]):
            yield f"  {edges[edge]}: includes {edges[edge].header}"


def find_faults(root: Path) -> Iterator[str]:
    includes = list(read_includes(root))
    for include in includes:
        if include.header.startswith(DRIVER_HEADERS) and include.file.parts[0] != "display":
            yield f"{include}: only display/ may include {include.header}"

    ours = [include for include in includes if include.header.split("/")[0] in TOP_FOLDERS]
    yield from find_cycle(ours)
    yield from find_undeclared(root, ours)


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(Path(sys.argv[1] if len(sys.argv) > 1 else "."))) or None)
