"""A web page under the packaged units, on a board under QEMU. The tests run in order."""

import os
import re
import shutil
import sys

import pytest
from product import BUILD, SOURCE, run

sys.path.insert(0, str(SOURCE / "tests/appliance"))
from board import Board, eventually  # noqa: E402

SIZE = 640, 480
GREEN, BLUE, YELLOW = (0, 255, 0), (0, 0, 255), (255, 255, 0)
PAGE = """<body style="margin: 0; background: red">
<div style="margin: 100px 0 0 40px; width: 30px; height: 30px; background: blue"
     onclick="document.body.style.background = 'yellow'"></div>
<script>document.body.style.background = 'lime'</script>"""
LAYOUT = """
canvas: 480x640
display: { rotate: 90 }
kiosk: { idle: 1h }
max_rate: 2
layers:
  - widgets:
      - { type: web, url: "https://127.0.0.1:8443/page.html", timeout: 10m, keep_cookies: true,
          headers: { X-Key: "${env:PAGE_KEY}" } }
  - dst: [0, 600, 480, 40]
    background: navy
    widgets: [{ type: ticker, text: The kitchen closes at ten, size: 24 }]
"""
SERVE = """mkdir /run/site; cd /run/site
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=sign \
        -addext subjectAltName=IP:127.0.0.1 -days 36500 -keyout key -out /etc/vitrine/ca.pem
    systemd-run --same-dir openssl s_server -accept 127.0.0.1:8443 -WWW -key key \
        -cert /etc/vitrine/ca.pem"""


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    if os.geteuid() != 0:
        pytest.skip("making the disk needs root")
    folder = tmp_path_factory.mktemp("board")
    image = folder / "image"
    run(SOURCE / "tests/appliance/make-image", BUILD, image, "input", "web", seconds=2400)
    board = Board(folder, SIZE, image)
    try:
        board.switch_on()
        board.run(SERVE)
        board.write("/run/site/page.html", PAGE)
        board.write(
            "/etc/default/vitrine", "VITRINE_OPTIONS=--ca /etc/vitrine/ca.pem\nPAGE_KEY=key"
        )
        board.write("/etc/vitrine/sign.yaml", LAYOUT)
        board.run("systemctl restart vitrine")
        yield board
    finally:
        board.cut_power()
        shutil.rmtree(folder)


@pytest.fixture
def board(booted):
    yield booted
    print(booted.run("journalctl --boot --unit 'vitrine*' --lines 40"))


def where(board, colour):
    rows, columns = (board.screen() == colour).all(axis=2).nonzero()
    return (columns.mean(), rows.mean()) if len(rows) > 100 else None


def pid_of(board, name):
    return board.run(f"grep -lx {name} /proc/[0-9]*/comm | cut -d/ -f3")


def test_the_page_appears_after_its_script_has_run(board):
    eventually(lambda: where(board, GREEN), pause=2)
    assert "without its sandbox" not in board.run("journalctl --boot --unit vitrine")


def test_a_tap_reaches_it_under_rotation(board):
    x, y = where(board, BLUE)
    assert (round(x + 0.5), round(y + 0.5)) == (640 - 115, 55)
    axes = {"x": x / SIZE[0], "y": y / SIZE[1]}
    move = [{"type": "abs", "data": {"axis": a, "value": int(axes[a] * 32767)}} for a in axes]
    board.ask_qemu("input-send-event", events=move)
    for down in True, False:
        press = {"type": "btn", "data": {"button": "left", "down": down}}
        board.ask_qemu("input-send-event", events=[press])
    eventually(lambda: where(board, YELLOW), pause=1)


def test_the_browser_is_confined_and_the_sign_still_is(board):
    browser = pid_of(board, "vitrine-browser")
    assert board.run(f"stat -c %U /proc/{browser}/task") == "vitrine-web"
    assert "/vitrine-web.slice/vitrine-web@" in board.run(f"cat /proc/{browser}/cgroup")
    limit = int(board.run("cat /sys/fs/cgroup/vitrine.slice/vitrine-web.slice/memory.max"))
    assert 600 << 20 < limit < 720 << 20
    assert "PAGE_KEY" not in board.run(f"cat /proc/{browser}/environ")

    private = "/dev/dri/card0 /dev/input/event0 /etc/vitrine/sign.yaml /etc/default/vitrine"
    for path in private.split():
        board.run(f"test -e {path} && ! test -e /proc/{browser}/root{path}")
    for folder in "/var/lib/vitrine", "/var/cache/vitrine":
        assert board.run(f"stat -c %a /proc/{browser}/root{folder}") == "0"
    assert board.run("stat -c '%U %G %a' /run/vitrine-web.socket") == "root vitrine 660"
    assert board.run("ls /var/lib/vitrine-web/profiles") != ""

    # WebKit's sandbox gives the page's process an id in a namespace of its own.
    status = board.run(f"cat /proc/{pid_of(board, 'WPEWebProcess')}/status")
    assert re.search(r"NSpid:\s+\d+\s+\d+\n", status)

    for unit, most in ("vitrine.service", 2.5), ("vitrine-web@page.service", 4.5):
        report = board.run(f"systemd-analyze security {unit} | tail -n 1")
        print(report)
        assert float(re.search(r"service: ([\d.]+)", report)[1]) <= most
    assert board.run("systemd-analyze verify --man=no vitrine-web.socket") == ""


def test_the_ticker_runs_on_while_the_browser_is_killed_and_the_page_returns(board):
    sign = board.service("MainPID")
    board.run("systemctl stop vitrine-web.socket; systemctl kill -s KILL 'vitrine-web@*' || true")
    eventually(lambda: "start vitrine-web.socket" in board.service("StatusText"), pause=1)
    ticker = board.screen()[:, :40]
    eventually(lambda: (board.screen()[:, :40] != ticker).any())
    assert where(board, YELLOW)

    board.run("systemctl start vitrine-web.socket")
    eventually(lambda: where(board, GREEN), pause=2)
    eventually(lambda: "web page" not in board.service("StatusText"), pause=1)
    assert board.service("MainPID") == sign
    assert board.run("systemctl is-system-running") == "running"
