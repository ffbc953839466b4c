import json

import pytest
from product import difference, render, render_widgets, vitrine, write
from sources import data, rows

MENU = [
    {"Dish": "Crème brûlée", "Price": 4.5, "Until": "2026-03-14", "Code": "007"},
    {"Dish": 'Soup; "hot", thick', "Price": 1250, "Until": "2026-04-02", "Code": "012"},
]
GERMAN = 'Dish;Price;Until;Code\r\nCrème brûlée;4,50;14.03.2026;007\r\n"Soup; ""hot"", thick";1.250,00;02.04.2026;012\r\n'
AMERICAN = 'Dish,Price,Until,Code\nCrème brûlée,4.50,3/14/2026,007\n"Soup; ""hot"", thick","1,250",4/2/2026,012\n'


@pytest.mark.parametrize(
    "content",
    [
        AMERICAN.encode("utf-8-sig"),
        GERMAN.encode("cp1252"),
        GERMAN.replace(";", "\t").replace("Soup\t", "Soup;").encode("utf-16"),
        ("sep=;\n" + GERMAN).encode(),
        ("Lunch menu;;;;\r\n;;;;\r\n" + GERMAN.replace("\r\n", ";\r\n;;;;\r\n")).encode(),
        ("Lunch, as of today\n\n" + AMERICAN).encode(),
    ],
    ids=["bom", "cp1252", "utf-16", "sep", "padded", "title"],
)
def test_csv_as_excel_saves_it(content):
    assert rows("menu.csv", content) == MENU


def test_ambiguous_cells_stay_text_until_the_author_says():
    content = "Day;Sum\n01/02/2026;1.234\n"
    done = data("a.csv", content)
    assert json.loads(done.stdout) == [{"Day": "01/02/2026", "Sum": "1.234"}]
    assert (
        "a.csv:2:1" in done.stderr
        and "dates: day-first" in done.stderr
        and "decimal: comma" in done.stderr
    )
    assert rows("a.csv", content, dates="day-first", decimal="comma") == [
        {"Day": "2026-02-01", "Sum": 1234}
    ]


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("a.csv", 'a,b\n1,2\n3,"cut', "a.csv:3:1: a quote opens"),
        ("a.csv", "a,b\n1,2\n3,4\n5,6,7\n", "a.csv:4:1: this row has 3 fields"),
        ("a.csv", "x" * ((16 << 20) + 1), "limit of 16 MiB"),
        ("a.json", '[{"a": 1},\n{"a": ', "a.json:2:7: not valid JSON"),
        ("a.json", "[" * 100, "64 levels"),
        ("a.xml", "<rss><channel><item>", "not valid XML"),
        ("a.xml", "<html></html>", "expected an RSS or Atom feed"),
        ("a.ics", "BEGIN:VCALENDAR\nBEGIN:VEVENT\n", "cut short"),
    ],
    ids=range(8),
)
def test_broken_files_are_named(name, content, message):
    assert message in data(name, content, status=2).stderr


def test_json_and_queries():
    content = (
        '{"data": {"items": [{"n": 3, "at": {"x": true}}, {"n": 12}, {"n": 7, "at": {"x": null}}]}}'
    )
    assert rows("a.json", content, path="data.items", limit=1) == [{"at.x": True, "n": 3}]
    assert [
        row["n"] for row in rows("a.json", content, path="data.items", where="n > 3", sort="-n")
    ] == [12, 7]


def test_feeds_as_published():
    rss = """<?xml version="1.0" encoding="ISO-8859-2"?><rss><channel><title>x</title><item>
    <media:title>no</media:title><title><![CDATA[Łódź &amp; co&nbsp;&#8217;s a < b]]></title>
    <description>&lt;p&gt;One&lt;/p&gt;&lt;script&gt;x()&lt;/script&gt;t&lt;b&gt;w&lt;/b&gt;o &eacute;&#146;</description>
    <pubDate>Sat, 14 Mar 26 04:41 EST</pubDate></item></channel></rss>"""
    (item,) = rows("a.xml", rss.encode("iso-8859-2"))
    assert (item["title"], item["summary"]) == ("Łódź & co\u00a0’s a < b", "One two é’")
    assert item["date"] == "2026-03-14T10:41:00+01:00"

    atom = """<feed xmlns="http://www.w3.org/2005/Atom"><entry><title>Use &lt;b&gt;</title>
    <link rel="self" href="no"/><link href="yes"/><author><name>Desk</name></author></entry></feed>"""
    assert rows("a.xml", atom) == [
        {
            "title": "Use <b>",
            "summary": "",
            "link": "yes",
            "date": "",
            "author": "Desk",
            "image": "",
        }
    ]


