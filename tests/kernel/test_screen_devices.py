"""The TV and the gamma table, through the kernel's own drivers, and the backlight.

vivid emulates an HDMI cable with a CEC adapter at each end. At the far end, v4l-utils' cec-follower
plays the TV. No stock driver offers a backlight without hardware, so that is a folder of files.
"""

import json
from pathlib import Path

import numpy
import pytest
from product import write
from vm import crc_of, in_vm

WHITE = """canvas: 640x480
timezone: UTC
trust_clock: true
display: {{ mode: 640x480, {} }}
layers: [{{ background: white }}]
"""
API = """export VITRINE_TOKEN=0123456789abcdef0123456789abcdef
status_has() { vitrine ctl status 2>/dev/null >$1.json && grep -q "$2" $1.json; }
"""
TV = """modprobe vivid num_inputs=1 input_types=3 num_outputs=1 output_types=1 node_types=0x101
v4l2-ctl -d0 -c hdmi_000_0_is_connected_to=2
cec-ctl -d0 --tv >/dev/null
stdbuf -oL cec-follower -d0 --show-msgs --show-state >follower &
tv_is() { cec-ctl -d1 -t0 --give-device-power-status | grep -q "pwr-state: $1 "; }
"""


def status(name):
    return json.loads(Path(f"{name}.json").read_text())


def test_the_tv_follows_the_schedule_and_an_override():
    write("sign.yaml", WHITE.format('cec: true, power: { time: "07:00-22:00" }'))
    write("without.yaml", WHITE.format(""))
    in_vm(
        API
        + TV
        + """date -us '2026-03-14 21:00'
        start sign.yaml --renderer cpu --listen 127.0.0.1:8421
        await status_has day '"power": "on"'
        cec-compliance -d0 -r4 --test-core --test-power-status >compliance || true

        date -us '2026-03-14 21:59:59'
        await tv_is standby; await status_has night '"power": "standby"'
        date -us '2026-03-15 06:59:59'
        await tv_is on; await status_has morning '"power": "on"'

        vitrine ctl power off; await tv_is standby
        vitrine ctl power auto; await tv_is on

        cp without.yaml sign.yaml; kill -HUP $sign
        is_released() { cec-ctl -d1 | grep -q 'Logical Address Mask *: 0x0000'; }
        await is_released; stop""",
        *("--card", "vkms"),
    )
    tv = {"connector": "Virtual-1", "adapter": "/dev/cec1", "problem": None}
    assert status("day")["tvs"] == [{**tv, "power": "on", "on_our_input": True}]
    assert status("night")["tvs"] == [{**tv, "power": "standby", "on_our_input": False}]
    assert status("morning")["tvs"] == status("day")["tvs"]
    follower = Path("follower").read_text()
    assert "ACTIVE_SOURCE" in follower and "phys-addr: 1.0.0.0" in follower
    compliance = Path("compliance").read_text()
    assert "Give Device Power Status: OK" in compliance and "Failed: 0" in compliance, compliance


@pytest.mark.parametrize("renderer", ["vulkan", "cpu"])
def test_brightness_is_set_by_the_backlight_or_else_by_gamma(renderer):
    write("lit.yaml", WHITE.format("brightness: 0.4, backlight: soft"))
    write("dim.yaml", WHITE.format("brightness: 0.4"))
    write("dimmer.yaml", WHITE.format("brightness: 0.2"))
    write("plain.yaml", WHITE.format(""))
    white, dim, dimmer = (crc_of(numpy.full((480, 640, 3), grey)) for grey in (255, 102, 51))
    in_vm(
        API
        + f"""mount -t tmpfs backlights /sys/class/backlight; mkdir /sys/class/backlight/soft
        (cd /sys/class/backlight/soft; echo 200 >max_brightness; echo 150 >brightness)
        backlight_is() {{ [ "$(cat /sys/class/backlight/soft/brightness)" = $1 ]; }}
        change_to() {{ cp $1.yaml sign.yaml; kill -HUP $sign; }}
        cp dim.yaml sign.yaml; start sign.yaml --renderer {renderer} --listen 127.0.0.1:8421
        await crc_is {dim}; await status_has gamma method
        change_to dimmer; await crc_is {dimmer}
        change_to plain; await crc_is {white}
        change_to dim; await crc_is {dim}
        change_to lit; await backlight_is 80; await crc_is {white}
        await status_has backlight method
        stop; backlight_is 150""",
        *("--card", "vkms"),
    )
    for method in ("gamma", "backlight"):
        assert status(method)["screens"][0]["brightness"] == {"level": 0.4, "method": method}
