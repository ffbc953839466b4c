"""What real servers do besides sending the data, played by our own on loopback."""

import gzip
import json
import ssl
from pathlib import Path

import pytest
from product import run, running, vitrine, wait_until, write
from web_server import redirect, web_server

TEA = b"Item,Price\nTea,2\n"
CALENDAR = (
    b"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20200101\nRRULE:FREQ=DAILY\nEND:VEVENT\nEND:VCALENDAR"
)
LIVE = ["--panel", "spi", "--renderer", "cpu"]


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("CACHE_DIRECTORY", "cache")
    with web_server() as made:
        yield made


def sign(url, text="{{ s.item }}", **keys):
    layers = [{"widgets": [{"type": "text", "text": text}]}]
    return write(
        "sign.yaml", json.dumps({"sources": {"s": {"url": url, **keys}}, "layers": layers})
    )


def read(layout, *more):
    done = vitrine("data", layout, "s", *more)
    return json.loads(done.stdout), done.stderr


@pytest.mark.parametrize(
    "good, bad",
    [
        (TEA, b"<script>location='/login'</script>"),
        (TEA, (200, {"Content-Type": "text/html"}, b"<!-- " + b"notice " * 900 + b"-->\n<p>Hi")),
        (TEA, b"Down for maintenance\n"),
        (TEA, b"Error,Code\nQuota,7\n"),
        (TEA, b""),
        (TEA, gzip.compress(TEA)),
        (TEA, b'Item,Price\n"Tea'),
        (b'[{"Item": "Tea", "Price": 2}]', b'{"error": "quota exceeded"}'),
        (b'[{"Item": "Tea", "Price": 2}]', b'{"item": "/menu", "status": 403, "detail": "No"}'),
        (b'[{"Item": "Tea", "Price": 2}]', b"{}"),
    ],
)
def test_an_error_with_status_200_replaces_neither_the_rows_nor_the_cache(server, good, bad):
    server.pages["/menu"] = good
    layout = sign(server.url + "/menu", "{{ s.item }} {{ s.price }}")
    assert read(layout) == ([{"Item": "Tea", "Price": 2}], "")
    server.pages["/menu"] = bad
    for _ in range(2):
        rows, log = read(layout)
        assert rows == [{"Item": "Tea", "Price": 2}]
        assert log.startswith("sign.yaml:1:14: cannot read the source 's'")


def test_a_fault_in_an_answer_is_placed_in_the_layout_and_in_the_answer(server):
    for body, status, words in [
        (b'a\n1\n"2', 1, "cannot read the source 's' at 3:1 of its answer: a quote opens"),
        (gzip.compress(TEA), 1, "cannot read the source 's': this is compressed with gzip"),
        (b"a\n1\n01/02/2026", 0, "warning: in the source 's' at 3:1 of its answer: '01/02/2026'"),
    ]:
        server.pages["/a.csv"] = body
        layout = sign(server.url + "/a.csv")
        assert f"sign.yaml:1:14: {words}" in vitrine("data", layout, "s", status=status).stderr


def test_an_empty_answer_and_renamed_columns_that_the_layout_uses_are_taken(server):
    url = server.url + "/menu"
    for body, text, expected in [
        (TEA, "{{ s.item }}", [{"Item": "Tea", "Price": 2}]),
        (b"Dish\nPie\n", "{{ s.dish }}", [{"Dish": "Pie"}]),
        (b"Dish\n", "{{ s.dish }}", []),
        (b"[]", "{{ s.dish }}", []),
    ]:
        server.pages["/menu"] = body
        assert read(sign(url, text))[0] == expected


def test_the_answer_tells_the_format_where_the_address_does_not(server):
    feed = b"<rss><channel><item><title>A</title></item></channel></rss>"
    for index, (body, column) in enumerate([(CALENDAR, "all_day"), (feed, "summary")]):
        server.pages[f"/{index}"] = (200, {"Content-Type": "text/html"}, body)
        assert column in read(sign(f"{server.url}/{index}"))[0][0]


def test_redirects_keep_cookies_and_take_no_secret_to_another_server(server):
    with web_server("127.0.0.2") as other:
        server.pages["/share"] = redirect("/file", **{"Set-Cookie": "visit=1"})
        server.pages["/file"] = lambda request: (
            redirect(other.url + "/a") if request.headers["Cookie"] == "visit=1" else (403, {}, b"")
        )
        other.pages["/a"] = (203, {}, TEA)
        headers = {"X-Key": "hush", "User-Agent": "Cafe"}
        assert read(sign(server.url + "/share", headers=headers))[0][0]["Item"] == "Tea"
    assert [one.headers["X-Key"] for one in server.seen + other.seen] == ["hush", "hush", None]
    assert other.seen[0].headers["User-Agent"] == "Cafe" and not other.seen[0].headers["Cookie"]


def test_webcal_is_https_where_the_server_has_it_and_ca_names_the_signer(server):
    server.pages["/c"] = CALENDAR
    assert read(sign(server.url.replace("http", "webcal") + "/c"))[0]

    run(
        *"openssl req -x509 -newkey ed25519 -nodes -subj /CN=test -keyout key -out cert".split(),
        *["-addext", "subjectAltName=IP:127.0.0.1"],
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("cert", "key")
    with web_server(tls=context) as secure:
        secure.pages["/c"] = CALENDAR
        layout = sign(secure.url.replace("https", "webcal") + "/c")
        assert "certificate" in vitrine("data", layout, "s", status=1).stderr
        assert read(layout, "--ca", "cert")[0]


def test_retry_after_is_honoured(server):
    server.pages["/busy"] = (503, {"Retry-After": "120"}, b"")
    server.pages["/down"] = (503, {}, b"")
    sources = {name: {"url": f"{server.url}/{name}"} for name in ["busy", "down"]}
    with running(write("sign.yaml", json.dumps({"sources": sources, "layers": []})), *LIVE):
        wait_until(lambda: len(server.asked("/down")) == 2)
    assert len(server.asked("/busy")) == 1


def test_a_cache_that_could_not_be_written_is_tried_again(server):
    server.pages["/menu"] = TEA
    write("cache", "a file in the folder's place")
    with running(sign(server.url + "/menu", refresh="1s"), *LIVE):
        wait_until(lambda: "will not work offline" in Path("log").read_text())
        Path("cache").unlink()
        wait_until(
            lambda: any(b"Tea" in one.read_bytes() for one in Path().glob("cache/" + "?" * 64))
        )
