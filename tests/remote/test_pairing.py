import difflib
import hashlib
import json
import re
import ssl
from pathlib import Path

import pytest
from api_description import assert_as_described
from devices import RED, TOKEN, Device, listening
from pairing_screen import PANEL, address_on, code_on, text_on, wait_for_code
from product import run, vitrine, wait_until, write


@pytest.fixture(autouse=True)
def no_token(red_sign, monkeypatch):
    monkeypatch.delenv("VITRINE_TOKEN")


def pairing(*flags, **options):
    return listening("--pair", "--renderer", "cpu", *flags, panel=PANEL, **options)


def offer(device, code, **headers):
    response = device.call("POST", "/v1/browsers", {"code": code, "name": "Till"}, None, **headers)
    assert_as_described("POST", "/v1/browsers", response)
    return response


def pair(device):
    response = offer(device, wait_for_code(device))
    assert response.status == 201, response.body
    wait_until(lambda: device.shows(RED))
    return json.loads(response.body)


def is_open(device):
    return device.get("/v1/pairing", token=None)["open"]


def other_than(code):
    return code[:-1] + str((int(code[-1]) + 1) % 10)


def test_a_first_start_shows_the_address_the_code_and_the_servers_own_fingerprint():
    with pairing() as device:
        code = wait_for_code(device)
        assert address_on(device.screen_file) == f"https://127.0.0.1:{device.port}/"

        served = ssl.get_server_certificate(("127.0.0.1", device.port))
        digest = hashlib.sha256(ssl.PEM_cert_to_DER_cert(served)).hexdigest().upper()
        # Tesseract misreads a few small digits. Another digest would be about a quarter alike.
        shown = re.sub(r"\s", "", text_on(device.screen_file).split("fingerprint")[1])
        assert difflib.SequenceMatcher(None, digest, shown).ratio() > 0.6, shown

        for token in (None, " ", code):
            assert device.call("GET", "/v1/status", token=token).status == 401
        token = json.loads(offer(device, f"{code[:4]} {code[4:]}").body)["token"]
        wait_until(lambda: device.shows(RED))
        assert offer(device, code).status == 403
        assert code not in device.log and token not in device.log
        assert token not in Path("device/state/access/browsers.json").read_text()
        assert Path("device/state/access").stat().st_mode & 0o077 == 0

    with pairing() as device:
        assert ssl.get_server_certificate(("127.0.0.1", device.port)) == served
        assert not is_open(device)
        to = ["--to", f"https://localhost:{device.port}", "--ca", "device/state/access/tls.crt"]
        assert "sign.yaml" in vitrine("ctl", *to, "status", env={"VITRINE_TOKEN": token}).stdout
    run("openssl", "verify", "-purpose", "sslserver", "-trusted", to[-1], to[-1])


def test_five_wrong_codes_end_the_right_one():
    with pairing() as device:
        code = wait_for_code(device)
        assert offer(device, "123").status == 422
        for left in ("left: 4", "left: 3", "left: 2", "left: 1", "the last attempt"):
            assert left in offer(device, other_than(code)).body.decode()
        assert offer(device, code).status == 429
        wait_until(lambda: "Too many wrong codes" in text_on(device.screen_file))
        assert code_on(device.screen_file) is None


def test_the_owner_or_root_asks_for_another_code_and_browsers_are_revoked():
    with pairing() as device:
        first = pair(device)
        assert device.call("PUT", "/v1/pairing", token=None).status == 401
        assert device.call("PUT", "/v1/power", {"power": "off"}, first["token"]).status == 204
        assert device.call("PUT", "/v1/pairing", token=first["token"]).status == 204
        code = wait_for_code(device)
        assert device.call("DELETE", "/v1/pairing", token=first["token"]).status == 204
        assert offer(device, code).status == 403
        device.call("PUT", "/v1/power", {"power": "auto"}, first["token"])
        wait_until(lambda: device.shows(RED))

        vitrine("pair", "--state", "device/state")
        second = pair(device)
        response = device.call("GET", "/v1/browsers", token=second["token"])
        assert_as_described("GET", "/v1/browsers", response)
        listed = json.loads(response.body)["browsers"]
        assert [(one["id"], one["current"]) for one in listed] == [
            (first["id"], False),
            (second["id"], True),
        ]

        for revoked, status in ((first, 204), (first, 404), (second, 204)):
            assert not is_open(device)
            path = f"/v1/browsers/{revoked['id']}"
            assert device.call("DELETE", path, token=second["token"]).status == status
            assert device.call("GET", "/v1/status", token=revoked["token"]).status == 401
        assert is_open(device)
    assert "run this as root" in vitrine("pair", "--state", "nowhere", status=2).stderr


def test_a_damaged_list_of_browsers_shows_no_code_until_root_asks():
    write("device/state/access/browsers.json", '{"version": 1, "brow')
    with pairing(env={"VITRINE_TOKEN": TOKEN}) as device:
        wait_until(lambda: device.shows(RED))
        assert not is_open(device)
        assert "browsers.json: it is damaged" in device.status()["problem"]
    vitrine("pair", "--state", "device/state")
    with pairing() as device:
        assert device.get("/v1/status", token=pair(device)["token"])["problems"] == []


def test_another_site_can_neither_use_up_the_attempts_nor_use_the_cookie():
    with pairing("--plain-http") as device:
        code = wait_for_code(device)
        renamed = {"Host": "shop.example:80", "Origin": "http://shop.example:80"}
        for headers in 3 * [{"Origin": "https://shop.example"}, {"Origin": "null"}, renamed]:
            response = offer(device, other_than(code), **headers)
            assert response.status == 403 and b"pair there" in response.body
        preflight = device.call("OPTIONS", "/v1/message", token=None, Origin="https://shop.example")
        assert preflight.status == 401 and "Access-Control-Allow-Origin" not in preflight.headers
        paired = offer(device, code, Origin=f"http://127.0.0.1:{device.port}")
        assert paired.status == 201

        cookie, *attributes = paired.headers["Set-Cookie"].split("; ")
        assert {"HttpOnly", "SameSite=Strict"} < set(attributes)
        assert device.call("GET", "/v1/status", token=None, Cookie=cookie).status == 401
        resume = ["POST", "/v1/browsers/resume", None, None]
        assert device.call(*resume, Cookie=cookie, Origin="http://127.0.0.1:1").status == 403
        assert device.call(*resume, Cookie=cookie + "0").status == 204
        assert device.call(*resume, Cookie="other=1; " + cookie).body == paired.body


def test_without_a_network_the_content_stays_visible_and_an_address_brings_the_code():
    own_network = ["unshare", "--map-root-user", "--net"]
    flags = ["--listen", "0.0.0.0:443", "--pair", "--renderer", "cpu"]
    with Device("device", *flags, prefix=own_network, panel=PANEL) as device:
        wait_until(lambda: device.screen_file.exists())
        assert "No network" in text_on(device.screen_file)
        assert code_on(device.screen_file) is None

        link = "ip link add lan type veth; ip addr add 192.0.2.7/24 dev lan; ip link set lan up"
        enter = ["nsenter", "--preserve-credentials", "--user", "--net", "-t", device.process.pid]
        run(*enter, "sh", "-ec", "PATH=$PATH:/usr/sbin; " + link)
        wait_for_code(device)
        assert address_on(device.screen_file) == "https://192.0.2.7/"
