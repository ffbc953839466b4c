"""Faults of real cards are in tests/appliance/test_service.py."""

import json
import platform

import pytest
from product import BROWSER, vitrine, write

PANEL = "connectors: [{ name: DSI-1, modes: [160x90], connected: %s }]\nplanes: [{}]\nfault: %s\n"


def failures(*flags, **environment):
    findings = json.loads(vitrine("doctor", "--json", *flags, env=environment, status=1).stdout)
    return {
        f["subject"]: f"{f['detail']}. {f['remedy']}" for f in findings if f["verdict"] == "failed"
    }


def test_a_sound_board_passes():
    lines = vitrine("doctor", "--panel", "rpi4").stdout.splitlines()
    subjects = [line.split()[1] for line in lines if not line.startswith(" ")]
    assert subjects == ["vulkan", "master", "screen", "fonts", "clock", "video", "web"]


@pytest.mark.skipif(not BROWSER.exists(), reason="an emulated program cannot start its browser")
def test_it_says_that_debian_does_not_update_webkit():
    findings = json.loads(vitrine("doctor", "--json", "--panel", "rpi4").stdout)
    (web,) = [finding for finding in findings if finding["subject"] == "web"]
    system = platform.freedesktop_os_release()
    is_stable_debian = system["ID"] in ("debian", "raspbian") and "VERSION_ID" in system
    assert web["detail"].startswith("WPE WebKit 2.")
    assert ("no security updates" in web["detail"]) == is_stable_debian
    assert web["verdict"] == ("warning" if is_stable_debian else "ok")


def test_no_card():
    found = failures("--device", "/dev/dri/card99")
    assert list(found) == ["card"] and "dtoverlay=vc4-kms-v3d" in found["card"]


def test_an_empty_variable_names_no_panel():
    assert list(failures(VITRINE_PANEL="", VITRINE_DEVICE="/dev/dri/card99")) == ["card"]


def test_every_fault_is_listed_even_with_no_vulkan_driver(tmp_path):
    write("fonts.conf", "<fontconfig></fontconfig>")
    found = failures(
        "--panel", "spi", VK_ICD_FILENAMES="/nonexistent", FONTCONFIG_FILE=f"{tmp_path}/fonts.conf"
    )
    assert list(found) == ["vulkan", "fonts"]
    assert "mesa-vulkan-drivers" in found["vulkan"] and "fonts-noto-core" in found["fonts"]


def test_a_held_card_and_a_missing_screen():
    assert list(failures("--panel", write("./held.yaml", PANEL % ("true", "held")))) == ["master"]
    found = failures("--panel", write("./dark.yaml", PANEL % ("false", "none")))
    assert list(found) == ["screen"] and "DSI-1" in found["screen"]
