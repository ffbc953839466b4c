"""No row of a CSV file vanishes in silence."""

import json
import random

import pytest
from sources import data, rows


def grid(done):
    table = json.loads(done.stdout)
    return [list(table[0])] + [list(row.values()) for row in table]


@pytest.mark.parametrize(
    "content, expected",
    [
        ('Item,Price\n"Big" burger,7', [["Item", "Price"], ['"Big" burger', 7]]),
        (
            "Notice\nWelcome\nLift closed, use stairs\nFire drill",
            [["Notice"], ["Welcome"], ["Lift closed, use stairs"], ["Fire drill"]],
        ),
        ("Notice\nHi, all\nBye, all", [["Notice"], ["Hi, all"], ["Bye, all"]]),
        ("Price\n2,50\n3,75", [["Price"], [2.5], [3.75]]),
        (
            "Gate,Flight,,\nA1,XY1,on time,boarding\nA2,XY2,late,closed",
            [
                ["Gate", "Flight", "column_3", "column_4"],
                ["A1", "XY1", "on time", "boarding"],
                ["A2", "XY2", "late", "closed"],
            ],
        ),
        (
            "Item,Tags,Note\nTea,a|b\nPie,c|d\nBun,e|f,new",
            [
                ["Item", "Tags", "Note"],
                ["Tea", "a|b", ""],
                ["Pie", "c|d", ""],
                ["Bun", "e|f", "new"],
            ],
        ),
        ("id,tags\n1,2;3\n4,5;6", [["id", "tags"], [1, "2;3"], [4, "5;6"]]),
        ("Dish;Price, net\nSoup, hot;2,5", [["Dish", "Price, net"], ["Soup, hot", 2.5]]),
        (",Mon,Tue\nAnn,early,late", [["column_1", "Mon", "Tue"], ["Ann", "early", "late"]]),
        ("Item,Price\nDrinks\nTea,2", [["Item", "Price"], ["Drinks", ""], ["Tea", 2]]),
        ("a;b;c\n5E+00;1,5E-01;5E3", [["a", "b", "c"], [5, 0.15, "5E3"]]),
    ],
    ids=range(11),
)
def test_the_first_line_is_the_header(content, expected):
    done = data("a.csv", content)
    assert grid(done) == expected and done.stderr == ""


def test_cells_past_the_header_get_a_column_unless_a_cell_may_have_been_split():
    done = data("a.csv", "Item,Price\nTea,2.50,new\nCoffee,3.00,hot")
    assert grid(done) == [["Item", "Price", "column_3"], ["Tea", 2.5, "new"], ["Coffee", 3, "hot"]]
    assert "a.csv:2:1: warning: this row has 3 fields" in done.stderr
    for row in ["Tea,2,50\nCoffee,3,00", "Soup, hot,free", "Soup,hot,4.50"]:
        assert "a.csv:2:1: this row has 3 fields" in data("a.csv", f"Item,Price\n{row}", 2).stderr


@pytest.mark.parametrize(
    "above, message",
    [
        ("Menu\n", "line 1 is skipped as a title ('Menu'), and line 2 is the header"),
        ("Menu,,\n,,\nWeek 11\n", "lines 1 to 3 are skipped"),
        ("Exported:,14.03.2026\n", "`skip: 1`"),
        ("Lunch, as of today\n", "line 1 is skipped"),
        ("# Till 3\n# Item, price, note\n", "lines 1 to 2 are skipped"),
    ],
    ids=range(5),
)
def test_a_skipped_title_is_named_until_the_author_confirms_it(above, message):
    content = above + "Item,Price,Note\nTea,2,new\n"
    done = data("a.csv", content)
    assert grid(done) == [["Item", "Price", "Note"], ["Tea", 2, "new"]] and message in done.stderr
    confirmed = data("a.csv", content, skip=above.count("\n"))
    assert (confirmed.stdout, confirmed.stderr) == (done.stdout, "")


