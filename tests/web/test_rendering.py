"""What `vitrine render` makes of a web page and its keys."""

import base64
import ssl
from pathlib import Path

import pytest
from pages import BLUE, GREEN, GREY, RED, WHITE, box, layout, page, render_web, web
from product import run, vitrine, write
from web_server import redirect, web_server


def extent_of(picture, colour):
    rows, columns = (picture == colour).all(axis=2).nonzero()
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def test_it_waits_for_the_script_and_what_that_fetches(site):
    script = "setTimeout(async () => paint(await (await fetch('/colour')).text()), 200)"
    site.pages = {"/": page("red", box(10, 20, 30, 40, "blue"), script), "/colour": b"lime"}
    above = {"type": "box", "rect": [300, 0, 20, 20], "color": "white"}
    picture, _ = render_web(web(site.url, rect=[20, 10, 300, 170]), above)
    assert extent_of(picture, GREEN) == (20, 10, 320, 180)
    assert extent_of(picture, BLUE) == (30, 30, 60, 70)
    assert extent_of(picture, WHITE) == (300, 0, 320, 20)


def test_zoom_css_and_the_layouts_language_and_zone(site):
    script = "if (new Date(0).getHours() == 9) paint('lime')"
    site.pages["/"] = page("red", box(10, 20, 30, 40, "red"), script)
    widget = web(site.url, zoom=2, css="div { background: blue !important }")
    picture, _ = render_web(widget, timezone="Asia/Tokyo", locale="de_DE")
    assert extent_of(picture, BLUE) == (20, 40, 80, 120)
    assert tuple(picture[0, 0]) == GREEN
    assert site.asked("/")[0].headers["Accept-Language"].startswith("de-DE")


def test_css_applies_to_a_page_without_a_sheet_and_wins_over_an_inline_style(site):
    body = '<body style="background: red !important"><p style="height: 900px">'
    site.pages["/"] = 200, {"Content-Type": "text/html"}, f"<!doctype html>{body}".encode()
    picture, _ = render_web(web(site.url, css="body { background: blue !important }"))
    assert tuple(picture[90, 160]) == BLUE


@pytest.mark.parametrize("part", [{"crop": [100, 400, 40, 45]}, {"selector": "#late"}])
def test_a_part_of_the_page_is_scaled_to_fit(site, part):
    body = box(0, 0, 320, 600, "red") + box(100, 400, 40, 45, "blue") + box(100, 400, 5, 5, "lime")
    script = "setTimeout(() => document.querySelectorAll('div')[1].id = 'late', 900)"
    site.pages["/"] = page("white", body, script)
    picture, _ = render_web(web(site.url, **part))
    assert extent_of(picture, BLUE) == (80, 0, 240, 180)
    assert extent_of(picture, GREEN) == (80, 0, 100, 20)
    assert (picture[:, :79] == WHITE).all() and (picture[:, 241:] == WHITE).all()


def test_secrets_go_to_the_pages_own_origin_and_nowhere_else(site, other_site):
    with web_server() as other_port:
        pictures = "/own", "/moved", f"{other_site.url}/foreign", f"{other_port.url}/port"
        body = "".join(f'<img hidden src="{address}">' for address in pictures)
        site.pages = {
            "/": redirect("/home"),
            "/home": page("lime", body, "fetch('/data')"),
            "/moved": redirect(f"{other_site.url}/after"),
        }
        keys = {"username": "shop", "password": "${file:password}"}
        write("password", "open sesame\n")
        widget = web(site.url, headers={"X-Key": "${env:KEY}"}, **keys)
        picture, _ = render_web(widget, env={"KEY": "a key"})

    assert (picture == GREEN).all()
    basic = "Basic " + base64.b64encode(b"shop:open sesame").decode()
    sent = {
        one.path: (one.headers["X-Key"], one.headers["Authorization"])
        for one in site.seen + other_site.seen + other_port.seen
    }
    assert sent == {
        **dict.fromkeys(["/", "/home", "/own", "/moved", "/data"], ("a key", basic)),
        **dict.fromkeys(["/foreign", "/after", "/port"], (None, None)),
    }


