"""`vitrine check` warns of text that does not fit its box."""

import pytest
from product import vitrine, write

LONG = "Fresh soup and bread are served on the second floor"


def warnings_of(layout):
    return vitrine("check", write("s.yaml", layout)).stderr.splitlines()


@pytest.mark.parametrize(
    "widget, fault",
    [
        (f"type: text, text: {LONG}", "ends in an ellipsis"),
        ('type: text, text: "a\\nb\\nc"', "ends in an ellipsis"),
        (f"type: text, text: {LONG}, shrink: true, min_size: 40", "ends in an ellipsis"),
        (f"type: text, text: {LONG}, ellipsis: false", "pixels of its height"),
        (f"type: text, text: {LONG}, ellipsis: false, wrap: false", "cut off at the side"),
        ("type: text, text: Hg, size: 100, ellipsis: true", "pixels of its height"),
        ("type: clock, format: '%A %d %B %Y'", "cut off at the side"),
        ("type: countdown, to: '2099-01-01', format: '%d days to go'", "cut off at the side"),
        (f"type: button, text: {LONG}, on_press: {{ set: {{ a: 1 }} }}", "ends in an ellipsis"),
        (f"type: text, text: {LONG}, when: {{ if: vars.a }}", "ends in an ellipsis"),
        ("type: text, text: Soup", None),
        ("type: text, text: SOUP, size: 60, valign: middle", None),
        (f"type: text, text: {LONG}, shrink: true", None),
        (f"type: text, text: {LONG}, ellipsis: true", None),
    ],
)
def test_only_text_that_is_cut_unasked_gets_a_warning(widget, fault):
    found = warnings_of(
        f"variables: {{a: 0}}\nlayers: [widgets: [{{rect: [0, 0, 300, 70], {widget}}}]]"
    )
    assert len(found) == (1 if fault else 0), found
    assert all(
        line.startswith("s.yaml:2:20: warning: the text") and fault in line for line in found
    )


def test_every_page_and_every_turn_of_a_column_is_measured():
    write("a.csv", "name\n" + "Tea\n" * 6 + f"{LONG}\nPie\n{LONG}\n")
    found = warnings_of(
        """
canvas: 300x140
sources: { a: { file: a.csv } }
pages:
  - for_each: a
    layers: [widgets: [{ type: text, text: "{{ name }}" }]]
layers:
  - when: { if: a.count > 100 }
    opacity: "{{ 1 / a.count }}"
    widgets:
      - type: column
        widgets: [{ type: text, for_each: a, text: "{{ name }}", height: 70 }]
"""
    )
    assert [line.split(":")[1] for line in found] == ["6", "12"]
    assert all(line.endswith("(row 7 of a)") and LONG in line for line in found)
