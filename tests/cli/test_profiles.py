"""Board profiles, and the ones that `vitrine displays --profile` writes."""

import json

import pytest
from devices import TOKEN, listening
from product import (
    LOBBY,
    MORNING,
    SOURCE,
    commits,
    difference,
    pixels,
    render,
    running,
    vitrine,
    wait_until,
    write,
)

PROFILES = SOURCE / "configs/panels"
STILL = "canvas: 64x36\nlayers: [{ background: teal }]\n"


def plan(panel):
    flags = ("--panel", panel, "--renderer", "cpu", "--at", MORNING, "--json")
    return json.loads(vitrine("plan", LOBBY, *flags).stdout)["screens"]


@pytest.mark.parametrize("panel", ["virtual", "intel", "amlogic", "spi"])
def test_a_written_profile_gives_the_same_plan(panel):
    write("copy.yaml", vitrine("displays", "--panel", panel, "--profile").stdout)
    assert plan("copy.yaml") == plan(panel)


def test_a_card_that_another_program_holds_gives_no_profile():
    write("held.yaml", (PROFILES / "rpi4.yaml").read_text() + "fault: held\n")
    done = vitrine("displays", "--panel", "held.yaml", "--profile", status=1)
    assert "stop the sign or the desktop first" in done.stderr
    assert done.stdout == ""


def shown_on():
    return [commit["connector"] for commit in commits() if commit["planes"]][-1:]


@pytest.mark.parametrize("renderer", ["vulkan", "cpu"])
@pytest.mark.parametrize("crtcs", [1, 2])
def test_a_sign_leaves_a_socket_that_cannot_detect_for_one_with_a_screen(renderer, crtcs):
    def board(hdmi):
        return write(
            "board.yaml",
            f"""version: 2
driver: meson
crtcs: {crtcs}
max_buffer_size: 64x36
connectors:
  - {{ name: Composite-1, status: unknown, modes: [64x36] }}
  - {{ name: HDMI-A-1, status: {hdmi}, modes: [64x36] }}
planes: [{{ type: primary, count: {crtcs}, formats: [XR24] }}]
""",
        )

    flags = ("--panel", board("connected"), "--renderer", renderer, "--capture", "capture")
    with running(write("sign.yaml", STILL), *flags):
        assert wait_until(shown_on) == ["HDMI-A-1"]
        board("disconnected")
        wait_until(lambda: shown_on() == ["Composite-1"])
        board("connected")
        wait_until(lambda: shown_on() == ["HDMI-A-1"])


def test_a_screen_that_gets_no_crtc_is_logged_once_and_stays_a_problem(monkeypatch):
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    board = """version: 2
driver: meson
crtcs: 1
max_buffer_size: 64x36
connectors: [{ name: HDMI-A-1, modes: [64x36] }, { name: HDMI-A-2, modes: [64x36] }]
planes: [{ type: primary, formats: [XR24] }]
"""
    write("sign.yaml", STILL + "displays: [{ connector: HDMI-A-1 }, { connector: HDMI-A-2 }]\n")
    with listening("--renderer", "cpu", panel=board) as device:
        wait_until(lambda: device.status()["counts"]["recoveries"] >= 3)
        assert "no CRTC" in device.status()["problem"] and device.log.count("no CRTC") == 1


def test_a_named_socket_gets_the_only_crtc():
    layout = write("sign.yaml", STILL + "display: { connector: Composite-1 }\n")
    flags = ("--renderer", "cpu", "--for", "0s", "--capture", "capture")
    vitrine("run", layout, "--panel", "amlogic", *flags)
    assert shown_on() == ["Composite-1"]


@pytest.mark.parametrize("renderer", ["vulkan", "cpu"])
def test_a_translucent_layer_is_as_bright_on_allwinner_as_in_a_render(renderer):
    layout = write(
        "sign.yaml",
        """canvas: 1280x720
display: { mode: 1280x720 }
layers: [{ background: navy }, { dst: [100, 100, 400, 200], background: "#ffffff80" }]
""",
    )
    flags = ("--renderer", renderer, "--for", "0s", "--capture", "capture")
    vitrine("run", layout, "--panel", "allwinner", *flags)
    assert difference(pixels("capture/screen.png"), render(layout)).max() <= 1
