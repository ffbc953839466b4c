"""Kills QEMU in the middle of writing the last good layout: three times, or twenty in a soak.

The layouts lie in memory, so each boot finds none and must use the stored one. The disk is slowed
to a few writes a second, so that the cuts can be spread over the writes that one save takes.
"""

from board import Board, eventually
from vm import SOAK

CUTS = 20 if SOAK else 3
WRITES_A_SECOND = 12


def colour(generation):
    return 10 * generation, 250 - 10 * generation, 128


def publish(generation):
    """A script that ends when the generation is on the disk. Its three files each paint a stripe."""
    code = "#%02x%02x%02x" % colour(generation)
    return f"""mkdir -p /run/signs; cd /run/signs
        echo "{{ background: '{code}', dst: [100, 0, 100, 240] }}" >a{generation}.yaml
        echo "{{ background: '{code}', dst: [200, 0, 100, 240] }}" >b{generation}.yaml
        echo "canvas: 320x240" >draft
        echo "layers: [background: '{code}', include: a{generation}.yaml, include: b{generation}.yaml]" >>draft
        mv draft sign.yaml
        until grep -qs b{generation}.yaml /var/lib/vitrine/*/index.json; do sleep 0.1; done; sync"""


def generation_on(board):
    screen = board.screen()
    shown = {tuple(pixel) for pixel in screen[120, ::10]} if screen.shape[:2] == (240, 320) else {}
    return next((g for g in range(1, CUTS + 3) if shown == {colour(g)}), None)


def test_every_boot_after_a_cut_shows_the_old_layout_or_the_new(tmp_path):
    board = Board(tmp_path, (320, 240))
    try:
        board.switch_on()
        board.run("systemctl stop vitrine; slim-down; rm -r /etc/vitrine")
        board.run("ln -s /run/signs /etc/vitrine; systemctl start vitrine")
        board.run(publish(1))
        before = board.disk_writes()
        board.run(publish(2))
        writes_of_a_save = board.disk_writes() - before

        stored, outcomes = 2, []
        for cut in range(1, CUTS + 1):
            new = cut + 2
            board.run("sync")
            limits = dict.fromkeys(["bps", "bps_rd", "bps_wr", "iops", "iops_rd"], 0)
            board.ask_qemu(
                "block_set_io_throttle", device="disk", iops_wr=WRITES_A_SECOND, **limits
            )
            last_write = board.disk_writes() + max(1, writes_of_a_save * cut // CUTS)
            board.start(publish(new))
            eventually(lambda: board.disk_writes() >= last_write or board.has_answer(), 0.01)
            board.cut_power()

            board.switch_on()
            shown = eventually(lambda: generation_on(board))
            assert shown in (stored, new)
            outcomes.append("new" if shown == new else "old")
            stored = shown
            board.wait_until_active()
        print(f"A save is {writes_of_a_save} writes. After each cut:", *outcomes)
        assert "old" in outcomes, "no cut came before the end of its save"
    finally:
        board.cut_power()
        (tmp_path / "disk").unlink()
