import json
import re
import time
from pathlib import Path

import pytest
from product import (
    BUILD,
    LOBBY,
    MORNING,
    SOURCE,
    commits,
    difference,
    pixels,
    render,
    run,
    running,
    vitrine,
    wait_until,
    write,
)

STILL = "layers: [{ background: navy, widgets: [{ type: text, text: Open }] }]"


@pytest.mark.parametrize("command", ["run", "check", "render", "plan", "displays"])
def test_help_has_an_example(command):
    assert f"Example: vitrine {command}" in vitrine(command, "--help").stdout


@pytest.mark.parametrize(
    "arguments, message",
    [
        ([], "subcommand is required"),
        (["check", "absent.yaml"], "absent.yaml:1:1: cannot read the file: No such file"),
        (["check", "."], ".:1:1: cannot read the file: it is a folder"),
        (["render", LOBBY, "-o", "x.png", "--at", "noon"], "--at: expected an RFC 3339 time"),
        (["run", LOBBY, "--for", "ever"], "--for: expected a duration"),
        (["run", LOBBY, "--panel", "rk3567"], "did you mean 'rk3568'?"),
        (["run", LOBBY, "--panel", "spi", "--device", "/dev/null"], "excludes"),
        (["run", LOBBY, "--panel", "spi", "--capture", "/dev/null/x"], "cannot capture to"),
        (["displays", "--panel", LOBBY], "lobby.yaml:3:1: unknown key 'canvas' in a panel profile"),
    ],
)
def test_bad_usage_ends_with_status_2(arguments, message):
    assert message in vitrine(*arguments, status=2).stderr


def test_no_display_says_what_was_tried():
    error = vitrine("run", LOBBY, "--device", "/dev/null", status=1).stderr
    assert "/dev/null: not a DRM device" in error and "--panel" in error


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_layout_saved_on_windows_reads_like_a_clean_one(encoding):
    Path("art").symlink_to(LOBBY.parent / "art")
    Path("saved.yaml").write_bytes(LOBBY.read_text().replace("\n", "\r\n").encode(encoding))
    printed = vitrine("check", "saved.yaml", "--print").stdout
    assert printed == vitrine("check", LOBBY, "--print").stdout
    assert json.loads(printed)["layers"][1]["widgets"][0]["file"] == "art/harbour.webp"


@pytest.mark.parametrize(
    "text, message",
    [
        ("#" * (4 << 20) + "\n", "limit of 4 MiB"),
        ("[" * 100, "64 levels"),
        (
            "a: &a [1]\n"
            + "".join(f"{c}: &{c} [{f'*{p},' * 9}]\n" for p, c in zip("abcdefg", "bcdefgh")),
            "200,000 nodes",
        ),
    ],
    ids=["size", "depth", "aliases"],
)
def test_limits_are_stated(text, message):
    assert message in vitrine("check", write("big.yaml", text), status=2).stderr


@pytest.mark.parametrize("panel", ["virtual", "rpi4", "rk3568", "am62", "imx8mp", "mesa"])
def test_the_lobby_looks_the_same_on_every_board(panel):
    flags = ["--no-layer"] if panel == "mesa" else []
    vitrine(
        "run",
        LOBBY,
        "--panel",
        panel,
        "--for",
        "0s",
        "--at",
        MORNING,
        "--capture",
        "capture",
        *flags,
    )
    assert difference(pixels("capture/screen.png"), render(LOBBY)).max() <= 3


def test_stats_count_what_the_commits_declare():
    with running(
        LOBBY,
        "--panel",
        "virtual",
        "--at",
        MORNING,
        "--capture",
        "capture",
        "--stats",
        "stats.json",
    ):
        wait_until(lambda: len(commits()) >= 3)
    stats = json.loads(Path("stats.json").read_text())
    damage = [
        rect for commit in commits()[1:] for plane in commit["planes"] for rect in plane["damage"]
    ]
    assert stats["renderer"] == "vulkan"
    assert stats["frames"] == len(commits()) - 1
    assert stats["pixels_presented"] == sum(width * height for _, _, width, height in damage)
    assert stats["pixels_presented"] < 10_000 * stats["frames"]


