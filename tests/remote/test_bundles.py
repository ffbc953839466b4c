import hashlib
import io
import json
import os
import random
import tarfile
import threading
import time
from pathlib import Path

import pytest
from PIL import Image
from product import LOBBY, run, vitrine, wait_until, write
from devices import BLUE, LIME, RED, file_server, listening, pack, plain

TAR = {"Content-Type": "application/x-tar"}
FROM_DATA = """canvas: 64x36
sources: { rows: { file: data/rows.csv } }
layers: [{ background: lime, when: { if: rows.count == 1 } }]
"""


def trusting(**options):
    if not Path("shop.key").exists():
        vitrine("keygen", "shop")
    return listening("--trust", "shop.pub", **options)


def forge(name, files, members=None, **manifest):
    """A bundle made with tarfile and OpenSSL alone, as docs/bundles.md describes it."""
    listed = {
        file: {"size": len(text), "sha256": hashlib.sha256(text).hexdigest()}
        for file, text in files.items()
    }
    write(
        "manifest.json",
        json.dumps({"version": 1, "serial": 1, "layout": "sign.yaml", "files": listed, **manifest}),
    )
    run(*"openssl pkeyutl -sign -rawin -inkey shop.key -in manifest.json -out manifest.sig".split())
    with tarfile.open(name, "w") as tar:
        tar.add("manifest.json")
        tar.add("manifest.sig")
        for file, text in (files if members is None else members).items():
            member = tarfile.TarInfo(f"files/{file}")
            member.size, member.type, member.linkname = (
                (len(text), tarfile.REGTYPE, "")
                if isinstance(text, bytes)
                else (0, tarfile.SYMTYPE, text)
            )
            tar.addfile(member, io.BytesIO(text) if member.size else None)
    return name


def test_a_bundle_holds_what_the_layout_names_and_openssl_can_verify_it():
    vitrine("keygen", "shop")
    assert os.stat("shop.key").st_mode & 0o777 == 0o600
    assert "exists" in vitrine("keygen", "shop", status=2).stderr
    vitrine("pack", LOBBY.with_name("departures.yaml"), "--key", "shop.key", "-o", "a.tar")
    with tarfile.open("a.tar") as tar:
        names = ["art/ferry.svg", "data/departures.csv", "data/notices.xml", "departures.yaml"]
        assert tar.getnames() == [
            "manifest.json",
            "manifest.sig",
            *(f"files/{name}" for name in names),
        ]
        tar.extractall()
    run(
        *"openssl pkeyutl -verify -rawin -pubin -inkey shop.pub -in manifest.json -sigfile manifest.sig".split()
    )

    write("in/sign.yaml", "include: ../sign.yaml")
    assert (
        "outside the bundle"
        in vitrine("pack", "in/sign.yaml", "--key", "shop.key", "-o", "b.tar", status=2).stderr
    )
    assert (
        "no private key"
        in vitrine("pack", "sign.yaml", "--key", "shop.pub", "-o", "b.tar", status=2).stderr
    )


def test_the_private_key_is_never_packed():
    vitrine("keygen", "shop")
    Image.new("RGB", (4, 4)).save("1.png")
    write("sign.yaml", "layers: [{ widgets: [{ type: slideshow, folder: . }] }]")
    vitrine("pack", "sign.yaml", "--key", "shop.key", "-o", "a.tar")
    with tarfile.open("a.tar") as tar:
        assert tar.getnames()[2:] == ["files/1.png", "files/sign.yaml"]

    write("sign.yaml", plain("red", "sources: { oops: { file: shop.key, format: csv } }"))
    refusal = vitrine("pack", "sign.yaml", "--key", "shop.key", "-o", "b.tar", status=2)
    assert "the private key" in refusal.stderr


def test_a_screen_that_cannot_read_its_keys_keeps_its_bundle_and_takes_nothing_new():
    with trusting() as device:
        device.ctl("layout", pack("a.tar", 1, plain("blue")))
    os.remove("shop.pub")
    with listening("--trust", "shop.pub") as device:
        assert tuple(device.screenshot()[0, 0]) == BLUE
        assert "only signed bundles" in device.ctl("layout", "sign.yaml", status=2).stderr
        newer = pack("b.tar", 2, plain("lime"))
        assert "trusts no key" in device.ctl("layout", newer, status=2).stderr


