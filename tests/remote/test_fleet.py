import csv
import json
import os
import socket
import subprocess
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
from paho.mqtt import publish
from product import VITRINE, pixels, run, vitrine, wait_until, write
from devices import BLUE, LIME, RED, Broker, Device, file_server, make_certificate, pack, plain


@pytest.fixture
def broker():
    vitrine("keygen", "shop")
    with Broker() as running:
        yield running


def member(broker, name, *flags, **options):
    return Device(
        name, "--mqtt", broker.url, "--id", name, "--trust", "shop.pub", *flags, **options
    )


def fleet(broker, *arguments, **options):
    return vitrine("fleet", *arguments, "--mqtt", broker.url, **options)


def screens(broker):
    return {screen["id"]: screen for screen in json.loads(fleet(broker, "status", "--json").stdout)}


def await_online(broker, count):
    def are_online():
        return (
            sum(screen["online"] and bool(screen["status"]) for screen in screens(broker).values())
            == count
        )

    wait_until(are_online, seconds=300)


def padded(colour):
    """A layout and a file that makes its bundle long enough to interrupt."""
    layout = plain(colour, "sources: { padding: { file: padding.csv } }")
    return {"layout": layout, "padding.csv": "a\n" + "x" * 200_000}


def test_fifty_screens_reach_a_bundle_although_the_broker_restarts_midway(broker, monkeypatch):
    # Fifty copies of the validation layer would take several gigabytes.
    monkeypatch.setenv("VK_INSTANCE_LAYERS", "")
    bundle = pack("a.tar", 1, **padded("lime"))
    restarted, served = threading.Event(), threading.Semaphore(20)

    def send_twenty_then_stall(out, body):
        out.write(body[:100_000])
        served.acquire(blocking=False) or restarted.wait(300)
        out.write(body[100_000:])

    with ExitStack() as stack:
        server = stack.enter_context(file_server(send_twenty_then_stall))
        stack.callback(restarted.set)
        devices = [stack.enter_context(member(broker, f"screen-{n}")) for n in range(40)]
        await_online(broker, 40)
        deploy = subprocess.Popen(
            [
                VITRINE,
                "fleet",
                "deploy",
                bundle,
                "--url",
                server.url + bundle,
                "--mqtt",
                broker.url,
            ],
            stdout=subprocess.PIPE,
            text=True,
        )
        stack.callback(deploy.kill)
        assert any("20 showing, 20 on the way" in line for line in deploy.stdout)
        assert fleet(broker, "status").stdout.count("downloading") == 20

        # Ten more start while it is down, and so never saw the first announcement.
        broker.kill()
        devices += [stack.enter_context(member(broker, f"screen-{n}")) for n in range(40, 50)]
        broker.start()
        await_online(broker, 50)
        restarted.set()
        assert deploy.wait(300) == 0 and "50 showing" in deploy.stdout.read()
        wait_until(lambda: all(device.shows(LIME) for device in devices))
        assert len(server.starts) == 50


def test_a_tampered_bundle_changes_nothing(broker):
    bundle = Path(pack("a.tar", 1, plain("lime")))
    Path("tampered.tar").write_bytes(bundle.read_bytes().replace(b"lime", b"blue"))
    with file_server() as server, member(broker, "door") as device:
        await_online(broker, 1)
        said = fleet(
            broker, "deploy", bundle, "--url", server.url + "tampered.tar", status=1
        ).stdout
        assert "1 refused" in said and "was changed after it was signed" in said
        assert (
            device.shows(RED)
            and len(Path("door/capture/commits.jsonl").read_text().splitlines()) == 1
        )

        for junk in (
            "junk",
            '{"id": "../../../escaped", "serial": 1, "size": 1, "url": "http://x"}',
        ):
            publish.single(
                "vitrine/devices/door/bundle", junk, qos=1, port=broker.port, hostname="127.0.0.1"
            )
        wait_until(lambda: device.log.count("ignoring the message") == 2)
        fleet(broker, "deploy", bundle, "--url", server.url + "a.tar")
        wait_until(lambda: device.shows(LIME))


