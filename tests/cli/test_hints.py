"""Slips in a layout or on the command line are refused, each with its cure."""

import pytest
import yaml
from product import vitrine, write

WHOLE = """layers:
- {name: 'it''s', widgets: [{type: clock}]}
- widgets:
  - type: text
    text: &a "x \\" y
      z"
  - type: text
    text: 'b'
"""


def test_a_file_cut_at_any_byte_is_refused_if_a_strict_reader_refuses_it():
    refused = 0
    for text in (WHOLE[:size] + end for size in range(len(WHOLE)) for end in ["", "\n"]):
        try:
            yaml.safe_load(text)
        except yaml.YAMLError:
            refused += 1
            vitrine("check", write("sign.yaml", text), status=2)
    assert refused > 50
    vitrine("check", write("sign.yaml", WHOLE))


@pytest.mark.parametrize(
    "keys, words",
    [
        ('text: "Hello\n    size: 40', "4:11: not valid YAML; this quote is never closed"),
        ("text: a\n    font_size: 40", "did you mean 'size'?"),
        ("text: a\n    when: { if: 1 = 1 }", "write =="),
        ('text: "{{ 1 == \u2018a\u2019 }}"', "curly quote"),
        ("text: a\n    color: \u201cred\u201d", "curly"),
        ("text:\u00a0a\n    size: 40", "no-break space"),
    ],
)
def test_a_slip_in_a_layout_gets_its_hint(keys, words):
    layout = write("sign.yaml", f"layers:\n- widgets:\n  - type: text\n    {keys}\n")
    assert words in vitrine("check", layout, status=2).stderr


def test_a_mistyped_command_gets_its_hint():
    assert "did you mean 'render'?" in vitrine("rendr", status=2).stderr
    assert "did you mean 'run a.yaml'?" in vitrine("a.yaml", status=2).stderr