def test_a_bundle_is_shown_outlasts_a_restart_and_an_older_one_is_refused():
    old = pack("old.tar", 1, plain("blue"))
    new = pack(
        "new.tar",
        2,
        FROM_DATA.replace("rows.csv", "r\u00e9 w.csv"),
        **{"data/r\u00e9 w.csv": "a\n1\n"},
    )
    with trusting() as device:
        for bundle, colour in ((old, BLUE), (new, LIME), (new, LIME)):
            device.ctl("layout", bundle)
            wait_until(lambda: device.shows(colour))
    with trusting() as device:
        assert tuple(device.screenshot()[0, 0]) == LIME and device.status()["bundle"]["serial"] == 2
        assert "only signed bundles" in device.ctl("layout", "sign.yaml", status=2).stderr
        device.ctl("layout")
        wait_until(lambda: device.shows(RED))
        assert "only those above 2" in device.ctl("layout", old, status=2).stderr
    assert os.listdir("device/state/sign.remote/bundles") == ["index.json"]


GOOD = {"sign.yaml": plain("blue").encode()}


def changed(bundle, old, new):
    content = Path(bundle).read_bytes()
    assert old in content
    Path(bundle).write_bytes(content.replace(old, new))
    return bundle


def cut(bundle, size):
    os.truncate(bundle, size)
    return bundle


REFUSED = {
    "was changed after it was signed": lambda: changed(forge("a.tar", GOOD), b"blue", b"lime"),
    "not signed by a key": lambda: changed(forge("a.tar", GOOD), b'"serial": 1', b'"serial": 9'),
    "is not signed by a key": lambda: pack("a.tar", 1, plain("blue"), key="stranger"),
    "damaged": lambda: cut(pack("a.tar", 1, plain("blue")), 2580),
    "would lie outside it": lambda: forge("a.tar", {**GOOD, "../../escaped": b"x"}),
    "'/tmp/escaped' would lie": lambda: forge("a.tar", {**GOOD, "/tmp/escaped": b"x"}),
    "'files/link' is not as": lambda: forge(
        "a.tar", {**GOOD, "link": b""}, {**GOOD, "link": "/etc"}
    ),
    "'files/more' is not as": lambda: forge("a.tar", GOOD, {**GOOD, "more": b"x"}),
    "is missing": lambda: forge("a.tar", {**GOOD, "more": b"x"}, GOOD),
    "past the limit": lambda: forge("a.tar", {**GOOD, **{f"{n}": b"" for n in range(10000)}}, GOOD),
    "upgrade Vitrine": lambda: forge("a.tar", GOOD, version=2),
    "sign.yaml:1:23: ": lambda: forge("a.tar", {"sign.yaml": b"layers: [{background: blu}]"}),
}


@pytest.mark.parametrize("causes", [list(REFUSED)[:6], list(REFUSED)[6:]], ids=["first", "rest"])
def test_a_bad_bundle_changes_nothing(causes):
    with trusting() as device:
        for cause in causes:
            response = device.call("PUT", "/v1/layout", Path(REFUSED[cause]()).read_bytes(), **TAR)
            assert response.status == 422 and cause in response.body.decode(), response.body
        wait_until(lambda: device.shows(RED))
        assert device.status()["counts"]["frames"] == 0
        wait_until(
            lambda: not [
                path
                for path in Path("device/state/sign.remote").rglob("*")
                if path.is_file() and path.name != "index.json"
            ]
        )
        device.ctl("layout", forge("a.tar", GOOD))
        wait_until(lambda: device.shows(BLUE))


def test_a_bundle_that_gives_no_frame_is_rolled_back():
    bundle = pack("a.tar", 1, plain("blue", "display: { connector: HDMI-A-9 }"))
    with trusting() as device:
        assert "waiting for a screen on HDMI-A-9" in device.ctl("layout", bundle, status=2).stderr
        wait_until(lambda: device.call("GET", "/healthz").status == 200)
        assert tuple(device.screenshot()[0, 0]) == RED
        assert "failed on this screen before" in device.ctl("layout", bundle, status=2).stderr
    with trusting() as device:
        refusal = device.ctl("layout", bundle, status=2).stderr
        assert "before: no frame" in refusal and "HDMI-A-9" in refusal


