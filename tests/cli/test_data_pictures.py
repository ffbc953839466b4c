"""Pictures that data chooses, as files and as addresses. Every server is our own, on loopback."""

import io
import json
import tarfile
from pathlib import Path

import pytest
from PIL import Image
from product import MORNING, SOURCE, pixels, running, screen_colour, vitrine, wait_until, write
from web_server import redirect, web_server

RED, GREEN, BLUE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
LIVE = ["--panel", "spi", "--renderer", "cpu", "--capture", "capture"]


def png(colour, name=None):
    content = io.BytesIO()
    Image.new("RGB", (32, 24), colour).save(content, "PNG")
    if name:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.getvalue())
    return content.getvalue()


def sign(widget, name="sign.yaml", **keys):
    return write(name, json.dumps({"canvas": "320x240", "layers": [{"widgets": [widget]}], **keys}))


def shown(layout, at=MORNING):
    """The colour in the middle, and what was logged."""
    done = vitrine("render", layout, "-o", "out.png", "--renderer", "cpu", "--at", at)
    return tuple(pixels("out.png")[120, 160]), done.stderr


@pytest.fixture(autouse=True)
def own_cache(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("CACHE_DIRECTORY", "cache")


@pytest.fixture
def server():
    with web_server() as made:
        made.pages["/red.png"] = png(RED)
        yield made


@pytest.fixture
def other():
    with web_server("127.0.0.2") as made:
        made.pages["/red.png"] = png(RED)
        yield made


def menu(photo, **keys):
    write("shop/menu.csv", f"name,photo\nTea,{photo}\n")
    image = {"type": "image", "for_each": "menu", "file": "photos/{{ photo }}", **keys}
    return sign(image, "shop/sign.yaml", sources={"menu": {"file": "menu.csv"}})


def test_a_path_from_data_stays_inside_the_folder_and_falls_back():
    png(RED, "outside.png")
    png(GREEN, "shop/photos/tea.png")
    png(BLUE, "shop/none.png")
    Path("shop/photos/link.png").symlink_to("../../outside.png")
    Path("shop/photos/cut.png").write_bytes(png(RED)[:50])
    assert shown(menu("tea.png", fallback="none.png")) == (GREEN, "")
    assert shown(menu("", fallback="none.png")) == (BLUE, "")
    for photo, cause in [
        ("../../outside.png", "must be inside"),
        ("link.png", "must be inside"),
        ("gone.png", "(row 1 of menu)"),
        ("cut.png", "damaged"),
    ]:
        colour, log = shown(menu(photo, fallback="none.png"))
        assert colour == BLUE and cause in log
    assert shown(menu("gone.png"))[0] == BLACK

    widgets = [{"type": "box", "color": "blue"}]
    assert shown(menu("gone.png", fallback=widgets))[0] == BLUE
    assert shown(menu("tea.png", fallback=widgets))[0] == GREEN


@pytest.mark.parametrize("kind", ["image", "slideshow"])
def test_a_file_that_data_names_is_watched(kind):
    png(BLUE, "shop/none.png")
    layout = menu("tea.png", fallback="none.png")
    if kind == "slideshow":
        item = {"for_each": "menu", "file": "photos/{{ photo }}", "fallback": "none.png"}
        sign({"type": kind, "items": [item]}, layout, sources={"menu": {"file": "menu.csv"}})
    with running(layout, *LIVE):
        wait_until(lambda: screen_colour() == BLUE)
        for colour in GREEN, RED:
            png(colour, "shop/photos/tea.png")
            wait_until(lambda: screen_colour() == colour)
        Path("shop/photos/tea.png").unlink()
        wait_until(lambda: screen_colour() == BLUE)


def test_a_bundle_holds_the_pictures_that_data_may_choose_and_nothing_else():
    for name in "photos/tea.png", "photos/winter/soup.png", "photos/.hidden.png", "unused.png":
        png(GREEN, f"shop/{name}")
    png(RED, "outside.png")
    Path("shop/photos/link.png").symlink_to("../../outside.png")
    write("shop/photos/token", "secret")
    vitrine("keygen", "shop/photos/k")
    vitrine("pack", menu("tea.png"), "--key", "shop/photos/k.key", "-o", "b.tar")
    names = sorted(name for name in tarfile.open("b.tar").getnames() if "png" in name)
    assert [name[name.index("photos") :] for name in names] == [
        "photos/tea.png",
        "photos/winter/soup.png",
    ]
    assert not [name for name in tarfile.open("b.tar").getnames() if "token" in name]


def test_the_last_good_copy_holds_the_pictures_that_data_chose():
    png(GREEN, "shop/photos/tea.png")
    vitrine("run", menu("tea.png"), *LIVE[:4], "--state", "state", "--for", "100ms")
    Path("shop/photos/tea.png").unlink()
    write("shop/sign.yaml", "layers: [")
    vitrine("run", "shop/sign.yaml", *LIVE, "--state", "state", "--for", "100ms")
    assert screen_colour() == GREEN


def test_a_picture_is_asked_for_conditionally_and_outlasts_its_server(server):
    png(BLUE, "none.png")
    layout = sign({"type": "image", "url": server.url + "/a b?token=hush", "fallback": "none.png"})
    colour, log = shown(layout)
    assert colour == BLUE and "answered 404" in log and "hush" not in log

    server.pages["/a%20b"] = png(GREEN)
    assert shown(layout) == shown(layout) == (GREEN, "")
    assert server.seen[-1].headers["If-None-Match"]
    for bad in (500, {}, b""), b"<html><svg/>Sign in</html>", png(RED)[:50], png(RED) * 400_000:
        server.pages["/a%20b"] = bad
        colour, log = shown(layout)
        assert colour == GREEN and "cannot refresh" in log


def test_a_running_sign_refreshes_a_picture(server):
    with running(sign({"type": "image", "url": server.url + "/red.png", "refresh": "1s"}), *LIVE):
        wait_until(lambda: screen_colour() == RED)
        server.pages["/red.png"] = png(GREEN)
        wait_until(lambda: screen_colour() == GREEN)


@pytest.mark.parametrize("path", ["/still.png", "/snapshot"])
def test_a_slide_is_downloaded_once_and_ahead_of_its_turn(server, path):
    server.pages[path] = png(GREEN)
    items = [{"url": server.url + "/red.png"}, {"url": server.url + path}]
    layout = sign({"type": "slideshow", "items": items, "duration": "200ms"})
    vitrine("run", layout, *LIVE, "--for", "2s")
    assert sorted(one.path for one in server.seen) == ["/red.png", path]

    server.pages.clear()
    times = ["2026-03-14T09:00:00.1Z", "2026-03-14T09:00:00.3Z"]
    assert {shown(layout, at)[0] for at in times} == {RED, GREEN}


def test_the_next_page_has_its_picture_before_its_turn(server):
    server.pages["/news.csv"] = f"image\n{server.url}/red.png\n{server.url}/b.png\n".encode()
    layers = [{"widgets": [{"type": "image", "url": "{{ image }}"}]}]
    pages = [{"for_each": "news", "duration": "1h", "layers": layers}]
    layout = {"sources": {"news": {"url": server.url + "/news.csv"}}, "pages": pages}
    with running(write("sign.yaml", json.dumps(layout)), *LIVE, "--at", MORNING):
        wait_until(lambda: server.asked("/red.png") and server.asked("/b.png"))


def news(server, address, widget=None, **keys):
    server.pages["/news.csv"] = f"image\n{address}\n".encode()
    source = {"url": server.url + "/news.csv", "headers": {"X-Key": "hush"}}
    keys["sources"] = {"news": source, **keys.get("sources", {})}
    return sign(widget or {"type": "image", "url": "{{ news.image }}"}, **keys)


def test_data_reaches_only_its_own_host_or_one_that_the_layout_allows(server, other):
    assert shown(news(server, server.url + "/red.png")) == (RED, "")
    colour, log = shown(news(server, other.url + "/red.png"))
    assert colour == BLACK and "allow_hosts" in log and not other.seen

    for allowed in "127.0.0.2", "127.0.0.0/30":
        assert shown(news(server, other.url + "/red.png", allow_hosts=[allowed]))[0] == RED
    assert not any(one.headers["X-Key"] for one in other.seen)
    assert shown(news(server, other.url + "/red.png", allow_hosts=["127.0.0.3"]))[0] == BLACK

    written = {"type": "image", "url": other.url + "/{{ news.image }}"}
    assert shown(news(server, "red.png", written))[0] == RED


def test_one_source_cannot_send_the_sign_to_the_host_of_another(server, other):
    other.pages["/a.csv"] = b"state\nopen\n"
    sources = {"home": {"url": other.url + "/a.csv"}}
    assert shown(news(server, other.url + "/red.png", sources=sources))[0] == BLACK
    assert not other.asked("/red.png")


def test_the_guard_holds_after_redirects_and_name_resolution(server, other):
    server.pages["/away"] = redirect(other.url + "/red.png")
    server.pages["/here"] = redirect("/red.png")
    port = other.server_port
    for address in [
        server.url + "/away",
        f"http://localhost:{server.server_port}/red.png",
        f"http://2130706434:{port}/red.png",
        f"http://[::ffff:127.0.0.2]:{port}/red.png",
        f"http://127.0.0.1@127.0.0.2:{port}/red.png",
    ]:
        colour, log = shown(news(server, address))
        assert colour == BLACK and "allow_hosts" in log, address
    assert not other.seen and not server.asked("/red.png")
    assert shown(news(server, server.url + "/here"))[0] == RED


def test_a_proxy_is_not_asked_for_a_private_address(server, other, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("http_proxy", server.url)
    server.pages[other.url + "/red.png"] = png(GREEN)
    assert shown(news(server, other.url + "/red.png"))[0] == BLACK
    assert shown(news(server, other.url + "/red.png", allow_hosts="127.0.0.2"))[0] == GREEN


def test_data_names_no_other_scheme_and_no_secret(server, monkeypatch):
    monkeypatch.setenv("KEY", "hush")
    png(RED, "red.png")
    for address in Path("red.png").absolute().as_uri(), "rtsp://127.0.0.1/a", "${env:KEY}":
        colour, log = shown(news(server, address))
        assert colour == BLACK and "starts with http" in log
    shown(news(server, server.url + "/red.png?k=${env:KEY}"))
    assert server.seen[-1].path == "/red.png?k=${env:KEY}"

    mixed = sign({"type": "image", "url": server.url + "/{{ 1 }}?k=${env:KEY}"})
    assert "cannot hold a secret" in vitrine("check", mixed, status=2).stderr


@pytest.mark.parametrize("kind", ["slideshow", "video"])
def test_a_video_from_data_is_a_guarded_download_and_never_a_stream(server, other, kind):
    film = (SOURCE / "configs/art/tide.webm").read_bytes()
    server.pages["/film"] = other.pages["/film"] = film
    server.pages["/away"] = redirect(other.url + "/film")
    server.pages["/a.m3u8"] = f"#EXTM3U\n#EXTINF:1,\n{other.url}/film\n#EXT-X-ENDLIST\n".encode()
    keys = {"url": "{{ news.image }}"}
    widget = {"type": kind, **({"items": [keys]} if kind == "slideshow" else keys)}
    assert shown(news(server, server.url + "/film", widget))[0] != BLACK
    for address in other.url + "/film", server.url + "/away", server.url + "/a.m3u8":
        colour, log = shown(news(server, address, widget))
        assert colour == BLACK and "cannot fetch" in log
    assert not other.seen


def test_a_local_feed_may_name_a_picture_beside_it():
    png(GREEN, "art/a.png")
    item = '<item><enclosure url="art/a.png" type="image/png"/></item>'
    write("feed.xml", f"<rss><channel>{item}</channel></rss>")
    image = {"type": "image", "url": "{{ news.image }}"}
    assert shown(sign(image, sources={"news": {"file": "feed.xml"}})) == (GREEN, "")