@pytest.mark.parametrize("resumes", [True, False])
def test_a_download_that_breaks_off_goes_on(broker, resumes):
    bundle = pack("a.tar", 1, **padded("lime"))

    def break_off_once(out, body):
        out.write(body[:120_000] if len(server.starts) == 1 else body)

    with file_server(break_off_once, resumes) as server, member(broker, "door") as device:
        await_online(broker, 1)
        fleet(broker, "deploy", bundle, "--url", server.url + bundle)
        wait_until(lambda: device.shows(LIME))
    assert server.starts == [0, 120_000 if resumes else 0]


def test_groups_variables_and_the_last_will(broker):
    lamps = ", ".join(
        f"{{ background: {name}, when: {{ if: vars.lamp == '{name}' }} }}"
        for name in ("red", "lime", "blue")
    )
    write("sign.yaml", f"canvas: 64x36\nvariables: {{ lamp: red }}\nlayers: [{lamps}]")
    with member(broker, "cafe", "--group", "food") as cafe, member(broker, "door") as door:
        for change, colours in [
            (("lamp=lime", "--group", "food"), (LIME, RED)),
            (("lamp=blue",), (LIME, BLUE)),
            (("lamp=red", "--id", "cafe"), (RED, BLUE)),
            (("lamp", "--id", "cafe"), (LIME, BLUE)),
        ]:
            fleet(broker, "set", *change)
            wait_until(lambda: cafe.shows(colours[0]) and door.shows(colours[1]))

        with file_server() as server:
            bundle = pack("a.tar", 1, plain("red"))
            assert (
                "1 showing"
                in fleet(
                    broker, "deploy", bundle, "--url", server.url + bundle, "--group", "food"
                ).stdout
            )
        assert screens(broker)["door"]["status"]["bundle"] is None
        typo = fleet(broker, "deploy", bundle, "--url", server.url, "--group", "fod", status=1)
        assert "no screen that follows 'vitrine/groups/fod/bundle'" in typo.stderr

        door.process.kill()
        door.process.wait()
        await_online(broker, 1)
        assert fleet(broker, "status").stdout.splitlines()[2].split()[:2] == ["door", "offline"]


def test_a_topic_is_a_source_that_keeps_its_last_good_rows(broker):
    write(
        "sign.yaml",
        "canvas: 64x36\nsources: { queue: { topic: shop/queue } }\nlayers: [background: red, { background: lime, when: { if: queue.next == 42 } }]",
    )

    def say(payload):
        publish.single(
            "shop/queue", payload, qos=1, retain=True, port=broker.port, hostname="127.0.0.1"
        )

    say('{"next": 42}')
    with member(broker, "door") as device:
        wait_until(lambda: device.shows(LIME))
        say("{broken")
        wait_until(lambda: "cannot read the source 'queue'" in device.log)
        assert device.shows(LIME)
        say('{"next": 43}')
        wait_until(lambda: device.shows(RED))


def test_tls_and_credentials():
    make_certificate()
    make_certificate("other")
    run("mosquitto_passwd", "-b", "-c", "passwords", "door", "sesame")
    with Broker("certfile tls.crt\nkeyfile tls.key\npassword_file passwords") as broker:
        broker.url = f"mqtts://door@127.0.0.1:{broker.port}/shops/north"
        right, wrong = ({"VITRINE_MQTT_PASSWORD": word} for word in ("sesame", "barley"))
        assert (
            "not authorised"
            in fleet(broker, "status", "--ca", "tls.crt", env=wrong, status=1).stderr
        )
        assert (
            "certificate"
            in fleet(broker, "status", "--ca", "other.crt", env=right, status=1).stderr
        )
        assert "certificate" in fleet(broker, "status", env=right, status=1).stderr
        with Device("door", "--mqtt", broker.url, "--id", "door", "--ca", "tls.crt", env=right):
            wait_until(
                lambda: "online" in fleet(broker, "status", "--ca", "tls.crt", env=right).stdout
            )


def test_a_broker_may_ask_for_a_client_certificate():
    make_certificate("tls")
    make_certificate("door")
    settings = "certfile tls.crt\nkeyfile tls.key\ncafile door.crt\nrequire_certificate true"
    with Broker(settings + "\nuse_identity_as_username true") as broker:
        broker.url = f"mqtts://127.0.0.1:{broker.port}"
        fleet(broker, "status", "--ca", "tls.crt", status=1)
        files = {"VITRINE_MQTT_CERT": "door.crt", "VITRINE_MQTT_KEY": "door.key"}
        fleet(broker, "status", "--ca", "tls.crt", env=files)


