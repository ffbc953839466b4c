"""A real card and the profile written from it agree, and another master's state is undone."""

import json
from pathlib import Path

import pytest
from product import MORNING, pixels, vitrine, write
from vm import crc_of, crc_read, in_vm, save_crc

SIGN = """canvas: 640x480
timezone: UTC
display: { mode: 640x480 }
layers:
  - { name: backdrop, background: navy }
  - { name: clock, dst: [250, 150, 301, 90], background: maroon, widgets: [{ type: clock }] }
  - { name: badge, size: 10x10, dst: [500, 20, 100, 60], background: lime }
"""

# As a desktop's night light might, this leaves a gamma table behind. It inverts every colour.
INVERT_GAMMA = """import ctypes, os
drm = ctypes.CDLL("libdrm.so.2")
card = os.open("/dev/dri/card0", os.O_RDWR)
class Resources(ctypes.Structure):
    _fields_ = [
        ("count_fbs", ctypes.c_int), ("fbs", ctypes.c_void_p),
        ("count_crtcs", ctypes.c_int), ("crtcs", ctypes.POINTER(ctypes.c_uint32)),
    ]
drm.drmModeGetResources.restype = ctypes.POINTER(Resources)
crtc = drm.drmModeGetResources(card).contents.crtcs[0]
ramp = (ctypes.c_uint16 * 256)(*(65535 - 257 * level for level in range(256)))
assert drm.drmModeCrtcSetGamma(card, crtc, 256, ramp, ramp, ramp) == 0
"""


def read_json(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize("card, planes_used", [("vkms", 3), ("virtio", 1)])
def test_a_card_and_its_profile_give_the_same_plan(card, planes_used):
    write("sign.yaml", SIGN)
    flags = ("--renderer", "cpu", "--json")
    in_vm(
        f"""vitrine displays --profile >card.yaml
        vitrine displays {" ".join(flags)} >displays.json
        vitrine plan sign.yaml --at {MORNING} {" ".join(flags)} >plan.json""",
        *("--card", card),
    )
    assert "/dev/" not in Path("card.yaml").read_text()

    displays = json.loads(vitrine("displays", "--panel", "card.yaml", *flags).stdout)
    assert displays["displays"] == read_json("displays.json")["displays"]
    plan = vitrine("plan", "sign.yaml", "--at", MORNING, "--panel", "card.yaml", *flags).stdout
    screens = json.loads(plan)["screens"]
    assert screens == read_json("plan.json")["screens"]
    assert len({layer["plane"] for layer in screens[0]["layers"]}) == planes_used


def test_a_gamma_table_that_another_master_left_does_not_tint_the_sign():
    write(
        "sign.yaml", "canvas: 640x480\ndisplay: { mode: 640x480 }\nlayers: [{ background: teal }]"
    )
    write("invert.py", INVERT_GAMMA)
    in_vm(
        f"""printf '\\033[?25l' >/dev/tty0; sleep .3; {save_crc("console")}
        python3 invert.py; sleep .3; {save_crc("inverted")}
        start sign.yaml --renderer cpu; sleep .3; {save_crc("sign")}; stop
        vitrine render sign.yaml --renderer cpu -o expected.png""",
        *("--card", "vkms"),
    )
    assert crc_read("inverted") != crc_read("console")
    assert crc_read("sign") == crc_of(pixels("expected.png"))
