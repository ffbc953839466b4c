"""The PC image, started from its own disk by UEFI firmware with Secure Boot on.

The file's name keeps it from ctest. `./dev image-test pc` makes the image and runs it.
"""

import os
import shutil
import zipfile
from datetime import date, timedelta
from pathlib import Path

from browser import chromium
from films import film
from machine import IMAGES, SLOW_MACHINE, Card, Machine, eventually, make_stick
from owner import BLUE, GREEN, RED, YELLOW, open_page, pair, photo
from PIL import Image
from product import pixels, run, write

FIRMWARE = Path("/usr/share/OVMF")
NOTICE = (255, 217, 176)
TODAY = date.today() + timedelta(days=1)  # systemd would not believe a day before its own release
TOMORROW = TODAY + timedelta(days=1)


def switch_on(card, disk="ide-hd", day=TODAY, **options):
    shutil.copy(FIRMWARE / "OVMF_VARS_4M.ms.fd", "variables")
    return Machine(
        f"""qemu-system-x86_64 -M q35,smm=on -accel tcg -cpu Nehalem -m 1024 -action watchdog=none
        -rtc base={day}T12:00:00 -global driver=cfi.pflash01,property=secure,value=on
        -drive if=pflash,format=raw,readonly=on,file={FIRMWARE}/OVMF_CODE_4M.secboot.fd
        -drive if=pflash,format=raw,file=variables
        -device virtio-gpu-pci,xres=1920,yres=1080 -device qemu-xhci
        -drive if=none,format=raw,file={card.path.name},id=card -device {disk},drive=card,bootindex=0
        -serial file:console.log -serial chardev:shell""",
        **options,
    )


def allow_a_shell(card):
    menu = "EFI/debian/grub.cfg"
    options = f"quiet systemd.debug_shell=ttyS1 {SLOW_MACHINE}"
    card.write(menu, card.read(menu).replace(b"quiet", options.encode()))


def open_access_point(sign, name, password, security):
    """A second simulated radio of the same machine stands in for the router."""
    sign.run(
        f"""[ ! -e /run/router.pid ] || {{ kill $(cat /run/router.pid); sleep 3; }}
        cat >/run/router.conf <<'END'
        network={{
            ssid={name.encode().hex()}
            psk="{password}"
            mode=2
            frequency=2412
            proto=RSN
            pairwise=CCMP
            {security}
        }}\nEND
        wpa_supplicant -B -i wlan1 -c /run/router.conf -P /run/router.pid"""
    )


def has_notice(sign):
    return tuple(sign.screen()[4, -4]) == NOTICE


def update(card):
    """Replaces all that an update holds, as one would in a file manager."""
    run("mdeltree", "-i", card.fat, "::vitrine", "::EFI")
    zipfile.ZipFile(IMAGES / "vitrine-pc-update.zip").extractall("update")
    run("mcopy", "-s", "-o", "-i", card.fat, *Path("update").iterdir(), "::")
    shutil.rmtree("update")


def cut_power_during_an_upload(sign, page):
    Image.frombytes("RGB", (4000, 3000), os.urandom(36_000_000)).save("noise.png", compress_level=0)
    before = sign.bytes_written()
    page.browser.set_network_conditions(latency=0, throughput=400_000)
    page.choose("noise.png")

    # By then the kernel has written a part of the upload to the card.
    eventually(lambda: sign.bytes_written() > before + 2_000_000)
    assert "noise.png" not in page.items()
    sign.cut_power()
    page.browser.delete_network_conditions()


def test_an_owner_goes_from_a_new_card_to_a_sign_that_outlasts_a_power_cut_and_an_update():
    card = Card("pc")
    both = ["today.jpg", "tomorrow.jpg"]
    with chromium() as browser:
        with switch_on(card) as sign:
            page = pair(sign, browser)
            page.upload(photo("today.jpg", RED))
            sign.wait_for_colour(RED)
            page.edit("today.jpg", last_day=str(TODAY))
            page.upload(photo("tomorrow.jpg", GREEN))
            page.edit("tomorrow.jpg", first_day=str(TOMORROW))
            eventually(lambda: page.text(".items em").lower() == "not playing now")
            cut_power_during_an_upload(sign, page)

        # The browser's token is for one address, so the port stays the same.
        allow_a_shell(card)
        with switch_on(card, port=sign.port) as sign:
            sign.wait_until_started()
            sign.wait_for_colour(RED)
            sign.report("A later start, showing a photo")
            page = open_page(sign, browser)
            eventually(lambda: page.items() == both)
            assert sign.run("find /data -size +1000k") == ""
            listening = "netstat -ltn | awk '/LISTEN/ && $4 !~ /^127/ { print $4 }'"
            assert sign.run(listening) == "0.0.0.0:443"

        update(card)
        with switch_on(card, port=sign.port, day=TOMORROW) as sign:
            sign.wait_for_colour(GREEN)
            page = open_page(sign, browser)
            eventually(lambda: page.items() == both)

    # The phone is lost, and the owner also mistypes a setting.
    card.set({"Pair again": "yes", "Name": "Café"}, encoding="utf-16")
    with switch_on(card) as sign, chromium() as browser:
        sign.wait_for_words("settings.txt, line 14: Name cannot be", top=0.07)
        page = pair(sign, browser)
        assert eventually(page.items) == both
        assert b"Pair again: no" in card.read("settings.txt")


