import json
import shutil
import subprocess
from pathlib import Path

import numpy
from product import SOURCE, difference, pixels, render, write
from vm import KERNEL_TESTS, in_vm, save_picture

# `settled NAME` takes a shot once the sign has used no CPU for a while.
HANDS = f"""SYSTEMD_IGNORE_CHROOT=1 /lib/systemd/systemd-udevd --daemon
coproc HANDS {{ /usr/bin/python3 -B {KERNEL_TESTS}/hands.py SIZE; }}
hand() {{ echo "$@" >&"${{HANDS[1]}}"; read -r -u "${{HANDS[0]}}"; }}
attach() {{ hand plug "$1"; await logged "input from $1" "${{2:-1}}"; }}
settled() {{ await resting; shot "$1"; }}
"""
SERVER = """import http.server

class Desk(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        open("request", "wb").write(self.rfile.read(int(self.headers["Content-Length"])))
        self.wfile.write(b'HTTP/1.0 200 OK\\r\\n\\r\\n{"gate": "B"}')

server = http.server.HTTPServer(("127.0.0.1", 8000), Desk)
open("listening", "w")
server.handle_request()
"""


def page_with(page, **values):
    """The check-in kiosk as `vitrine render` draws that page with those variables."""
    text = Path("checkin.yaml").read_text().replace("kiosk:\n", f"kiosk:\n  attract: {page}\n")
    head, rest = text.split("variables: ")
    defaults = dict(booking="", sailing="", time="", name="", bicycle="false", note="")
    variables = json.dumps({**defaults, **values})
    return render(write("page.yaml", f"{head}variables: {variables}\n{rest.split(chr(10), 1)[1]}"))


def differing_area(shot, expected):
    rows, columns = numpy.nonzero(difference(pixels(f"{shot}.ppm"), expected).max(axis=2) > 1)
    return (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1) if rows.size else None


def within(area, x, y, width, height):
    return (
        area
        and x - 1 <= area[0]
        and y - 1 <= area[1]
        and area[2] <= x + width + 1
        and area[3] <= y + height + 1
    )


def test_touches_walk_through_the_check_in_kiosk():
    for folder in ("art", "data"):
        shutil.copytree(SOURCE / "configs" / folder, folder)
    write("checkin.yaml", (SOURCE / "configs/checkin.yaml").read_text().replace("45s", "1h"))
    write("desk.py", SERVER)
    first = (SOURCE / "configs/data/departures.csv").read_text().splitlines()[3].split(",")
    chosen = dict(booking="123450", time=first[0], sailing=first[1])
    passenger = chosen | dict(name="Ae", bicycle="true")
    note = "You are checked in. Board at gate B."
    save_picture("checked-in", page_with("pass", note=note, **passenger))

    # The finger rests before it lifts from the list, which would otherwise scroll on by itself.
    in_vm(
        HANDS.replace("SIZE", "1280x800")
        + """/usr/bin/python3 desk.py & export CHECKIN_URL=http://127.0.0.1:8000/checkins
        start checkin.yaml; attach touchscreen; settled welcome
        hand down 260 660; settled pressed; hand up; settled booking
        for key in '800 240' '970 240' '1140 240' '800 390' '1140 530' '1100 680' '970 390' '840 680'; do
            hand tap $key; done; settled typed
        hand tap 330 700; settled sailings
        hand down 900 600; hand slide 900 500; hand slide 900 396; sleep .3; hand up; settled scrolled
        hand tap 900 170; settled passenger
        for key in '130 640' '110 555' '350 470' '1100 266'; do hand tap $key; done; settled named
        await test -e listening; hand tap 1100 725; await shows pass checked-in 1
        hand tap 1000 690; settled done; stop""",
        *("--size", "1280x800", "--timeout", "600"),
    )
    assert differing_area("welcome", page_with("welcome")) is None
    assert within(differing_area("pressed", page_with("welcome")), 72, 604, 380, 112)

    # What differs from a render is the input, which has the focus.
    assert within(differing_area("booking", page_with("booking")), 56, 400, 560, 120)
    assert within(differing_area("typed", page_with("booking", **chosen)), 56, 400, 560, 120)
    assert differing_area("sailings", page_with("sailing", **chosen)) is None
    assert within(differing_area("scrolled", page_with("sailing", **chosen)), 520, 130, 720, 630)
    assert within(differing_area("named", page_with("passenger", **passenger)), 56, 220, 720, 92)

    assert differing_area("pass", pixels("checked-in.ppm")) is None
    assert subprocess.check_output(["zbarimg", "-q", "--raw", "pass.ppm"]) == b"ferry:123450\n"
    assert json.loads(Path("request").read_text()) == {
        "booking": "123450",
        "sailing": f"{first[0]} {first[1]}",
        "name": "Ae",
        "bicycle": "true",
    }
    assert differing_area("done", page_with("welcome")) is None


