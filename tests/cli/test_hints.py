"""Slips in a layout or on the command line are refused, each with its cure."""

from pathlib import Path

import pytest
import yaml
from product import vitrine, write
from sources import data

WHOLE = """layers:
- {name: 'it''s', widgets: [{type: clock}]}
- widgets:
  - type: text
    text: &a "x \\" y
      z"
  - type: text
    text: *a
    "rect": [0, 0,
      9, 9]
variables:
  ab: |
    'c
  de: 'é'
"""


def test_a_file_cut_at_any_byte_is_refused_if_a_strict_reader_refuses_it():
    refused, whole = 0, WHOLE.encode()
    for text in (whole[:size] + end for size in range(len(whole)) for end in [b"", b"\n"]):
        try:
            yaml.safe_load(text)
        except yaml.YAMLError:
            refused += 1
            Path("sign.yaml").write_bytes(text)
            vitrine("check", "sign.yaml", status=2)
    assert refused > 50
    vitrine("check", write("sign.yaml", WHOLE))


@pytest.mark.parametrize(
    "keys, words",
    [
        ('text: "Hello\n    size: 40', "4:11: not valid YAML; this quote is never closed"),
        ("text: a\n    when", "5:5: not valid YAML; this key needs a colon"),
        ("text: a\n    font_size: 40", "did you mean 'size'?"),
        ("text: a\n    when: { if: 1 = 1 }", "write '=='"),
        ('text: "{{ 1 == \u2018a\u2019 }}"', "curly quote"),
        ("text: a\n    color: \u201cred\u201d", "curly"),
        ("text: { menu.price }", 'write "{{ menu.price }}" with its quotes'),
        ("text:\u00a0a\n    size: 40", "no-break space"),
    ],
)
def test_a_slip_in_a_layout_gets_its_hint(keys, words):
    layout = write("sign.yaml", f"layers:\n- widgets:\n  - type: text\n    {keys}\n")
    assert words in vitrine("check", layout, status=2).stderr


def test_single_braces_get_a_hint_unless_they_are_plainly_meant():
    def check(text):
        layout = f'layers: [{{ widgets: [{{ type: text, text: "{text}" }}] }}]'
        return vitrine("check", write("sign.yaml", layout)).stderr

    assert "write '{{ menu.price | number }}'" in check("Only {menu.price | number}!")
    assert check("{{ '{x}' }} {1} { a, b } {} }{") == ""


def test_a_code_fence_around_a_layout_is_named():
    layout = write("sign.yaml", "```yaml\nlayers: []\n```\n")
    assert "1:1: a code fence" in vitrine("check", layout, status=2).stderr


@pytest.mark.parametrize(
    "content, words",
    [
        ("```json\n[]\n```", "1:1: not valid JSON: remove the code fence"),
        ("// Menu\n[]", "no comments"),
        ('[{"a": NaN}]', "write null"),
        ("[{'a': 1}]", "double quotes"),
        ('[{"a": 1},\n]', "remove the comma"),
        ('{"a": 1}\n{"a": 2}', "in one list"),
    ],
)
def test_a_slip_in_json_gets_its_hint(content, words):
    assert words in data("a.json", content, status=2).stderr


def test_a_mistyped_command_gets_its_hint():
    assert "did you mean 'render'?" in vitrine("rendr", status=2).stderr
    assert "did you mean 'run a.yaml'?" in vitrine("a.yaml", status=2).stderr
