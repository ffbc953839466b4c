"""settings.txt, as vitrine-setup reads it at each start of a system image."""

import hashlib
import json
import re
import shutil
from pathlib import Path

import pytest
from product import BUILD, SOURCE, run

TEMPLATE = (SOURCE / "systemd/setup/settings.txt").read_bytes()
FILE = Path("settings.txt")
TEXT = """# For the café
Wi-Fi name: Café Olé
Wi-Fi password: it's #1: "a=b"--\\
Wi-Fi country: DE
Name: front-window
Time zone: America/New_York
Rotation: 90
USB stick: yes
"""
PASSWORD = 'it\'s #1: "a=b"--\\'
VALUES = {
    "version": 1,
    "wifi_name": "Café Olé",
    "wifi_password": PASSWORD,
    "wifi_country": "DE",
    "name": "front-window",
    "time_zone": "America/New_York",
    "rotation": "90",
    "usb_stick": "yes",
    "management_page": "yes",
}


def start(content=None, *flags):
    """Returns the settings that a start of the sign ends up with."""
    if content is not None:
        FILE.write_bytes(content.encode() if isinstance(content, str) else content)
    shutil.rmtree("run", ignore_errors=True)
    command = "apply", "--file", FILE, "--store", "store", "--run", "run", *flags
    Path("log").write_text(run(BUILD / "bin/vitrine-setup", *command).stderr)
    stored = Path("store/settings.json")
    return json.loads(stored.read_text()) if stored.exists() else None


def published(name):
    return Path("run", name).read_text() if Path("run", name).exists() else None


def networks():
    blocks = re.findall(r"(?s)network=\{(.*?)\}", published("wpa_supplicant.conf"))
    return [dict(re.findall(r"(\w+)=(.*)", block)) for block in blocks]


def test_the_file_of_a_new_image_has_no_mistake_and_stays_as_it_is():
    start(TEMPLATE)
    assert FILE.read_bytes() == TEMPLATE and not list(Path("run/notices").iterdir())
    assert published("environment") == "TZ=UTC\nVITRINE_SETUP_OPTIONS=--listen 0.0.0.0:443 --pair\n"
    assert published("usb-stick") is None and published("wpa_supplicant.conf") is None

    name = published("hostname")
    assert re.fullmatch(r"sign-\d{4}\n", name)
    written = Path("store/settings.json").stat().st_ino
    start()
    assert published("hostname") == name and Path("store/settings.json").stat().st_ino == written


SAVED = {
    "plain": TEXT.encode(),
    "Notepad": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "Notepad's ANSI": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "Notepad's Unicode": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "big-endian": ("\ufeff" + TEXT).encode("utf-16-be"),
    "old Mac": TEXT.replace("\n", "\r").rstrip().encode(),
    "TextEdit's punctuation": TEXT.replace("'", "’").replace('"a=b"--', "“a=b”—"),
    "TextEdit's accents": TEXT.replace("é", "e\u0301"),
    "TextEdit's quotes": re.sub(r"(?m)^([^#:]*): (.*)", r"\1: “\2”", TEXT),
    "spaces": re.sub(r"(?m)^([^#:]*): (.*)", "\t\\1 :\u00a0\\2 \u00a0", TEXT),
    "a programmer": re.sub(
        r"(?m)^([^#:]*): ", lambda key: key[1].upper().replace(" ", "_") + "=", TEXT
    ),
    "loosely": TEXT.replace("front-window", "Front Window.local")
    .replace("America/New_York", "america/new york")
    .replace(": 90", ": 90°")
    .replace(": yes", ": Yes")
    .replace("DE", "de"),
    "below the empty lines": "Wi-Fi name:\nWi-Fi password:\n" + TEXT,
}


@pytest.mark.parametrize("way", SAVED)
def test_it_reads_the_same_however_it_was_saved_and_the_password_moves(way):
    assert start(SAVED[way]) == VALUES and published("notices/settings") is None
    left = FILE.read_bytes().decode("utf-8-sig")
    assert "a=b" not in left and "(stored in the sign)" in left and "# For the caf" in left

    assert start() == VALUES and published("notices/settings") is None
    assert FILE.read_bytes().decode("utf-8-sig") == left


def test_the_services_get_the_values_and_only_root_the_password():
    start(TEXT + "Management page: no\n")
    assert published("hostname") == "front-window\n" and published("rotation") == "90\n"
    assert published("environment") == "TZ=America/New_York\nVITRINE_SETUP_OPTIONS=\n"
    assert published("usb-stick") == "" and "country=DE\n" in published("wpa_supplicant.conf")

    (network,) = networks()
    name, password = "Café Olé".encode(), PASSWORD.encode()
    assert network["ssid"] == name.hex() and network["sae_password"] == password.hex()
    assert network["psk"] == hashlib.pbkdf2_hmac("sha1", password, name, 4096, 32).hex()
    for secret in "run/wpa_supplicant.conf", "store/settings.json":
        assert Path(secret).stat().st_mode & 0o077 == 0


