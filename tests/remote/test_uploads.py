import hashlib
import io
import json
import random
from pathlib import Path
from urllib.parse import quote

import numpy
import openpyxl
import pytest
from devices import BLUE, LIME, RED, TOKEN, Device, listening
from films import film
from PIL import Image
from product import MORNING, pixels, vitrine, wait_until, write

SIGN = """canvas: 64x36
timezone: Europe/Berlin
layers:
  - background: navy
    widgets: [{ type: slideshow, playlist: main, fit: cover, duration: 1d }]
"""
NAVY = (0, 0, 128)


@pytest.fixture(autouse=True)
def playlist_sign(red_sign):
    write("sign.yaml", SIGN)


@pytest.fixture
def device():
    with listening("--at", MORNING) as running:
        yield running


def picture(colour, form="PNG", more=()):
    saved = io.BytesIO()
    pages = {"save_all": True, "append_images": [Image.new("RGB", (64, 36), one) for one in more]}
    Image.new("RGB", (64, 36), colour).save(saved, form, **(pages if more else {}))
    return saved.getvalue()


def path_of(name, playlist="main"):
    return f"/v1/playlists/{playlist}/items/{quote(name, safe='')}"


def put(device, name, content, status=201):
    response = device.call("PUT", path_of(name), content)
    assert response.status == status, response.body
    return response.body.decode()


def patch(device, name, status=204, **settings):
    response = device.call("PATCH", path_of(name), settings)
    assert response.status == status, response.body
    return response.body.decode()


def items(device):
    return device.get("/v1/playlists/main")["items"]


def names(device):
    return [item["name"] for item in items(device)]


def stored_files(folder):
    return sorted(Path("device/state", folder).rglob("*"))


def colour_at(time):
    """What a sign that nothing can reach shows from the same state folder."""
    with Device("device", "--at", time, "--for", "0s", "--renderer", "cpu") as device:
        device.process.wait(120)
        return tuple(pixels(device.screen_file)[18, 32])


def is_near(colour, expected):
    return numpy.abs(numpy.subtract(colour, expected)).max() <= 6


def test_an_upload_is_shown_replaced_and_removed(device):
    wait_until(lambda: device.shows(NAVY))
    put(device, "a.png", picture("red"))
    wait_until(lambda: device.shows(RED))
    patch(device, "a.png", duration="1m30s")
    put(device, "a.png", picture("lime"), status=204)
    wait_until(lambda: device.shows(LIME))
    assert [(item["name"], item["duration"]) for item in items(device)] == [("a.png", 90)]
    thumbnail = pixels(io.BytesIO(device.call("GET", "/v1/playlists/main/thumbnails/a.png").body))
    assert thumbnail.shape == (135, 240, 3) and (thumbnail == LIME).all()
    assert len(stored_files("playlists/main")) == 3

    assert device.call("DELETE", path_of("a.png")).status == 204
    assert device.call("DELETE", path_of("a.png")).status == 404
    wait_until(lambda: device.shows(NAVY))
    assert stored_files("playlists") == [] and device.status()["problems"] == []


def test_order_durations_pages_and_videos_play_after_a_restart():
    film("clip.mp4", 50 * [numpy.full((72, 128, 3), BLUE)])
    with listening() as device:
        put(device, "no ending", Path("clip.mp4").read_bytes())
        put(device, "menu.pdf", picture("white", "PDF", ["yellow"]))
        put(device, "photo.jpg", picture("red", "JPEG"))
        patch(device, "photo.jpg", position=1, duration=4)
        patch(device, "menu.pdf", duration=2)
        assert [(item["kind"], item["pages"], item["length"]) for item in items(device)] == [
            ("picture", 1, None),
            ("video", 1, 2),
            ("pdf", 2, None),
        ]
        thumbnail = device.call("GET", "/v1/playlists/main/thumbnails/no%20ending").body
        assert is_near(pixels(io.BytesIO(thumbnail))[60, 120], BLUE)

    for second, colour in [(3, RED), (6, (255, 255, 255)), (8, (255, 255, 0))]:
        assert is_near(colour_at(f"2026-03-14T10:00:0{second}.5Z"), colour)
    with listening("--at", "2026-03-14T10:00:04Z") as device:
        wait_until(lambda: is_near(device.screenshot()[18, 32], BLUE))