def test_calendars_with_recurrences_exceptions_and_zones():
    def calendar(*events):
        return (
            "BEGIN:VCALENDAR\n"
            + "".join(f"BEGIN:VEVENT\n{event}\nEND:VEVENT\n" for event in events)
            + "END:VCALENDAR\n"
        )

    zone = ";TZID=America/New_York:"
    content = calendar(
        f"UID:1\nSUMMARY:Weekly\nDTSTART{zone}20260105T090000\nDURATION:PT1H\n"
        f"RRULE:FREQ=WEEKLY;UNTIL=20260407T000000Z\nEXDATE{zone}20260323T090000",
        f"UID:1\nSUMMARY:Moved\nRECURRENCE-ID{zone}20260406T090000\nDTSTART:20260407T080000Z",
        "UID:2\nSUMMARY:Fair\nDTSTART;VALUE=DATE:20260329",
        "UID:3\nSUMMARY:Off\nDTSTART:20260320T080000Z\nSTATUS:CANCELLED",
    )
    assert [(row["title"], row["start"], row["end"]) for row in rows("a.ics", content)] == [
        ("Weekly", "2026-03-16T14:00:00+01:00", "2026-03-16T15:00:00+01:00"),
        ("Fair", "2026-03-29", "2026-03-30"),
        ("Weekly", "2026-03-30T15:00:00+02:00", "2026-03-30T16:00:00+02:00"),
        ("Moved", "2026-04-07T10:00:00+02:00", "2026-04-07T10:00:00+02:00"),
    ]
    unknown = calendar("SUMMARY:A\nDTSTART;TZID=Middle Earth:20260320T080000")
    assert "'Middle Earth'" in data("a.ics", unknown).stderr


def test_placeholders_format_data_and_never_read_it_as_markup():
    write("a.csv", "Name;Unit price;When\n<b>{{ now }}</b>;1234,505;14.03.2026 16:05\nTea;2;\n")
    template = "{{ s.name }} {{ s.unit_price | number: 2 }} {{ s.when | date: '%a %R' }} {{ s[1].when | default: '-' }} {{ s.count * 2 }}"
    widget = {"type": "text", "text": template, "size": 20}
    layout = {
        "canvas": "600x40",
        "locale": "de_DE",
        "sources": {"s": {"file": "a.csv"}},
        "layers": [{"widgets": [widget]}],
    }
    shown = render(write("data.yaml", json.dumps(layout)))
    literal = {**widget, "text": "<b>{{ '{{' }} now }}</b> 1.234,51 Sa 16:05 - 4"}
    assert shown.max() > 0 and difference(shown, render_widgets("600x40", literal)).max() == 0

    widget["text"] = "{{ s.nmae }}"
    assert "did you mean 'Name'?" in vitrine("check", write("data.yaml", json.dumps(layout))).stderr


def test_full_width_digits_and_serial_dates():
    content = "price,day\n３．５０,46095\n2,46096\n".encode()
    assert rows("a.csv", content, where="(day | date:'%F') == '2026-03-14'") == [
        {"price": 3.5, "day": 46095}
    ]


@pytest.mark.parametrize("order, day", [("day-first", "2026-02-01"), ("month-first", "2026-01-02")])
def test_dates_in_json_follow_the_sources_order(order, day):
    assert rows("a.json", '[{"a": "01/02/2026"}]', dates=order) == [{"a": day}]


@pytest.mark.parametrize(
    "locale, order", [("C", "Äpfel apple École Zebra"), ("sv_SE", "apple École Zebra Äpfel")]
)
def test_texts_sort_as_the_locale_has_it(locale, order):
    write("a.csv", "a\nZebra\nÄpfel\napple\nÉcole\n")
    write(
        "sign.yaml", f"locale: {locale}\nsources: {{ s: {{ file: a.csv, sort: a }} }}\nlayers: []"
    )
    assert [
        row["a"] for row in json.loads(vitrine("data", "sign.yaml", "s").stdout)
    ] == order.split()