def test_the_old_files_blocks_are_overwritten():
    FILE.write_text(TEXT)
    with FILE.open("rb") as old:
        start()
        assert old.read() == bytes(len(TEXT.encode()))


def test_the_password_stays_in_the_file_unless_it_is_safely_stored():
    start(TEXT, "--keep-file")
    assert FILE.read_text() == TEXT

    shutil.rmtree("store")
    Path("store").touch()
    start()
    assert FILE.read_text() == TEXT and len(networks()) == 1
    assert "cannot be moved into the sign" in published("notices/settings")


@pytest.mark.parametrize("typed", ["Jo's", "Jo’s"])
def test_an_open_network_is_looked_for_with_both_apostrophes(typed):
    start(TEXT)
    start(f"Wi-Fi name: {typed}\nWi-Fi password:")
    found = {(bytes.fromhex(each["ssid"]).decode(), each["key_mgmt"]) for each in networks()}
    assert found == {("Jo's", "NONE"), ("Jo’s", "NONE")}


MISTAKES = [
    ("Rotation: 90", "Rotation: left", "7: Rotation must be 0, 90, 180 or 270, not 'left'"),
    ("Rotation: 90", "Rotaton: 180", "7: there is no such setting; did you mean Rotation?"),
    ("Rotation: 90", "Rotation 180", "7: write a setting, a colon and its value"),
    ("Rotation: 90", "Rotation: 0\nrotate: 180", "8: Rotation is also set on line 7"),
    ("America/New_York", "London", "6: Time zone cannot be 'London'; did you mean Europe/London?"),
    ("America/New_York", "GMT+0", "6: Time zone cannot be 'GMT+0'; write a region and a city"),
    ("America/New_York", "../../etc/passwd", "6: Time zone cannot be '../../etc/passwd'"),
    ("front-window", "Jo's café", "5: Name cannot be 'Jo's café'"),
    (": DE", ": Germany", "4: Wi-Fi country must be two letters"),
    (": yes", ": maybe", "8: USB stick must be yes or no"),
    ("Café Olé", "é" * 17, "2: Wi-Fi name is too long"),
    (PASSWORD, "hunter2", "3: Wi-Fi password must have from 8 to 63 characters"),
    (PASSWORD, "(stored in the sign) hunter22", "3: Wi-Fi password must stand alone"),
    ("Wi-Fi password: ", "Wi-Fi pasword: hunter22", "3: there is no such setting; did you mean Wi"),
    ("Wi-Fi password: ", "hunter22", "3: there is no such setting; to make the line a note"),
    ("Café Olé", "x" * 100_000, "2: write a setting, a colon and its value"),
]


@pytest.mark.parametrize("right, wrong, notice", MISTAKES, ids=[case[2] for case in MISTAKES])
def test_a_mistake_is_named_and_costs_no_other_setting(right, wrong, notice):
    start(TEXT)
    changed = TEXT.replace(right, wrong) + "Management page: no\n"
    assert start(changed) == VALUES | {"management_page": "no"}
    assert published("notices/settings").startswith(f"settings.txt, line {notice}")
    assert "hunter2" not in published("notices/settings") + Path("log").read_text()


@pytest.mark.parametrize(
    "content, notice",
    [
        ("{\\rtf1\\ansi Rotation: 0}", "choose Format, Make Plain Text"),
        (b"PK\3\4\0\0\xff\xfe\0", "is not plain text"),
        ("", "has no settings in it"),
        (None, "cannot be read"),
    ],
)
def test_the_last_settings_outlast_a_file_that_is_of_no_use(content, notice):
    start(TEXT)
    FILE.unlink()
    assert start(content) == VALUES and notice in published("notices/settings")


def test_a_copy_under_another_name_is_pointed_out():
    Path("settings.txt.txt").write_text(TEXT)
    start(TEMPLATE)
    assert published("notices/settings").startswith("settings.txt.txt is not read")


@pytest.mark.parametrize("stored", [None, '{"wifi_password": "hunter22', '{"version": 2}'])
def test_a_password_that_this_sign_does_not_have_is_asked_for(stored):
    start(TEXT)
    Path("store/settings.json").unlink()
    if stored:
        Path("store/settings.json").write_text(stored)
    start()
    assert "line 3: Wi-Fi password is not stored in this sign" in published("notices/settings")
    assert "hunter2" not in Path("log").read_text()


def test_the_notice_about_wifi_lasts_until_those_settings_have_worked():
    start(TEXT)
    assert "Looking for the Wi-Fi network 'Café Olé'" in published("notices/wifi")
    Path("store/wifi-joined").touch()
    start()
    assert published("notices/wifi") is None
    start(TEXT.replace(PASSWORD, "another one"))
    assert published("notices/wifi") is not None


def test_pairing_again_is_asked_for_once():
    start("Pair again: Yes\n")
    Path("store/pair-again").unlink()
    assert FILE.read_bytes() == b"\xef\xbb\xbfPair again: no\r\n"
    start()
    assert not Path("store/pair-again").exists()
