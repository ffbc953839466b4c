import json
import socket
from pathlib import Path

import pytest
from api_description import OPERATIONS, assert_as_described
from product import SOURCE, difference, render, vitrine, wait_until, write
from prometheus_client.parser import text_string_to_metric_families
from devices import BLUE, LIME, RED, TOKEN, listening, make_certificate, plain

PAGES = """canvas: 64x36
variables: { queue: 0 }
sources: { 'a "b"': { file: rows.csv, replaceable: true } }
pages:
  - { name: usual, layers: [{ background: red }, { background: blue, when: { if: vars.queue > 9 } }] }
  - { name: offers, when: { if: "false" }, layers: [background: lime] }
"""


@pytest.fixture
def device():
    write("rows.csv", "a\n1\n")
    write("sign.yaml", PAGES)
    with listening() as running:
        wait_until(lambda: running.shows(RED))
        yield running


def example_request(template, operation):
    examples = {one["name"]: one.get("example") for one in operation.get("parameters", [])}
    content = operation.get("requestBody", {}).get("content", {})
    if "application/octet-stream" in content:
        body = (
            "a\n2\n" if "files" in template else (SOURCE / "docs/pictures/shelf.png").read_bytes()
        )
    elif "application/yaml" in content:
        body = plain("blue")
    else:
        body = content.get("application/json", {}).get("example")
    return template.format(**examples).replace("files/menu", "files/a%20%22b%22"), body


def test_every_route_is_as_described_and_only_the_open_ones_need_no_token(device):
    order = sorted(OPERATIONS, key=lambda one: (one[1] == "/v1/layout", one[0] == "DELETE"))
    for method, template, operation in order:
        path, body = example_request(template, operation)
        for token in (None, TOKEN[:-1], TOKEN + "x"):
            is_refused = device.call(method, path, token=token).status == 401
            assert is_refused == (operation.get("security") != [])

        response = device.call(method, path, body)
        needs_pairing = "--pair" in str(operation["responses"].get("409"))
        assert response.status in ([409] if needs_pairing else [200, 201, 204]), response.body
        assert_as_described(method, template, response)
    assert [one[:2] for one in OPERATIONS if one[2].get("security") == []] == [
        ("GET", "/"),
        ("GET", "/page/{file}"),
        ("GET", "/healthz"),
        ("GET", "/v1/pairing"),
        ("POST", "/v1/browsers"),
        ("POST", "/v1/browsers/resume"),
    ]
    assert device.call("GET", "/healthz", token=None).body == b"ok\n"
    assert device.call("GET", "/nothing", token=None).status == 401
    assert device.call("GET", "/nothing").status == 404
    assert device.call("POST", "/v1/page").headers["Allow"] == "PUT, DELETE"


def test_ctl_changes_the_picture(device):
    for command, colour in [
        (("set", "queue=10"), BLUE),
        (("page", "offers"), LIME),
        (("power", "off"), (0, 0, 0)),
        (("power", "auto"), LIME),
        (("page",), BLUE),
        (("set", "queue"), RED),
        (("page", "offers", "--for", "2s"), RED),
    ]:
        device.ctl(*command)
        wait_until(
            lambda: device.shows(colour) and (len(command) < 4 or not device.status()["page"])
        )
    assert "did you mean 'offers'" in device.ctl("page", "ofers", status=2).stderr
    assert "no variable 'q'" in device.ctl("set", "queue=10", "q=1", status=2).stderr
    assert "no variable 'or'" in device.ctl("set", "queue=1", "or", "two", status=2).stderr
    assert "NAME=VALUE" in device.ctl("set", "queue", "=", "1", status=2).stderr
    assert device.status()["variables"] == {}
    assert "401" in device.ctl("status", status=1, env={"VITRINE_TOKEN": "wrong"}).stderr


def test_an_urgent_message_lights_a_dark_screen(device):
    device.ctl("power", "off")
    device.ctl("message", "<b>Go</b>")
    shot = wait_until(lambda: [shot] if (shot := device.screenshot()).any() else None)[0]
    assert tuple(shot[0, 0]) == (185, 28, 28) and shot[:, :, 1].max() > 100
    device.ctl("message")
    wait_until(lambda: not device.screenshot().any())


def test_a_screenshot_is_upright():
    write(
        "sign.yaml",
        "canvas: 36x64\ndisplay: { rotate: 90 }\nlayers: [widgets: [{ type: box, rect: [2, 4, 9, 20], color: red }]]",
    )
    with listening() as device:
        device.ctl("screenshot", "-o", "shot.png")
        assert difference(device.screenshot(), render("sign.yaml")).max() == 0
    assert Path("shot.png").read_bytes().startswith(b"\x89PNG")


