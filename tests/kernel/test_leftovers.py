"""What another DRM master has left behind neither spoils nor blocks a sign."""

from product import commits, pixels, vitrine, write
from vm import crc_of, crc_read, in_vm, save_crc

SIGN = """canvas: 640x480
display: { mode: 640x480, connector: Virtual-1 }
layers: [{ background: navy }, { dst: [40, 40, 200, 100], background: gold }]
"""

# The start of a program that becomes DRM master. The structures have their leading fields only.
MASTER = """import os, signal
from ctypes import *
def structure(*types):
    return POINTER(type("S", (Structure,), {"_fields_": [(f"f{i}", t) for i, t in enumerate(types)]}))
drm = CDLL("libdrm.so.2")
drm.drmModeGetResources.restype = structure(c_int, c_void_p, c_int, POINTER(c_uint32))
drm.drmModeGetPlaneResources.restype = structure(c_uint32, POINTER(c_uint32))
drm.drmModeGetCrtc.restype = structure(c_uint32, c_uint32)
card = os.open("/dev/dri/card0", os.O_RDWR)
crtcs = drm.drmModeGetResources(card).contents.f3
"""

# As a desktop's night light might, this leaves a gamma table behind. It inverts every colour.
INVERT_GAMMA = """ramp = (c_uint16 * 256)(*(65535 - 257 * level for level in range(256)))
assert drm.drmModeCrtcSetGamma(card, crtcs[0], 256, ramp, ramp, ramp) == 0
"""

# As a boot splash might, this leaves the overlay on the second CRTC and keeps the card open.
HOLD_OVERLAY = """overlay = drm.drmModeGetPlaneResources(card).contents.f1[0]
console = drm.drmModeGetCrtc(card, crtcs[1]).contents.f1
square = (0, 0, 64, 64, 0, 0, 64 << 16, 64 << 16)
assert drm.drmModeSetPlane(card, overlay, crtcs[1], console, 0, *square) == 0
assert drm.drmDropMaster(card) == 0
open("held", "w").close()
signal.pause()
"""

# Two screens, each with a CRTC and a primary plane of its own, share one overlay. vkms stacks
# planes in the order in which they were made.
TWO_SCREENS = """mkdir /sys/kernel/config/vkms/board; cd /sys/kernel/config/vkms/board
mkdir planes/{left,right,shared}
for side in left right; do
    mkdir {crtcs,encoders,connectors}/$side; echo 1 >planes/$side/type
    for part in planes/$side planes/shared encoders/$side; do ln -s $PWD/crtcs/$side $part/possible_crtcs; done
    ln -s $PWD/encoders/$side connectors/$side/possible_encoders
done
echo 1 >enabled; cd /mnt
"""


def write_sign():
    """Returns the CRC of its picture."""
    vitrine("render", write("sign.yaml", SIGN), "--renderer", "cpu", "-o", "expected.png")
    return crc_of(pixels("expected.png"))


def test_a_gamma_table_does_not_tint_the_sign():
    sign = write_sign()
    write("invert.py", MASTER + INVERT_GAMMA)
    in_vm(
        f"""printf '\\033[?25l' >/dev/tty0; {save_crc("console")}
        python3 invert.py; {save_crc("inverted")}
        start sign.yaml --renderer cpu; await crc_is {sign}; stop""",
        *("--card", "vkms"),
    )
    assert crc_read("inverted") != crc_read("console")


def test_an_overlay_is_taken_from_a_crtc_that_is_not_ours():
    sign = write_sign()
    write("hold.py", MASTER + HOLD_OVERLAY)
    in_vm(
        f"""{TWO_SCREENS}python3 hold.py >log 2>&1 & await test -e held
        start sign.yaml --renderer cpu; await crc_is {sign}; stop""",
        *("--kernel", "backports", "--card", "configfs"),
    )
    assert len(commits()[0]["planes"]) == 2