def test_a_lost_broker_and_a_bundle_that_cannot_be_had_are_problems_while_they_last(broker):
    def problems():
        return "\n".join(device.status()["problems"])

    bundle = pack("a.tar", 1, plain("lime"))
    is_mended = threading.Event()

    def send(out, body):
        out.write(body if is_mended.is_set() else b"")

    with file_server(send) as server, member(broker, "door", "--listen", "127.0.0.1:0") as device:
        await_online(broker, 1)
        broker.kill()
        wait_until(lambda: "no connection to the broker" in problems())
        broker.start()
        wait_until(lambda: problems() == "")

        fleet(broker, "deploy", bundle, "--url", server.url + bundle, "--wait", "0s", status=1)
        wait_until(lambda: "a new bundle is waiting" in problems() and "download" in problems())
        is_mended.set()
        wait_until(lambda: device.shows(LIME) and problems() == "")


def test_a_refused_subscription_is_a_problem():
    """Mosquitto never refuses one, so this plays a broker that refuses all. MQTT 3.1.1, part 3.9."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(60)
        url = f"mqtt://127.0.0.1:{listener.getsockname()[1]}"
        with Device("door", "--mqtt", url, "--id", "door"), listener.accept()[0] as link:
            link.settimeout(60)
            stream, body = link.makefile("rb"), b""
            while b'"problem":"the broker refuses the subscription' not in body:
                kind, size, shift = stream.read(1)[0] >> 4, 0, 0
                while (byte := stream.read(1)[0]) & 0x80:
                    size, shift = size | (byte & 0x7F) << shift, shift + 7
                body = stream.read(size | byte << shift)
                link.sendall({1: b"\x20\2\0\0", 8: b"\x90\3" + body[:2] + b"\x80"}.get(kind, b""))


def test_proof_of_play_is_whole_and_single_after_outages(broker):
    names = ["=1+1", 'a,"b"', "007"]
    pages = [
        {"name": name, "duration": "400ms", "layers": [{"background": colour}]}
        for name, colour in zip(names, ("red", "lime", "blue"))
    ]
    write("sign.yaml", json.dumps({"canvas": "64x36", "pages": pages}))
    folder = Path("door/state/sign.remote/plays")

    def stored():
        return [json.loads(path.read_text()) for path in folder.glob("*.json")]

    broker.kill()
    with member(broker, "door", "--plays", "700ms"):
        wait_until(lambda: len(stored()) >= 4)
    expected = sorted(play[0] for batch in stored() for play in batch["plays"])
    assert len(expected) == len(Path("door/capture/commits.jsonl").read_text().splitlines())
    kept = {path: path.read_bytes() for path in folder.iterdir()}

    # The second time, the screen has missed every receipt, and the sheet was cut off in a row.
    write("sign.yaml", plain("red"))
    for _ in range(2):
        broker.start()
        with member(broker, "door", "--plays", "700ms"):
            wait_until(
                lambda: fleet(broker, "plays", "-o", "plays.csv", "--wait", "1s") and not stored()
            )
        broker.kill()
        with open("plays.csv", encoding="utf-8-sig", newline="") as sheet:
            rows = list(csv.DictReader(sheet))
        assert sorted(row["start"] for row in rows) == expected
        assert {row["name"] for row in rows} == {"'=1+1", 'a,"b"', "'007"}
        for path, content in kept.items():
            path.write_bytes(content)
        os.truncate("plays.csv", os.path.getsize("plays.csv") - 30)
    assert "name another" in fleet(broker, "plays", "-o", "sign.yaml", status=2).stderr


def test_collecting_ends_while_screens_play_on_and_a_covered_page_is_no_play(broker):
    pages = [{"name": name, "duration": "200ms", "layers": []} for name in "ab"]
    write("sign.yaml", json.dumps({"canvas": "64x36", "pages": pages}))

    def collect():
        return int(fleet(broker, "plays", "-o", "plays.csv", "--wait", "1s").stdout.split()[1])

    with member(broker, "door", "--plays", "200ms", "--listen", "127.0.0.1:0") as door:
        wait_until(collect)
        door.ctl("message", "Leave now", "--for", "10m")
        wait_until(lambda: collect() == 0)


def test_two_boards_each_show_their_tile_of_one_bundle(broker):
    halves = [
        {"type": "box", "rect": [x, 0, 64, 36], "color": colour}
        for x, colour in ((0, "lime"), (64, "blue"))
    ]
    wall = {
        "canvas": "128x36",
        "wall": {"grid": "2x1"},
        "display": {"tile": [0, 0]},
        "layers": [{"widgets": halves}],
    }
    bundle = pack("a.tar", 1, json.dumps(wall))
    with file_server() as server, member(broker, "left") as left, member(
        broker, "right", "--tile", "1,0"
    ) as right:
        await_online(broker, 2)
        fleet(broker, "deploy", bundle, "--url", server.url + bundle)
        wait_until(lambda: left.shows(LIME) and right.shows(BLUE))
    assert (pixels("right/capture/screen.png") == BLUE).all()


def test_the_operators_variable_enrols_no_sign_and_overrides_no_flag(broker):
    elsewhere = {"VITRINE_MQTT": broker.url + "/elsewhere"}
    with member(broker, "door", env=elsewhere), Device("trial", env=elsewhere) as trial:
        await_online(broker, 1)
        wait_until(lambda: trial.shows(RED))
        assert json.loads(vitrine("fleet", "status", "--json", env=elsewhere).stdout) == []


@pytest.mark.parametrize("breaks_off", [False, True])
def test_a_wrong_address_does_not_spoil_the_right_one(broker, breaks_off):
    bundle = pack("a.tar", 1, **padded("lime"))
    write("login.html", "<html>" * 100)

    def send(out, body):
        out.write(body[:300] if breaks_off and b"<html>" in body else body)

    with file_server(send) as server, member(broker, "door") as device:
        await_online(broker, 1)
        fleet(
            broker, "deploy", bundle, "--url", server.url + "login.html", "--wait", "0s", status=1
        )
        wait_until(lambda: "cannot download" in device.log)
        fleet(broker, "deploy", bundle, "--url", server.url + bundle)
        wait_until(lambda: device.shows(LIME))


def test_an_older_bundle_is_not_announced_until_the_newer_is_cleared(broker):
    old, new = pack("old.tar", 1, plain("blue")), pack("new.tar", 2, plain("lime"))
    with file_server() as server:
        fleet(broker, "deploy", new, "--url", server.url + new, status=1)  # nobody is there yet
        assert (
            "serial 1" in fleet(broker, "deploy", old, "--url", server.url + old, status=2).stderr
        )
        with member(broker, "door") as device:
            wait_until(lambda: device.shows(LIME))
        assert "cleared vitrine/all/bundle" in fleet(broker, "clear").stdout
        assert "no bundle was wanted" in fleet(broker, "clear").stdout


def test_setting_says_when_it_will_change_nothing(broker):
    assert "in quotes" in fleet(broker, "set", "soup=Leek", "and", "ham", status=2).stderr
    assert "knows no screen" in fleet(broker, "set", "soup=Leek", "--group", "cafs").stderr
    with Broker(f"allow_anonymous true\nacl_file {write('acl', 'topic read #')}") as strict:
        assert "may this user write" in fleet(strict, "set", "soup=Leek", status=1).stderr


def test_a_batch_goes_into_one_file_only(broker):
    play = ["2026-03-14T09:00:00Z", 1000, "DSI-1", "", "page", "offers"]
    batch = json.dumps({"version": 1, "id": "b1", "plays": [play]})
    publish.single(
        "vitrine/devices/door/plays",
        batch,
        qos=1,
        retain=True,
        port=broker.port,
        hostname="127.0.0.1",
    )
    for sheet, added in (("march.csv", 1), ("april.csv", 0)):
        assert f"{added} play(s)" in fleet(broker, "plays", "-o", sheet, "--wait", "0s").stdout


def test_two_screens_with_one_name_say_so(broker):
    flags = ["--mqtt", broker.url, "--id", "twin"]
    with Device("one", *flags) as one, Device("other", *flags) as other:
        wait_until(lambda: "the same --id?" in one.log + other.log)
