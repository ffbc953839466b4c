"""Checks that each folder includes only what docs/architecture.md allows it.

The linker already holds each room to its libraries. This catches what needs no linking.
"""

import re
import sys
from pathlib import Path

GEOMETRY = "display/geometry/"
SEAM = (GEOMETRY, "display/picture/", "display/plan/", "display/screen/")
RENDERERS = ("display/render_cpu/renderer.h", "display/render_vulkan/renderer.h")
ALLOWED = {
    "base/": (GEOMETRY,),
    GEOMETRY: (),
    "display/plan/": (GEOMETRY,),
    "display/picture/": (GEOMETRY,),
    "display/screen/": SEAM,
    "display/wsi/": (GEOMETRY, "vulkan/"),
    "display/scanout/": ("base/", GEOMETRY, "drm_", "xf86drm", "gbm"),
    "display/layer/": ("base/", GEOMETRY, "display/scanout/", "display/wsi/", "vulkan/"),
    "display/vulkan/": ("base/", *SEAM, "display/wsi/", "vulkan/"),
    "display/cpu/": ("base/", *SEAM, "display/scanout/"),
    "ui/": ("base/", GEOMETRY, "display/picture/"),
    "runtime/commands/": ("base/", *SEAM, "ui/", "runtime/", *RENDERERS),
    "runtime/": ("base/", *SEAM, "ui/"),
}
WATCHED = ("base/", "display/", "ui/", "runtime/", "vulkan/", "drm_", "xf86drm", "gbm")


def trespasses(path: Path) -> list[str]:
    room = next(room for room in ALLOWED if str(path).startswith(room))
    return [
        f"{path}: {room} may not include {header}"
        for header in re.findall(r'^#include [<"](.*)[>"]', path.read_text(), re.MULTILINE)
        if header.startswith(WATCHED) and not header.startswith((room, *ALLOWED[room]))
    ]


if __name__ == "__main__":
    folders = map(Path, ("base", "display", "ui", "runtime"))
    sources = [path for top in folders for path in top.rglob("*") if path.suffix in (".h", ".cpp")]
    sys.exit("\n".join(line for path in sources for line in trespasses(path)) or None)
