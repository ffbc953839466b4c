"""Cards that are wired as boards are, made through vkms's configfs."""

import json

import pytest
from product import commits, render, write
from vm import crc_of, in_vm

pytestmark = pytest.mark.parametrize("renderer", ["vulkan", "cpu"])

# crtc NAME, overlay NAME CRTC... and connector NAME STATUS CRTC... each add a part to the card, and
# `enable` completes it. The kernel numbers connectors in the order in which they were added.
# `is_on CONNECTOR CRC` succeeds if a CRTC drives that connector, and with that picture.
CARD = """card=/sys/kernel/config/vkms/board; mkdir $card
declare -A status_codes=([connected]=1 [disconnected]=2 [unknown]=3)
wire() { mkdir $card/$1; for to in "${@:2}"; do ln -s $card/crtcs/$to $card/$1/possible_crtcs; done; }
crtc() { mkdir $card/crtcs/$1; wire planes/$1 $1; echo 1 >$card/planes/$1/type; }
overlay() { wire planes/"$@"; }
cable() { echo ${status_codes[$2]} >$card/connectors/$1/status; }
connector() {
    wire encoders/$1 "${@:3}"; mkdir $card/connectors/$1; cable $1 $2
    ln -s $card/encoders/$1 $card/connectors/$1/possible_encoders
}
enable() { echo 1 >$card/enabled; }
crtc_for() { sed -n "/^connector.*: $1\\$/{n;s/.*crtc=//p}" /sys/kernel/debug/dri/0/state; }
is_on() { local crtc=$(crtc_for $1); [[ $crtc == crtc-* ]] && crc_is $2 0/$crtc; }
is_dark() { [ "$(crtc_for $1)" = '(null)' ]; }
"""


def write_sign(name, background, **keys):
    """Returns the picture's CRC. The sign has two layers that can take overlays."""
    layers = [
        {"background": background},
        {"dst": [40, 40, 200, 100], "background": "gold"},
        {"dst": [200, 100, 300, 200], "background": "teal"},
    ]
    layout = {"canvas": "640x480", "layers": layers}
    crc = crc_of(render(write(name, json.dumps(layout))))
    write(name, json.dumps(layout | keys))
    return crc


def screen(**keys):
    return {"mode": "640x480", **keys}


def on_card(renderer, script):
    script = f"{CARD}export VITRINE_RENDERER={renderer}\n{script}"
    return in_vm(script, "--kernel", "backports", "--card", "configfs")


def test_two_screens_share_three_overlays_through_a_hotplug(renderer):
    """The layout lists the screens in the reverse of the kernel's order."""
    door = write_sign("door.yaml", "maroon")
    screens = [screen(connector="Virtual-2"), screen(connector="Virtual-1", layout="door.yaml")]
    hall = write_sign("sign.yaml", "navy", displays=screens)
    on_card(
        renderer,
        f"""crtc left; crtc right; for name in a b c; do overlay $name left right; done
        connector door connected left right; connector hall connected left right; enable
        start sign.yaml; await is_on Virtual-1 {door}; await is_on Virtual-2 {hall}

        cable hall disconnected; await logged 'Virtual-2: the screen has gone'
        await is_on Virtual-1 {door}
        cable hall connected; await logged 'Virtual-2: showing' 2
        await is_on Virtual-2 {hall}; await is_on Virtual-1 {door}; stop""",
    )
    planes = {commit["connector"]: len(commit["planes"]) for commit in commits()}
    assert min(planes["Virtual-1"], planes["Virtual-2"]) >= 2, "each screen should get an overlay"


def test_two_connectors_on_one_crtc(renderer):
    """A named connector gets the CRTC. With no name, the sign follows the cable."""
    named = write_sign("named.yaml", "maroon", display=screen(connector="Virtual-2"))
    sign = write_sign("sign.yaml", "navy", display=screen())
    on_card(
        renderer,
        f"""crtc only; connector first connected only; connector second connected only; enable
        start named.yaml; await is_on Virtual-2 {named}; is_dark Virtual-1; stop

        start sign.yaml; await is_on Virtual-1 {sign}; is_dark Virtual-2
        cable first disconnected; await is_on Virtual-2 {sign}; is_dark Virtual-1
        cable second disconnected; await logged 'Virtual-2: the screen has gone'
        cable first connected; await is_on Virtual-1 {sign}; is_dark Virtual-2; stop""",
    )


def test_an_unknown_connector_ahead_of_a_connected_one(renderer):
    """An Amlogic board lists its composite socket, which cannot detect a cable, ahead of HDMI."""
    sign = write_sign("sign.yaml", "navy", display=screen())
    log = on_card(
        renderer,
        f"""crtc only; connector composite unknown only; connector hdmi connected only; enable
        start sign.yaml; await is_on Virtual-2 {sign}; is_dark Virtual-1

        cable hdmi disconnected; await is_on Virtual-1 {sign}
        cable hdmi connected; await is_on Virtual-2 {sign}; is_dark Virtual-1; stop""",
    )
    assert log.index("Virtual-2: showing") < log.index("Virtual-1: showing")