def test_a_schedule_follows_the_layouts_time_zone():
    with listening("--at", MORNING) as device:
        put(device, "tomorrow.png", picture("lime"))
        patch(device, "tomorrow.png", when={"dates": "2026-03-15 to 9999-12-31"})
        put(device, "lunch.png", picture("red"))
        patch(device, "lunch.png", when={"days": ["sat"], "time": "12:00-24:00"})
        assert [item["scheduled_now"] for item in items(device)] == [False, False]
        wait_until(lambda: device.shows(NAVY))
    assert colour_at("2026-03-14T11:00:00Z") == RED
    assert colour_at("2026-03-14T23:00:00Z") == LIME


def test_a_file_that_cannot_play_is_refused_with_the_reason_and_changes_nothing(device):
    film("clip.mp4", 25 * [numpy.full((72, 128, 3), BLUE)])
    noise = io.BytesIO()
    Image.effect_noise((64, 36), 60).save(noise, "PNG")
    put(device, "a.png", picture("red"))
    before = stored_files("playlists")
    for name, content, reason in [
        ("a.png", b"", "is empty"),
        ("a.png", b"<html>Sign in</html>", "not a picture, a PDF or a video"),
        ("a.png", noise.getvalue()[:900], "cannot be played"),
        ("talk.pptx", b"PK\x03\x04" + bytes(99), "export this PowerPoint file as PDF"),
        ("cut.mp4", Path("clip.mp4").read_bytes()[:700], "cannot be played"),
        ("long.pdf", picture("red", "PDF", 200 * ["red"]), "201 pages, and the limit is 200"),
    ]:
        refusal = put(device, name, content, status=422)
        assert reason in refusal and name in refusal and "incoming" not in refusal
    form = device.call("PUT", path_of("a.png"), **{"Content-Type": "multipart/form-data"})
    assert form.status == 415 and stored_files("playlists") == before
    assert tuple(device.screenshot()[18, 32]) == RED
    wait_until(lambda: stored_files("incoming") == [])


def test_a_bad_setting_is_named_and_changes_nothing(device):
    put(device, "a.png", picture("red"))
    before = items(device)
    for settings, reason in [
        ({"duration": 5, "position": 2}, "from 1 to 1"),
        ({"duration": "soon"}, "duration: expected a duration"),
        ({"duration": 0}, "duration: expected a duration"),
        ({"durration": 5}, "did you mean 'duration'"),
        ({"when": {"dates": "01/02/2026"}}, "ambiguous"),
        ({"when": {"day": "mon"}}, "did you mean 'days'"),
        ({"when": "{{ true }}"}, "no expression"),
    ]:
        assert reason in patch(device, "a.png", status=422, **settings)
    assert items(device) == before


def test_a_name_is_text_and_never_a_path(device):
    texts = ["<img src=x>.png", "{{ vars.a }}", "index.json", "Größe 100% #1?+.png", "-rf *"]
    for name in texts:
        put(device, name, picture("red"))
    assert names(device) == texts
    for name in ["../a.png", "/etc/a.png", "..", "a\\b", "a\nb", "a\0b", " ", 256 * "a", b"\xff"]:
        assert "expected a name" in put(device, name, None, status=422)
    for playlist in ["..", "%2e%2e", "a.b"]:
        assert device.call("PUT", path_of("a.png", playlist)).status == 422
    assert len(stored_files("playlists/main")) == 2 * len(texts) + 1
    assert device.call("GET", "/page/../panels/spi.yaml", token=None).status == 401
    assert device.call("GET", "/page/..", token=None).status == 404