def test_years_can_be_headings_and_a_code_fence_is_no_row():
    assert rows("a.csv", "Sales\nShop,2025,2026\nA,9,4") == [{"Shop": "A", "2025": 9, "2026": 4}]
    done = data("a.csv", "```csv\nItem,Price\nTea,2\n```\n")
    assert grid(done) == [["Item", "Price"], ["Tea", 2]] and "lines 1 and 4" in done.stderr


def test_a_stray_quote_does_not_swallow_rows():
    done = data("a.csv", 'Item,Note\n"5 star,big\nTea,small\n12" pizza,x\n', status=2)
    assert "a.csv:2:1: a quote opens" in done.stderr and "on line 4" in done.stderr
    assert rows("a.csv", 'Item,Note\n"Two\nlines" ,"Bob" says')[0]["Note"] == '"Bob" says'


def test_a_first_line_of_data_earns_a_warning():
    assert "line 1 is taken for the header" in data("a.csv", "Tea,2.50\nPie,3").stderr
    assert data("a.csv", skip=0).stderr == data("a.csv", "Shop,2025,2026\nA,9,4").stderr == ""


def test_a_markdown_rule_and_an_end_of_file_mark_are_no_rows():
    done = data("a.csv", "| Item | Price |\n|:---|---:|\n| Tea | 2 |\n\x1a")
    assert grid(done) == [["Item", "Price"], ["Tea", 2]] and "line 2 is skipped" in done.stderr


def test_short_rows_and_other_delimiters_change_neither_header_nor_delimiter():
    chance = random.Random(1)
    for _ in range(30):
        delimiter = chance.choice(",;\t|")
        cells = ["tea", "7"] + [f"a{other}b" for other in (", ", ";", "|") if other[0] != delimiter]
        header = ["w", "x", "y", "z"][: chance.randint(2, 4)]
        body = [chance.choices(cells, k=chance.randint(2, len(header))) for _ in range(6)]
        content = "\n".join(delimiter.join(row) for row in [header, *body])
        found = [[str(cell) for cell in row if cell != ""] for row in grid(data("a.csv", content))]
        assert found == [header, *body], content


def test_figures_are_times_only_where_something_says_so():
    def order(heading, *cells, **keys):
        content = f"{heading};n\n" + "".join(f"{cell};{n}\n" for n, cell in enumerate(cells))
        return [row["n"] for row in rows("a.csv", content, sort=heading, **keys)]

    assert order("Abfahrt", "22.30", "23.55", "0.10") == [0, 1, 2]
    assert order("Bus", "22.30", "23.55", "00.10") == [0, 1, 2]
    assert order("Price", "22.30", "23.55", "0.10") == [2, 0, 1]
    assert order("Time", "22.30", "23.55", "0.10", "99.99") == [2, 0, 1, 3]
    assert order("Time", "9:30", "10:15", "11.00", where="Time < '10:20'") == [0, 1]


def test_a_formula_that_only_protects_zeros_is_its_text():
    assert rows("a.csv", 'a,b\n="007",="x\n') == [{"a": "007", "b": '="x'}]


def test_a_date_may_have_a_time_with_dots_or_with_a_narrow_space():
    found = rows("a.csv", "t\n14.3.2026 21.30\n14-03-2026 21.30.00\n14 Mar 2026 9:30\u202fPM\n")
    assert [row["t"] for row in found] == ["2026-03-14T21:30:00+01:00"] * 3


def test_amounts_in_the_accounting_format_are_numbers():
    content = 'Name,Sum\na," $1,250.00 "\nb, $(3.50)\nc, $-   \nd,($12.00)\ne,(4)\nf,$\n'
    below_one = rows("a.csv", content, where="Name < 'e' and Sum < 1", sort="Sum")
    assert [row["Name"] for row in below_one] == ["d", "b", "c"]
    assert [row["Sum"] for row in rows("a.csv")[4:]] == ["(4)", "$"]


def test_a_spreadsheets_translation_of_false_is_false():
    content = "Name;Aus\na;WAHR\nb;FALSCH\nc;FAUX\nd;Falsch geparkt\n"
    assert [row["Name"] for row in rows("a.csv", content, where="not Aus")] == ["b", "c"]
