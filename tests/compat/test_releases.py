"""What users wrote for a release, or stored with it, gives the same pictures and rows today.

make-fixtures had each release's own program write its folder in releases/. Never edit those files.
"""

import json
import shutil
from pathlib import Path

import pytest
import scenarios
from devices import Broker
from pictures import assert_same_picture
from product import pixels, render, vitrine, write
from scenarios import FRIDAY, KEY

RELEASES = Path(__file__).parent / "releases"
LISTENING = "--listen", "127.0.0.1:0", "--trust", f"{KEY}.pub"


@pytest.fixture(autouse=True)
def environment(monkeypatch):
    for name, value in scenarios.ENVIRONMENT.items():
        monkeypatch.setenv(name, value)


@pytest.fixture(params=sorted(path.name for path in RELEASES.iterdir()))
def restore(request):
    """Copies one of a release's fixtures into the current folder."""
    return lambda name: shutil.copytree(RELEASES / request.param / name, ".", dirs_exist_ok=True)


def assert_screen_is_as_expected():
    assert_same_picture(pixels("capture/screen.png"), pixels("expected.png"))


@pytest.mark.parametrize(
    "layout",
    sorted(RELEASES.glob("*/gallery/*.yaml")),
    ids=lambda path: f"{path.parents[1].name}-{path.stem}",
)
def test_a_gallery_layout_gives_the_same_picture_and_rows(layout):
    expected = layout.parent / "expected" / layout.stem
    assert_same_picture(render(layout, FRIDAY), pixels(expected.with_suffix(".png")))
    rows = {name: scenarios.rows_of(layout, name) for name in scenarios.source_names(layout)}
    assert_keeps(rows, json.loads(expected.with_suffix(".json").read_text()))


def assert_keeps(actual, expected):
    """A row may gain columns. Each column that it had must keep its value and its type."""
    for name, rows in expected.items():
        assert len(actual[name]) == len(rows), name
        for row, old_row in zip(actual[name], rows):
            kept = {column: value for column, value in row.items() if column in old_row}
            assert json.dumps(kept) == json.dumps(old_row), name


@pytest.mark.parametrize("allow_shift", [False, True])
@pytest.mark.parametrize("right, wrong", [(";3,8", ";3,6"), (";8,5", ";3,5")])
def test_the_comparison_finds_one_wrong_digit(restore, right, wrong, allow_shift):
    restore("gallery")
    write("data/menu.csv", Path("data/menu.csv").read_text().replace(right, wrong, 1))
    with pytest.raises(AssertionError, match="the pictures differ"):
        assert_same_picture(render("menu.yaml", FRIDAY), pixels("expected/menu.png"), allow_shift)


def test_the_last_good_layout_is_shown_when_its_files_are_gone(restore):
    restore("last_good")
    write("sign.yaml", "layers: [")
    with scenarios.sign():
        assert_screen_is_as_expected()


@pytest.mark.parametrize("status", [304, 503], ids=["unchanged", "down"])
def test_a_cached_source_stands_in_for_its_server(restore, status):
    restore("cache")
    with scenarios.price_server(status) as offered_tags:
        rows = scenarios.rows_of("sign.yaml", "prices", "--cache", "cache")
        vitrine("render", "sign.yaml", "--at", FRIDAY, "--cache", "cache", "-o", "shown.png")
    assert set(offered_tags) == {scenarios.PRICES_TAG}
    assert rows == json.loads(Path("expected.json").read_text())
    assert_same_picture(pixels("shown.png"), pixels("expected.png"))


def test_a_sign_starts_on_its_stored_bundle_and_remembers_its_serial(restore):
    restore("bundle")
    with scenarios.sign(*LISTENING):
        assert_screen_is_as_expected()
        assert "takes only those above 7" in scenarios.send("older.tar", status=2).stderr


def test_a_new_sign_takes_an_old_bundle(restore):
    restore("bundle")
    shutil.rmtree("state")
    with scenarios.sign(*LISTENING):
        scenarios.send("bundle.tar")
    assert_screen_is_as_expected()


def test_an_old_key_signs_the_next_bundle(restore):
    restore("bundle")
    write("next.yaml", "layers: [{ background: blue }]")
    vitrine("pack", "next.yaml", "--key", f"{KEY}.key", "--serial", 8, "-o", "next.tar")
    with scenarios.sign(*LISTENING):
        scenarios.send("next.tar")
    assert tuple(pixels("capture/screen.png")[120, 160]) == (0, 0, 255)


@pytest.mark.parametrize("file", ["new.csv", "expected.csv"], ids=["new-file", "old-file"])
def test_a_stored_batch_of_plays_gives_the_same_rows_once(restore, file):
    restore("plays")
    expected = Path("expected.csv").read_bytes()
    assert expected.count(b"\nplay:") >= 3
    with Broker() as broker:
        scenarios.collect_plays(broker, file)
    assert Path(file).read_bytes() == expected