LAMPS = """canvas: 240x320
display: { rotate: 90 }
variables: { lamp: "" }
kiosk:
  idle: 1h
  keymap: de
  keys: { PROG1: { set: { lamp: gpio }, publish: { topic: shop/bell, json: { lamp: "{{ vars.lamp }}" } } } }
  on_scan: { set: { lamp: "{{ code }}" } }
layers:
  - widgets:
      - { type: box, color: red, when: { if: vars.lamp == 'gpio' } }
      - { type: box, color: lime, when: { if: vars.lamp == 'Zy12' } }
      - { type: box, color: blue, when: { if: vars.lamp == 'touch' } }
      - { type: box, color: yellow, when: { if: vars.lamp == 'mouse' } }
      - { type: button, rect: [0, 0, 60, 60], on_press: { set: { lamp: touch } } }
      - { type: button, rect: [180, 260, 60, 60], on_press: { set: { lamp: mouse } } }
"""


def test_each_kind_of_device_is_plugged_in_and_no_key_reaches_the_console():
    write("sign.yaml", LAMPS)
    write("broker.conf", "user root\nlistener 1883 127.0.0.1\nallow_anonymous true\n")
    in_vm(
        HANDS.replace("SIZE", "320x240")
        + """exec 7<>/dev/tty1 8<>/dev/tty2
        escape() { hand keys keyboard Q W E; hand keys keyboard LEFTCTRL+LEFTALT+F2; }
        console() { { cat /sys/class/tty/tty0/active; tr -d ' ' </dev/vcs1; } >"$1"; }
        has_escaped() { console free; grep -q tty2 free && grep -q qwe free; }
        mosquitto -v -c broker.conf >broker.log 2>&1 & await grep -q running broker.log
        mosquitto_sub -h 127.0.0.1 -i bell -t shop/bell -C 1 >bell & await grep -q 'SUBACK to bell' broker.log
        start sign.yaml --mqtt mqtt://127.0.0.1 --id lamp; await logged 'connected to the broker'
        attach gpio-keys; hand keys gpio-keys PROG1; settled gpio
        attach keyboard; hand keys keyboard LEFTSHIFT+Y Z 1 2 ENTER; settled scan
        attach touchscreen; hand unplug touchscreen; await logged 'touchscreen has gone'
        attach touchscreen 2; hand tap 290 30; settled touch
        attach mouse; for _ in 1 2 3; do hand nudge 400 400; done; hand keys mouse BTN_LEFT; settled mouse
        escape; hand keys gpio-keys PROG1; await shows later gpio; console locked
        stop; escape; await has_escaped""",
        *("--size", "320x240"),
    )
    lamps = dict(gpio=(255, 0, 0), scan=(0, 255, 0), touch=(0, 0, 255), mouse=(255, 255, 0))
    assert {name: tuple(pixels(f"{name}.ppm")[120, 160]) for name in lamps} == lamps
    assert json.loads(Path("bell").read_text()) == {"lamp": "gpio"}
    assert Path("locked").read_text().split() == ["tty1"]
    assert Path("free").read_text().split() == ["tty2", "qwe"]
