"""Runs shell scripts under a real kernel, through tests/kernel/kms-vm."""

import json
import os
import zlib
from pathlib import Path

import numpy
from PIL import Image
from product import BUILD, SOURCE, VITRINE, run

KERNEL_TESTS = SOURCE / "tests/kernel"
PASSED_ON = (
    "VK_ICD_FILENAMES",
    "VK_LAYER_PATH",
    "NODEVICE_SELECT",
    "VK_LAYER_ENABLES",
    "VK_INSTANCE_LAYERS",
)

# `./dev soak` sets this, to run long repetitions in full.
SOAK = os.environ.get("VITRINE_SOAK") == "1"

# The guest has the current folder at /mnt.
#   await COMMAND...  repeats a command until it succeeds, and fails after about 100 s.
#   start ARGUMENTS   runs a sign, and returns once it has a picture. `launch` does not wait.
#   resting           succeeds if the sign uses no CPU time for 0.4 s.
#   crc_is CRC [FOLDER]  succeeds if a CRTC of vkms shows the picture with that CRC.
PRELUDE = f"""set -e
cd /mnt
export PATH={VITRINE.parent}:{BUILD}/tests:$PATH LP_NUM_THREADS=1 VITRINE_RENDERER=vulkan
await() {{ for _ in $(seq 400); do "$@" && return; sleep .25; done; cat log; echo "gave up on: $*"; return 1; }}
logged() {{ [ "$(grep -c "$1" log)" -ge "${{2:-1}}" ]; }}
committed() {{ [ -e capture/commits.jsonl ] && mapfile <capture/commits.jsonl && (( ${{#MAPFILE[@]}} >= $1 )); }}
launch() {{ rm -rf capture; : >log; vitrine run "$@" --capture capture >>log 2>&1 & sign=$!; }}
start() {{ launch "$@"; await committed 1; }}
stop() {{ kill $sign; wait $sign; cat log; }}
cpu_time() {{ cut -d' ' -f14,15 /proc/$sign/stat; }}
resting() {{ local before=$(cpu_time); sleep .4; [ "$before" = "$(cpu_time)" ]; }}
crc_is() {{ timeout 20 head -n 1 /sys/kernel/debug/dri/${{2:-0/crtc-0}}/crc/data 2>/dev/null | grep -q " $(printf 0x%08x $1)"; }}
plug() {{ echo "$1" >/sys/class/drm/card0-Virtual-${{2:-1}}/status; echo change >/sys/class/drm/card0/uevent; }}
"""


def in_vm(script, *flags):
    exports = "".join(
        f"export {name}={os.environ[name]}\n" for name in PASSED_ON if name in os.environ
    )
    Path("script").write_text(PRELUDE + exports + script)
    return run(KERNEL_TESTS / "kms-vm", "--out", ".", *flags, "script").stdout


def newer_lavapipe():
    """Shell lines that switch to a lavapipe which imports dma-bufs.

    It says that its modifier can blend and filter in VkDrmFormatModifierPropertiesListEXT, but
    leaves the ...List2EXT empty. The validation layer reads the second, so two messages are muted.
    """
    root = run(KERNEL_TESTS / "newer-lavapipe").stdout.strip()
    return f"""export VK_ICD_FILENAMES={root}/icd.json LD_LIBRARY_PATH={root}/usr/lib/x86_64-linux-gnu
    export VK_LAYER_MESSAGE_ID_FILTER=VUID-vkCmdDrawIndexed-blendEnable-04727:VUID-vkCmdDrawIndexed-magFilter-04553
    """


def save_picture(name, picture):
    """Saves pixels for the guest's `shows` to compare the screen with."""
    Image.fromarray(picture.astype("uint8")).save(f"{name}.ppm")


def marks():
    rows = map(json.loads, Path("marks.jsonl").read_text().splitlines())
    return {row["mark"]: row for row in rows}


def save_crc(name, card=0):
    """A shell command."""
    return f"head -n 3 /sys/kernel/debug/dri/{card}/crtc-0/crc/data | tail -n 1 >{name}.crc"


def crc_read(name):
    return int(Path(f"{name}.crc").read_text().split()[1], 16)


def crc_of(picture):
    """vkms sums its output as 16-bit A, R, G, B, with a CRC-32 that starts at 0 and is not inverted."""
    opaque = numpy.dstack([numpy.full(picture.shape[:2], 255), picture])
    return zlib.crc32((opaque * 257).astype("<u2").tobytes(), 0xFFFFFFFF) ^ 0xFFFFFFFF