def test_a_still_sign_commits_once_and_never_wakes():
    def switches(process):
        statuses = [path.read_text() for path in Path(f"/proc/{process.pid}/task").glob("*/status")]
        return sum(
            int(count) for text in statuses for count in re.findall(r"switches:\s+(\d+)", text)
        )

    def sleeps_through(process, seconds):
        before = switches(process)
        time.sleep(seconds)
        return switches(process) == before

    with running(
        write("still.yaml", STILL), "--panel", "virtual", "--capture", "capture"
    ) as process:
        wait_until(Path("capture/screen.png").exists)
        wait_until(lambda: sleeps_through(process, 0.5))
        assert sleeps_through(process, 3)
    assert len(commits()) == 1


def test_self_refresh_can_be_forced_on():
    layout = write("still.yaml", STILL + "\ndisplay: { self_refresh: true }")
    vitrine("run", layout, "--panel", "imx8mp", "--for", "0s", "--capture", "capture")
    assert commits()[0]["planes"][0]["persistent"]


def test_plan_gives_reasons():
    def plan(panel):
        layers = json.loads(vitrine("plan", LOBBY, "--panel", panel, "--json").stdout)["screens"][
            0
        ]["layers"]
        return {layer["name"]: (layer["plane"], layer["reason"]) for layer in layers}

    assert plan("virtual")["artwork"] == (1, "fits")
    assert plan("am62")["clock"] == (1, "fits")
    assert plan("imx8mp")["artwork"] == (0, "cannot_scale")
    assert "composed into plane 0" in vitrine("plan", LOBBY, "--panel", "spi").stdout


def test_displays_lists_planes_and_present_rectangles():
    listing = json.loads(vitrine("displays", "--panel", "multi-device", "--json").stdout)
    assert listing["buffers"] == "host-pointer"
    assert listing["displays"][0]["present_rectangles"] == [[0, 0, 960, 1080], [960, 0, 960, 540]]
    assert "scales 1/2 to 16" in vitrine("displays", "--panel", "am62").stdout


def test_the_reference_page_is_current():
    assert vitrine("reference").stdout == (SOURCE / "docs/reference.md").read_text()


def test_an_install_works_wherever_it_is_moved():
    run("cmake", "--install", BUILD, "--prefix", "first")
    prefix = Path("first").rename("moved here")
    bare = ["env", "-u", "VK_LAYER_PATH", "VK_LOADER_DEBUG=layer"]
    lobby = prefix / "share/vitrine/examples/lobby.yaml"
    done = run(
        *bare,
        prefix / "bin/vitrine",
        "run",
        lobby,
        "--panel",
        "spi",
        "--for",
        "0s",
        "--capture",
        "capture",
    )
    assert str(BUILD) not in done.stderr
    assert pixels("capture/screen.png").shape == (240, 320, 3)


def test_a_flag_wins_over_its_variable():
    write("sign.yaml", "layers: []")
    flags = "--panel", "spi", "--for", "0s", "--stats", "stats.json", "--renderer", "cpu"
    vitrine("run", "sign.yaml", *flags, env={"VITRINE_RENDERER": "vulkan"})
    assert json.loads(Path("stats.json").read_text())["renderer"] == "cpu"


def test_render_does_not_write_over_the_layout():
    write("sign.yaml", "layers: []")
    assert "own files" in vitrine("render", "sign.yaml", "-o", "./sign.yaml", status=2).stderr
    assert Path("sign.yaml").read_text() == "layers: []"


@pytest.mark.parametrize(
    "text, warning",
    [
        ("kiosk: { keymap: german }\nlayers: []", "XKB has no layout 'german'"),
        ("sources: { a: { topic: 'a/{{ b }}' } }\nlayers: []", "{{ }} has no meaning here"),
        (
            "layers: [widgets: [{ type: slideshow, items: [], radius: 9, pan_zoom: 1.1 }]]",
            "radius rounds only",
        ),
        (
            "display: { brightness: [{ level: 1 }, { days: sun, level: 0.4 }] }\nlayers: []",
            "rule 1 always holds",
        ),
    ],
)
def test_check_warns_of_what_would_be_ignored(text, warning):
    assert warning in vitrine("check", write("sign.yaml", text)).stderr
