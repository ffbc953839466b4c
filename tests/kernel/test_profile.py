"""A real card and the profile written from it agree."""

import json
from pathlib import Path

import pytest
from product import MORNING, vitrine, write
from vm import in_vm

SIGN = """canvas: 640x480
timezone: UTC
display: { mode: 640x480 }
layers:
  - { name: backdrop, background: navy }
  - { name: clock, dst: [250, 150, 301, 90], background: maroon, widgets: [{ type: clock }] }
  - { name: badge, size: 10x10, dst: [500, 20, 100, 60], background: lime }
"""


def read_json(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize("card, planes_used", [("vkms", 3), ("virtio", 1)])
def test_a_card_and_its_profile_give_the_same_plan(card, planes_used):
    write("sign.yaml", SIGN)
    flags = ("--renderer", "cpu", "--json")
    in_vm(
        f"""vitrine displays --profile >card.yaml
        vitrine displays {" ".join(flags)} >displays.json
        vitrine plan sign.yaml --at {MORNING} {" ".join(flags)} >plan.json""",
        *("--card", card),
    )
    assert "/dev/" not in Path("card.yaml").read_text()

    displays = json.loads(vitrine("displays", "--panel", "card.yaml", *flags).stdout)
    assert displays["displays"] == read_json("displays.json")["displays"]
    plan = vitrine("plan", "sign.yaml", "--at", MORNING, "--panel", "card.yaml", *flags).stdout
    screens = json.loads(plan)["screens"]
    assert screens == read_json("plan.json")["screens"]
    assert len({layer["plane"] for layer in screens[0]["layers"]}) == planes_used
