import json

from product import write
from sources import data, read_source, rows


def test_nested_json_is_printed_by_its_paths():
    content = '[{"n": 1, "at": {"x": 2}, "tags": ["a"]}, {"n": 2}, {"tags": [], "at": null}]'
    assert rows("a.json", content) == [
        {"at.x": 2, "n": 1, "tags.0": "a"},
        {"at.x": None, "n": 2},
        {"at.x": None, "n": None, "tags.0": None, "at": None},
    ]
    assert rows("a.json", "[[1, 2], 3]") == [{"0": 1, "1": 2}, {"0": None, "1": None, "value": 3}]


def test_zip_makes_rows_of_parallel_lists():
    content = '{"daily": {"day": ["Mon", "Tue"], "high": [1.5], "unit": "C"}}'
    assert rows("a.json", content, path="daily", zip=True) == [
        {"day": "Mon", "high": 1.5, "unit": "C"},
        {"day": "Tue", "high": None, "unit": "C"},
    ]
    assert "`path` says where" in data("a.json", content, zip=True, status=2).stderr


def test_sort_takes_columns_and_expressions_and_puts_empty_values_last():
    write("a.csv", "id,a,b,Unit price,a-b\n1,,5,2,1\n2,3,,1,3\n3,1,4,,2\n4,3,9,3,4\n")
    for sort, order in [
        ("a", [3, 2, 4, 1]),
        ("-a", [2, 4, 3, 1]),
        ("-Unit price", [4, 1, 2, 3]),
        ("a-b", [1, 3, 2, 4]),
        ("a | default:b * -1", [1, 3, 2, 4]),
        (["-a", "-b"], [4, 2, 3, 1]),
    ]:
        assert [row["id"] for row in rows("a.csv", sort=sort)] == order, sort
    assert "did you mean 'Unit price'?" in data("a.csv", sort="Unit prise").stderr


def test_sources_are_merged_filtered_by_each_other_and_grouped():
    write("work.csv", "Title,Start\nReview,2026-03-15 09:00\nSecret,2026-03-14 10:00\n")
    write("home.json", '[{"title": "Gym", "start": "2026-03-15T07:30:00Z"}]')
    write("hide.csv", "title\nsecret\n")
    sources = {
        "work": {"file": "work.csv"},
        "home": {"file": "home.json"},
        "hide": {"file": "hide.csv"},
        "all": {"from": ["work", "home"], "sort": "start", "where": "title not in hide.title"},
        "days": {"from": "all", "group_by": "start | day"},
    }
    (day,) = json.loads(read_source(sources, "days").stdout)
    assert day["key"] == "Tomorrow"
    assert [(row["Title"], row["source"]) for row in day["rows"]] == [
        ("Gym", "home"),
        ("Review", "work"),
    ]


def test_a_source_cannot_depend_on_itself():
    write("a.csv", "n\n1\n")
    done = read_source({"s": {"file": "a.csv", "where": "s.count > 0"}})
    assert "there is no column 's.count'" in done.stderr
    sources = {"a": {"file": "a.csv"}, "s": {"from": ["a", "s"]}}
    assert "no source above this one is called 's'" in read_source(sources, status=2).stderr


def test_a_value_that_has_no_order_is_named():
    write("a.csv", "day,stock,start\nTBC,2 left,14.3\n2999-01-01,1,23:59\n,,\n")
    for where, warning in [
        ("day >= now", "'TBC' is not a time, so '>=' does not hold"),
        ("stock < 5", "'2 left' is not a number, so '<' does not hold"),
        ("start > now", "'14.3' is a number, not a time of day"),
        ("stock - 1", "'-' needs numbers or times, not '2 left'"),
    ]:
        assert warning in data("a.csv", where=where).stderr
    assert data("a.csv", where="day != 'TBC' and day >= now").stderr == ""
    assert "`dates: day-first`" in data("a.json", '[{"d": "02/09/2026"}]', where="now - d").stderr