def start_upload(device, name, length):
    connection = device.connect()
    connection.putrequest("PUT", path_of(name))
    connection.putheader("Authorization", f"Bearer {TOKEN}")
    connection.putheader("Content-Length", length)
    connection.endheaders()
    return connection


def test_an_upload_that_is_cut_off_leaves_nothing():
    with listening() as device:
        put(device, "a.png", picture("red"))
        assert start_upload(device, "a.png", 2**31 + 1).getresponse().status == 413

        for ending in ("the client", "the sign"):
            connection = start_upload(device, "a.png", 10**7)
            connection.send(picture("lime") + bytes(10**6))
            wait_until(lambda: any(file.stat().st_size for file in stored_files("incoming")))
            if ending == "the client":
                connection.close()
                wait_until(lambda: stored_files("incoming") == [])
        device.process.kill()
        device.process.wait()
    with listening() as device:
        assert names(device) == ["a.png"] and stored_files("incoming") == []
        wait_until(lambda: tuple(device.screenshot()[18, 32]) == RED)


def test_uploads_leave_a_tenth_of_a_small_disk_free():
    mount = 'mkdir -p device/state; mount -t tmpfs -o size=40m none device/state; exec "$@"'
    with listening(
        prefix=["unshare", "--map-root-user", "--mount", "sh", "-ec", mount, "-"]
    ) as device:
        room = device.get("/v1/playlists")["room"]
        assert 35 * 2**20 < room <= 36 * 2**20
        assert start_upload(device, "a.png", room + 1).getresponse().status == 507
        of_unknown_length = iter([picture("red"), *39 * [bytes(2**20)]])
        assert "no room" in put(device, "a.png", of_unknown_length, status=507)
        wait_until(lambda: device.get("/v1/playlists")["room"] > 35 * 2**20)
        put(device, "a.png", picture("red"))


@pytest.mark.parametrize(
    "index, reason", [('{"version": 2}', "upgrade Vitrine"), ('{"version": 1, "ite', "damaged")]
)
def test_an_index_that_cannot_be_read_is_reported_and_left_alone(device, index, reason):
    put(device, "a.png", picture("red"))
    wait_until(lambda: device.shows(RED))
    file = Path("device/state/playlists/main/index.json")
    good, before = file.read_text(), stored_files("playlists")
    file.write_text(index)
    wait_until(lambda: reason in (device.status()["problem"] or ""))
    assert reason in put(device, "b.png", None, status=503)
    assert stored_files("playlists") == before and file.read_text() == index
    assert tuple(device.screenshot()[18, 32]) == RED
    file.write_text(good)
    wait_until(lambda: device.status()["problems"] == [])


def test_random_changes_give_what_a_plain_list_gives(device):
    chance, model = random.Random(17), []
    for _ in range(60):
        name = chance.choice("abcdef")
        if name not in model:
            put(device, name, picture("red"))
            model.append(name)
        elif chance.random() < 0.3:
            assert device.call("DELETE", path_of(name)).status == 204
            model.remove(name)
        else:
            position = chance.randint(1, len(model))
            patch(device, name, position=position)
            model.remove(name)
            model.insert(position - 1, name)
        assert names(device) == model


def test_a_playlists_name_is_checked():
    write("sign.yaml", SIGN.replace("main", "../main"))
    assert "playlist: expected a name" in vitrine("check", "sign.yaml", status=2).stderr


MENU = """canvas: 64x36
variables: { cover: red }
sources:
  menu: { file: menu.csv, replaceable: true }
  cheap: { file: menu.csv, delimiter: "," }
  fixed: { file: other.csv }
layers:
  - widgets: [{ type: box, for_each: cheap, color: "{{ tint }}" }]
  - { when: { if: vars.cover == 'blue' }, background: blue }
"""