def test_a_layout_that_was_sent_reads_only_what_it_may():
    private = Path(write("private.csv", "a\n1\n")).resolve()
    with file_server() as server, listening(
        "--secret", "OFFERED", env={"OFFERED": "private.csv", "OTHER": "private.csv"}
    ) as device:
        for layout in (
            f"sources: {{ a: {{ file: {private} }} }}\nlayers: []",
            "sources: { a: { file: ../../../../../private.csv } }\nlayers: []",
            "include: ..\\..\\..\\..\\..\\sign.yaml",
            "layers: [widgets: [{ type: slideshow, folder: .. }]]",
            "layers: [widgets: [{ type: text, text: a, font: /etc/hostname }]]",
            "displays: [layout: ../index.json]",
        ):
            assert b"outside the bundle" in device.call("PUT", "/v1/layout", layout).body

        secrets = {
            "a": "env:OFFERED",
            "b": "env:OTHER",
            "c": "env:VITRINE_TOKEN",
            "d": f"file:{private}",
        }
        sources = {
            name: {"url": f"{server.url}${{{secret}}}", "format": "csv"}
            for name, secret in secrets.items()
        }
        assert (
            device.call("PUT", "/v1/layout", json.dumps({"sources": sources, "layers": []})).status
            == 200
        )
        wait_until(
            lambda: device.status()["sources"]["a"]["rows"]
            and device.log.count("does not offer") == 3
        )
        assert len(server.starts) == 1
        assert "cannot read the source 'b'" in device.status()["problem"]

        bare = write("menu.yaml", "layers: [widgets: [{ type: image, file: cup.png }]]")
        said = device.ctl("layout", bare, status=2).stderr
        assert "menu.yaml:1:" in said and "use vitrine pack" in said


def test_a_full_disk_leaves_the_old_sign():
    """The state folder is a small tmpfs, in a mount namespace of the sign's own."""
    os.makedirs("device/state")
    mount = 'mount -t tmpfs -o size=400k tmpfs device/state && exec "$@"'
    as_root = ["--map-root-user"] if os.geteuid() != 0 else []
    prefix = ["unshare", *as_root, "--mount", "sh", "-c", mount, "sh"]
    with trusting(prefix=prefix) as device:
        device.ctl("layout", pack("small.tar", 1, plain("blue")))
        for size in (250_000, 500_000):  # too large to unpack, and to receive
            large = pack("large.tar", 2, FROM_DATA, **{"data/rows.csv": "a\n" + "x" * size})
            assert "No space left" in device.ctl("layout", large, status=1).stderr
        assert device.status()["bundle"]["serial"] == 1 and tuple(device.screenshot()[0, 0]) == BLUE
        device.ctl("layout", pack("next.tar", 3, plain("lime")))


def test_being_killed_while_deploying_leaves_the_old_sign_or_the_new():
    chance = random.Random(7)
    shown = RED
    for serial in range(1, 9):
        colour = (serial, 200, 0)
        layout = FROM_DATA.replace("lime", '"#%02x%02x%02x"' % colour)
        bundle = Path(
            pack("a.tar", serial, layout, **{"data/rows.csv": "a\n" + "x" * 3_000_000})
        ).read_bytes()
        with trusting() as device:
            now = tuple(device.screenshot()[0, 0])
            assert now in (shown, (serial - 1, 200, 0))
            shown = now

            def offer():
                try:
                    device.call("PUT", "/v1/layout", bundle, **TAR)
                except OSError:
                    pass

            sender = threading.Thread(target=offer)
            sender.start()
            time.sleep(chance.random() ** 2 * 0.4)
            device.process.kill()
            device.process.wait()
            sender.join()


def test_packing_replaces_only_a_bundle_and_reads_a_serial_as_decimal():
    vitrine("keygen", "shop")
    Path("folder").mkdir()
    before = {name: Path(name).read_bytes() for name in ("shop.key", "sign.yaml")}
    command = "pack", "sign.yaml", "--key", "shop.key", "--serial", "010", "-o"
    for output in (*before, "folder"):
        assert "is not a bundle" in vitrine(*command, output, status=2).stderr
    assert before == {name: Path(name).read_bytes() for name in before}
    for _ in range(2):
        assert "serial 10," in vitrine(*command, "a.tar").stdout


def test_a_bundle_plays_subfolders_and_stands_in_for_an_empty_folder():
    Path("source-a.tar/empty").mkdir(parents=True)
    Path("source-a.tar/photos/2025/may").mkdir(parents=True)
    Image.new("RGB", (32, 36), BLUE).save("source-a.tar/photos/2025/may/download", "PNG")
    layout = """canvas: 64x36
layers:
  - widgets:
      - { type: slideshow, rect: [0, 0, 32, 36], folder: photos }
      - { type: slideshow, rect: [32, 0, 32, 36], folder: empty, fallback: [{ type: box, color: lime }] }
"""
    bundle = pack("a.tar", 1, layout)
    with trusting() as device:
        device.ctl("layout", bundle)
        screen = device.screenshot()
    row, quarter = screen[len(screen) // 2], screen.shape[1] // 4
    assert (tuple(row[quarter]), tuple(row[-quarter])) == (BLUE, LIME)