def test_the_status_names_a_video_that_cannot_be_played():
    write("a.mp4", "")
    write("sign.yaml", "layers: [widgets: [{ type: video, file: a.mp4 }]]")
    with listening() as device:
        assert "cannot play 'a.mp4'" in device.status()["problem"]


def test_metrics(device):
    device.ctl("set", "queue=10")
    wait_until(lambda: device.shows(BLUE))
    families = text_string_to_metric_families(device.ctl("metrics").stdout)
    samples = {sample.name: sample for family in families for sample in family.samples}
    assert samples["vitrine_frames_total"].value == 1
    assert samples["vitrine_pixels_presented_total"].value == 64 * 36
    assert samples["vitrine_missed_refreshes_total"].value == 0
    assert 0 < samples["vitrine_idle_ratio"].value < 1
    assert samples["vitrine_source_age_seconds"].labels == {"source": 'a "b"'}


def test_bad_and_oversized_requests(device):
    for body in (
        "",
        "[]",
        "{",
        '{"name": 1, "seconds": 1}',
        '{"name": "offers", "seconds": 1e99}',
        '{"a":' * 5000,
    ):
        assert device.call("PUT", "/v1/page", body).status == 422
    for length, status in ((2001, 422), (2000, 204)):
        message = {"text": "火" * length, "seconds": 0.001}
        assert device.call("PUT", "/v1/message", message).status == status
    assert b"did you mean 'DSI-1'" in device.call("GET", "/v1/screenshot?connector=DSI-2").body
    assert device.call("PUT", "/v1/page", **{"Content-Length": "70000"}).status == 413
    assert device.call("PUT", "/v1/layout", **{"Content-Length": "5000000"}).status == 413
    with pytest.raises(ConnectionError):
        device.call("PUT", "/v1/page", iter([b" " * 50000] * 2))

    # Requests for a screen that is not there cost nothing, and count as screenshots.
    wait_until(lambda: device.call("GET", "/v1/screenshot?connector=none").status == 429)
    wait_until(lambda: device.shows(RED))
    assert device.call("GET", "/v1/status").status == 200


def test_clients_that_stall_hold_up_nothing_and_are_limited(device):
    def stall():
        client = socket.create_connection(("127.0.0.1", device.port), 60, ("127.0.0.2", 0))
        client.sendall(
            f"PUT /v1/page HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {TOKEN}\r\nContent-Length: 99\r\n\r\n{{".encode()
        )
        return client

    stalled = [stall() for _ in range(16)]
    with socket.create_connection(("127.0.0.1", device.port), 60, ("127.0.0.2", 0)) as one_more:
        assert one_more.recv(1) == b""
    device.ctl("page", "offers")
    wait_until(lambda: device.shows(LIME))
    assert stalled[0].recv(1) == b""


def test_the_port_does_not_open_unguarded():
    def refusal(*flags, **env):
        return vitrine("run", "sign.yaml", "--panel", "spi", *flags, status=2, env=env).stderr

    assert "needs a token" in refusal("--listen", "127.0.0.1:0", VITRINE_TOKEN="")
    assert "--plain-http" in refusal("--listen", "0.0.0.0:0")
    assert "an address and a port" in refusal("--listen", "8421")
    make_certificate("one")
    make_certificate("other")
    mismatched = ["--tls-cert", "one.crt", "--tls-key", "other.key"]
    assert "do not match" in refusal("--listen", "127.0.0.1:0", *mismatched)
    swapped = ["--tls-cert", "one.key", "--tls-key", "one.crt"]
    assert "they must be PEM files" in refusal("--listen", "127.0.0.1:0", *swapped)
    with listening(env={"VITRINE_TOKEN": ""}) as unattended:
        wait_until(lambda: unattended.shows(RED))
    assert "the port stays closed" in unattended.log and "listening" not in unattended.log


def test_tls_with_the_token_from_a_credential():
    make_certificate()
    write("credentials/token", f"\ufeff{TOKEN}\r\n")
    env = {"VITRINE_TOKEN": "", "CREDENTIALS_DIRECTORY": "credentials"}
    with listening("--tls-cert", "tls.crt", "--tls-key", "tls.key", env=env) as device:
        ask = ["ctl", "status", "--to", f"https://127.0.0.1:{device.port}"]
        assert json.loads(vitrine(*ask, "--ca", "tls.crt").stdout)["showing"] == "sign.yaml"
        assert "certificate" in vitrine(*ask, status=1).stderr
        device.ctl("status", status=1)
