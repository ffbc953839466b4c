"""Works a kiosk through uinput, inside the VM. Each line of standard input is a command."""

import os
import struct
import sys
import time

from evdev import AbsInfo, UInput
from evdev import ecodes as codes

WIDTH, HEIGHT = map(int, sys.argv[1].split("x"))
devices = {}


def plug(name):
    def axis(size):
        return AbsInfo(0, 0, size - 1, 0, 0, 4)

    x, y = axis(WIDTH), axis(HEIGHT)
    touch_axes = [
        *zip((codes.ABS_X, codes.ABS_MT_POSITION_X), (x, x)),
        *zip((codes.ABS_Y, codes.ABS_MT_POSITION_Y), (y, y)),
        (codes.ABS_MT_SLOT, axis(5)),
        (codes.ABS_MT_TRACKING_ID, axis(1000)),
    ]
    abilities = {
        "touchscreen": {codes.EV_KEY: [codes.BTN_TOUCH], codes.EV_ABS: touch_axes},
        "keyboard": {codes.EV_KEY: range(1, 120)},
        "gpio-keys": {codes.EV_KEY: [codes.KEY_PROG1]},
        "mouse": {codes.EV_KEY: [codes.BTN_LEFT], codes.EV_REL: [codes.REL_X, codes.REL_Y]},
    }
    properties = [codes.INPUT_PROP_DIRECT] if name == "touchscreen" else []
    devices[name] = UInput(abilities[name], name, input_props=properties)


def unplug(name):
    devices.pop(name).close()


def report(name, *events):
    for code, value in events:
        devices[name].write(
            getattr(codes, "EV_" + code[:3].replace("BTN", "KEY")), codes.ecodes[code], int(value)
        )
    devices[name].syn()


def slide(x, y):
    report(
        "touchscreen",
        ("ABS_MT_POSITION_X", x),
        ("ABS_MT_POSITION_Y", y),
        ("ABS_X", x),
        ("ABS_Y", y),
    )


def down(x, y):
    devices["touchscreen"].write(codes.EV_ABS, codes.ABS_MT_TRACKING_ID, 1)
    devices["touchscreen"].write(codes.EV_KEY, codes.BTN_TOUCH, 1)
    slide(x, y)


def up():
    report("touchscreen", ("ABS_MT_TRACKING_ID", -1), ("BTN_TOUCH", 0))


def tap(x, y):
    down(x, y)
    up()


def keys(name, *chords):
    """Such as LEFTALT+F2. All go to the kernel in one write, as fast as a scanner's."""
    events = []
    for chord in chords:
        names = [key if key.startswith("BTN") else "KEY_" + key for key in chord.split("+")]
        events += [(key, 1) for key in names] + [(key, 0) for key in reversed(names)]
    packets = [
        struct.pack("llHHi", 0, 0, *fields)
        for key, value in events
        for fields in ((codes.EV_KEY, codes.ecodes[key], value), (codes.EV_SYN, 0, 0))
    ]
    os.write(devices[name].fd, b"".join(packets))


def nudge(x, y):
    report("mouse", ("REL_X", x), ("REL_Y", y))


for line in sys.stdin:
    command, *arguments = line.split()
    globals()[command](*arguments)
    time.sleep(0.1)
    print("done", flush=True)