def test_secrets_do_not_follow_the_page_to_another_host(site, other_site):
    site.pages["/"] = redirect(other_site.url)
    other_site.pages["/"] = page("lime")
    picture, _ = render_web(web(site.url, headers={"X-Key": "a key"}, username="shop"))
    assert (picture == GREEN).all()
    assert {"X-Key", "Authorization"}.isdisjoint(other_site.asked("/")[0].headers)

    picture, log = render_web(web(site.url, allow_hosts=["*.example.com"]))
    assert (picture == GREY).all() and "'127.0.0.2', which is not in its allow_hosts" in log
    assert len(other_site.seen) == 1


def test_cookies_and_storage_last_only_if_asked(site):
    script = "if (localStorage.seen) paint('lime'); localStorage.seen = 1"
    site.pages["/"] = page("red", script=script, **{"Set-Cookie": "login=1; Max-Age=999"})
    colours = [
        tuple(render_web(web(site.url, keep_cookies=keeps, delay="1s"))[0][0, 0])
        for keeps in (True, True, False)
    ]
    assert colours == [RED, GREEN, RED]
    assert [one.headers["Cookie"] for one in site.asked("/")] == [None, "login=1", None]


def test_a_private_authority_is_trusted_only_with_ca():
    names = "-subj /CN=sign -addext subjectAltName=IP:127.0.0.1"
    run(*f"openssl req -x509 -newkey rsa:2048 -nodes {names} -keyout key -out cert".split())
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("cert", "key")
    with web_server(tls=tls) as site:
        site.pages["/"] = page("lime")
        picture, log = render_web(web(site.url))
        assert (picture == GREY).all() and "unknown authority; name that with --ca" in log
        picture, log = render_web(web(site.url), flags=["--ca", "cert"])
        assert (picture == GREEN).all(), log


def test_a_local_page_reads_no_other_file():
    secret = Path(write("secret.js", "paint('red')")).absolute()
    addresses = "secret.js", secret.as_uri()
    script = f"""
        const tries = {list(addresses)}.map(address => fetch(address));
        Promise.allSettled(tries).then(all => all.some(one => one.value) && paint('red'));
        setTimeout(() => location = '{secret.as_uri()}', 50)"""
    tags = "".join(f'<script defer src="{address}"></script>' for address in addresses)
    write("page.html", page("lime", tags, script)[2].decode())
    picture, _ = render_web({"type": "web", "file": "page.html"})
    assert (picture == GREEN).all()


@pytest.mark.parametrize(
    "answer, keys, cause",
    [
        (page("red", status=503), {}, "the server answered 503"),
        (page("red", status=401, **{"WWW-Authenticate": "Basic"}), {}, "the server answered 401"),
        ((200, {"Content-Type": "application/zip"}, b"PK"), {}, "a file to download"),
        (page("red"), {"selector": "#none", "timeout": "8s"}, "matches the selector"),
        (page("red"), {"headers": {"X-Key": "${env:UNSET}"}}, "'UNSET' is not set"),
    ],
    ids=["503", "401", "download", "selector", "secret"],
)
def test_a_page_that_fails_shows_the_fallback(site, answer, keys, cause):
    site.pages["/"] = answer
    picture, log = render_web(web(f"{site.url}/?token=private", **keys))
    assert (picture == GREY).all()
    assert "sign.yaml:1:" in log and cause in log and "private" not in log


@pytest.mark.parametrize(
    "keys, complaint",
    [
        ({"url": "file:///etc/passwd"}, "starts with http:// or https://"),
        ({"url": "http://{{ vars.host }}/"}, "cannot come from data"),
        ({"file": "page.html"}, "one of url and file"),
        ({"crop": [0, 0, 1, 1], "selector": "p"}, "not both"),
        ({"snapshot": "1m", "reload": "1m"}, "reload is for a live page"),
        ({"snapshot": "1m", "interactive": True}, "cannot be interactive"),
        ({"password": "x"}, "needs a username"),
        ({"headers": {"X Key": "x"}}, "not the name of a header"),
        ({"allow_hosts": ["https://example.com"]}, "a host such as"),
    ],
)
def test_bad_keys_are_refused(keys, complaint):
    said = vitrine("check", layout({**web("http://127.0.0.1/"), **keys}), status=2).stderr
    assert "sign.yaml:1:" in said and complaint in said


def test_check_and_plan_start_no_browser(site):
    vitrine("check", layout(web(site.url)))
    vitrine("plan", "sign.yaml", "--panel", "rpi4")
    assert site.seen == []