def test_an_offered_file_is_replaced_only_by_one_that_has_its_columns():
    write("sign.yaml", MENU)
    write("other.csv", write("menu.csv", "dish,tint\nSoup,red\n"))
    with listening() as device:
        wait_until(lambda: device.shows(RED))
        assert device.call("PUT", "/v1/files/fixed").status == 404
        for content, reason in [
            ("dish,shade\nSoup,lime\n", "no column 'tint'"),
            ("", "empty"),
            (picture("lime"), "needs a file like 'menu.csv'"),
        ]:
            response = device.call("PUT", "/v1/files/menu", content)
            assert response.status == 422 and reason in json.loads(response.body)["error"]

        from_excel = "name,Tint\r\nStew,lime\r\n".encode("utf-16")
        assert device.call("PUT", "/v1/files/menu", from_excel).status == 200
        wait_until(lambda: device.shows(LIME))
        assert device.call("GET", "/v1/files/menu").body == from_excel
    assert colour_at(MORNING) == LIME and "Soup" in Path("menu.csv").read_text()

    with listening() as device:
        assert device.get("/v1/files")["files"] == [
            {"name": "menu", "file": "menu.csv", "rows": 1, "replaced": True}
        ]
        assert device.call("DELETE", "/v1/files/menu").status == 204
        wait_until(lambda: device.shows(RED))


def workbook(tint):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["dish", "tint"])
    book.active.append(["Soup", tint])
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("original", ["menu.xlsx", "menu.csv"])
def test_a_workbook_and_a_csv_file_replace_each_other(original):
    write("sign.yaml", MENU.replace("menu.csv", original))
    write("other.csv", write("menu.csv", "dish,tint\nSoup,red\n"))
    Path("menu.xlsx").write_bytes(workbook("red"))
    with listening() as device:
        for content, colour in [(workbook("blue"), BLUE), ("dish,tint\nStew,lime\n", LIME)]:
            assert device.call("PUT", "/v1/files/menu", content).status == 200
            wait_until(lambda: device.shows(colour))


def test_a_variable_outlasts_a_restart_only_if_it_is_to_be_kept():
    write("sign.yaml", MENU)
    write("other.csv", write("menu.csv", "dish,tint\nSoup,red\n"))
    for query, value, colour in [
        ("", "blue", RED),
        ("?keep=true", "blue", BLUE),
        ("?keep=true", None, RED),
    ]:
        with listening() as device:
            assert device.call("PATCH", f"/v1/variables{query}", {"cover": value}).status == 204
            assert device.get("/v1/variables") == {
                "cover": {"value": value or "red", "default": "red"}
            }
        assert colour_at(MORNING) == colour


def test_version_1_of_the_stored_files_opens():
    """These are the formats that owners' signs hold. Never change them here."""
    write("sign.yaml", MENU + "  - widgets: [{ type: slideshow, playlist: main }]\n")
    write("other.csv", write("menu.csv", "dish,tint\nSoup,red\n"))
    write("device/state/files/" + hashlib.sha256(b"menu.csv").hexdigest(), "tint\nlime\n")
    write(
        "device/state/playlists/main/index.json",
        """{"version": 1, "items": [{"name": "a.png", "id": "3f2a", "bytes": 99, "kind": "picture",
        "pages": 1, "start_us": 0, "length_us": 0, "duration": 2.5, "when": {"days": ["sun"]}}]}""",
    )
    Path("device/state/playlists/main/3f2a").write_bytes(picture("navy"))
    assert colour_at(MORNING) == LIME
    write("device/state/variables/sign.json", '{"version": 1, "variables": {"cover": "blue"}}')
    assert colour_at(MORNING) == BLUE
    assert colour_at("2026-03-15T12:00:00Z") == NAVY

    browser = {"id": "1", "name": "Till", "paired": "2026-03-14T09:41:07.000Z"}
    browser["token_sha256"] = hashlib.sha256(b"stored").hexdigest()
    write("device/state/access/browsers.json", json.dumps({"version": 1, "browsers": [browser]}))
    with listening("--pair") as device:
        assert device.get("/v1/playlists/main", token="stored")["items"][0]["duration"] == 2.5