def test_the_settings_file_and_a_stick_set_up_a_sign_with_no_cable():
    card = Card("pc")
    allow_a_shell(card)
    settings = {
        "Wi-Fi name": "Café Olé",
        "Wi-Fi password": "open sesame",
        "Name": "Front Window",
        "Time zone": "Asia/Tokyo",
        "Rotation": "90",
        "USB stick": "yes",
    }
    card.set(settings | {"Wi-Fi country": "Germany"})
    assert card.boot_partition_has(b"open sesame")

    with switch_on(card, disk="usb-storage", network=False) as sign:
        sign.wait_until_started()
        sign.report("First start from USB, with no network")
        sign.wait_for_words("line 10: Wi-Fi country must be two letters", rotation=90, top=0.2)
        sign.wait_for_words("Welcome", rotation=90)
        assert not card.boot_partition_has(b"open sesame")
        assert sign.run("hostname") == "front-window"
        assert "TZ=Asia/Tokyo" in sign.run(f"cat /proc/{sign.service('MainPID')}/environ")

        assert (
            sign.run("awk '$2 ~ /^.(boot)?$/ { print substr($4, 1, 2) }' /proc/mounts") == "ro\nro"
        )
        assert int(sign.run("df -m /var/lib/vitrine | awk 'NR == 2 { print $4 }'")) > 3200
        assert sign.run("ls /usr/bin /usr/sbin | grep -xE 'sshd|dropbear|login|a?getty' || :") == ""

        # Each format has a module of its own, whose libraries the image must have.
        photo("1.png", RED)
        run("heif-enc", "-o", "2.heic", photo("green.png", GREEN))
        photo("3.pdf", BLUE)
        film("4.mp4", [pixels(Image.new("RGB", (128, 72), YELLOW))] * 200)
        sign.plug_in(make_stick("pictures", ["1.png", "2.heic", "3.pdf", "4.mp4"]))
        unseen = {RED, GREEN, BLUE, YELLOW}

        def has_shown_all():
            shown = sign.colour()
            unseen.difference_update([each for each in unseen if abs(shown - each).max() <= 8])
            return not unseen

        eventually(has_shown_all)
        sign.pull_out()
        sign.wait_for_words("Welcome", rotation=90)

        text = "{ type: text, text: Soup of the day, size: 120, valign: middle }"
        write("sign.yaml", f"canvas: 1080x1920\nlayers: [{{ widgets: [{text}] }}]")
        sign.plug_in(make_stick("layout", ["sign.yaml"]))
        sign.wait_for_words("Soup of the day", rotation=90)
        assert sign.service("NRestarts") == "0", sign.run("journalctl -u vitrine")

    # The password is now only in the sign.
    card.set({"Wi-Fi country": "DE", "Management page": "no"})
    with switch_on(card, disk="usb-storage", network=False) as sign:
        sign.wait_until_started()
        sign.wait_for_words("Looking for the Wi-Fi network", rotation=90, top=0.2)
        sign.run("systemctl mask --runtime vitrine-wifi@wlan1; modprobe mac80211_hwsim; sleep 5")
        open_access_point(sign, "Café Olé", "another password", "key_mgmt=WPA-PSK")
        sign.wait_for_words("refused the password", rotation=90, top=0.2)

        open_access_point(sign, "Café Olé", "open sesame", "key_mgmt=WPA-PSK")
        eventually(lambda: not has_notice(sign))
        sign.run(
            """ip address add 192.168.7.1/24 dev wlan1
            printf 'interface wlan1\\nstart 192.168.7.9\\nend 192.168.7.9\\n' >/run/dhcp.conf
            busybox udhcpd /run/dhcp.conf"""
        )
        eventually(lambda: "192.168.7.9" in sign.run("ip address show wlan0"), pause=3)

        open_access_point(sign, "Café Olé", "open sesame", "key_mgmt=SAE\nieee80211w=2")
        joined = "journalctl -u vitrine-wifi@wlan0 | grep -c CTRL-EVENT-CONNECTED"
        eventually(lambda: sign.run(joined) == "2", pause=3)
