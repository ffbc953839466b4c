"""Calendars as their common writers publish them. Today is 14 March 2026, in Berlin."""

import json
from zoneinfo import ZoneInfo
from datetime import datetime

import pytest
from dateutil.rrule import rrulestr
from product import SOURCE, render, write
from sources import data, rows

BERLIN = ";TZID=Europe/Berlin:"
WEEKLY = f"UID:1\nSUMMARY:A\nDTSTART{BERLIN}20260316T090000\nRRULE:FREQ=WEEKLY;COUNT=3"
MARKET = "UID:1\nSUMMARY:A\nDTSTART;VALUE=DATE:20260316\nRRULE:FREQ=WEEKLY;COUNT=2"


def calendar(*events, head=""):
    body = "".join(f"BEGIN:VEVENT\n{event}\nEND:VEVENT\n" for event in events)
    return f"BEGIN:VCALENDAR\n{head}{body}END:VCALENDAR\n".replace("\n", "\r\n")


def starts(*events, **keys):
    return [row["start"][5:16] for row in rows("a.ics", calendar(*events, **keys))]


def change(original, more):
    return f"UID:1\nRECURRENCE-ID{original}\n{more}"


REPEATS = {
    "summer time": ([WEEKLY], "03-16T09:00 03-23T09:00 03-30T09:00"),
    "excluded in UTC": ([WEEKLY + "\nEXDATE:20260323T080000Z,20260330T070000Z"], "03-16T09:00"),
    "excluded by date": ([WEEKLY + "\nEXDATE:20260323"], "03-16T09:00 03-30T09:00"),
    "excluded with no zone": ([WEEKLY + "\nEXDATE:20260316T090000"], "03-23T09:00 03-30T09:00"),
    "excluded by rule": ([WEEKLY + "\nEXRULE:FREQ=WEEKLY;INTERVAL=2"], "03-23T09:00"),
    "empty properties": (["DTSTART:20260316\nRRULE:\nEXDATE:\nDTEND:\nDURATION:"], "03-16"),
    "count and until": ([WEEKLY + ";UNTIL=20260323;"], "03-16T09:00 03-23T09:00"),
    "until in UTC": ([WEEKLY + ";UNTIL=20260323T075959Z"], "03-16T09:00"),
    "until midnight in UTC": ([MARKET + ";UNTIL=20260322T230000Z"], "03-16 03-23"),
    "until the day before": ([MARKET + ";UNTIL=20260322T235959Z"], "03-16"),
    "extra dates": (
        [f"DTSTART{BERLIN}20260316T090000\nRDATE:20260317T100000Z/PT1H\nRDATE;VALUE=DATE:20260318"],
        "03-16T09:00 03-17T11:00 03-18T09:00",
    ),
    "last weekday": (
        ["DTSTART:20200131\nRRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1"],
        "03-31 04-30",
    ),
    "birthday": (["DTSTART:19500320\nRRULE:FREQ=YEARLY"], "03-20"),
    "birthday with no month": (["DTSTART:19500320\nRRULE:FREQ=YEARLY;BYMONTHDAY=20"], "03-20"),
    "Hebrew birthday": (["DTSTART:20250413\nRRULE:RSCALE=HEBREW;FREQ=YEARLY"], "04-02"),
    "rule named twice": (["DTSTART:20260316\nRRULE:RRULE:FREQ=DAILY;COUNT=2"], "03-16 03-17"),
    "series that Thunderbird made up": (
        [
            "UID:1\nX-MOZ-FAKED-MASTER:1\nDTSTART:20260316T080000Z\nRDATE:20260323T080000Z",
            change(":20260323T080000Z", "DTSTART:20260324T080000Z"),
        ],
        "03-24T09:00",
    ),
    "skipped hour": ([f"DTSTART{BERLIN}20260329T023000"], "03-29T03:30"),
    "cancelled occurrence": (
        [WEEKLY, change(":20260323T080000Z", "STATUS:CANCELLED")],
        "03-16T09:00 03-30T09:00",
    ),
    "cancelled series": (
        [WEEKLY + "\nSTATUS:CANCELLED", change(":20260323T080000Z", "DTSTART:20260324T080000Z")],
        "",
    ),
    "this and future": (
        [
            WEEKLY,
            change(
                f";RANGE=THISANDFUTURE{BERLIN}20260323T090000", f"DTSTART{BERLIN}20260324T100000"
            ),
        ],
        "03-16T09:00 03-24T10:00 03-31T10:00",
    ),
    "change with a copied rule": (
        [WEEKLY, change(":20260316T080000Z", "DTSTART:20260316T120000Z\nRRULE:FREQ=WEEKLY")],
        "03-16T13:00 03-23T09:00 03-30T09:00",
    ),
    "change without its series": (
        [change(":20260316T080000Z", "DTSTART:20260317T080000Z")],
        "03-17T09:00",
    ),
    "whole day moved by Exchange": (
        [MARKET, change(";TZID=Tokyo Standard Time:20260323T000000", "DTSTART:20260324")],
        "03-16 03-24",
    ),
    "whole day deleted in UTC": ([MARKET + "\nEXDATE:20260322T230000Z"], "03-16"),
    "old versions": (
        ["UID:1\nSEQUENCE:10\nDTSTART:20260317", "UID:1\nSEQUENCE:9\nDTSTART:20260316"],
        "03-17",
    ),
    "one UID for all": (["UID:1\nDTSTART:20260317", "UID:1\nDTSTART:20260316"], "03-16 03-17"),
    "alarm": (["BEGIN:VALARM\nDTSTART:20260320\nEND:VALARM\nDTSTART:20260316"], "03-16"),
}


@pytest.mark.parametrize("name", REPEATS)
def test_occurrences_are_repeated_moved_and_cancelled(name):
    events, expected = REPEATS[name]
    assert starts(*events) == expected.split()


@pytest.mark.parametrize(
    "name, usual",
    [
        ("Pacific Standard Time", "America/Los_Angeles"),
        ("tzone://Microsoft/Utc", "UTC"),
        ("/mozilla.org/20070129_1/Asia/Tokyo", "Asia/Tokyo"),
        ('"(UTC-05:00) Eastern Time (US & Canada)"', "America/New_York"),
        ("(UTC+00:00) Dublin, Edinburgh, Lisbon, London", "Europe/London"),
        ("GMT+0530", "Asia/Kolkata"),
        ("GMT+05:30", "Asia/Kolkata"),
    ],
)
def test_zones_that_the_file_does_not_define(name, usual):
    (row,) = rows("a.ics", calendar(f"DTSTART;TZID={name}:20260401T090000"))
    assert datetime.fromisoformat(row["start"]) == datetime(2026, 4, 1, 9, tzinfo=ZoneInfo(usual))


def test_zones_that_the_file_defines_well_or_badly():
    def zone(name, *parts):
        return f"BEGIN:VTIMEZONE\nTZID:{name}\n{''.join(parts)}END:VTIMEZONE\n"

    def part(kind, before, after, month):
        return (
            f"BEGIN:{kind}\nDTSTART:16010101T020000\nTZOFFSETFROM:{before}\nTZOFFSETTO:{after}\n"
            f"RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH={month}\nEND:{kind}\n"
        )

    winter, summer = part("STANDARD", "+0400", "+0300", 10), part("DAYLIGHT", "+0300", "+0400", 3)
    event = "DTSTART;TZID={}:20260401T090000".format
    assert starts(event("Own"), head=zone("Own", winter, summer)) == ["04-01T07:00"]
    assert starts(event("Europe/London"), head=zone("Europe/London", winter)) == ["04-01T10:00"]
    assert starts("DTSTART:20260401T090000", head="X-WR-TIMEZONE:Asia/Tokyo\n") == ["04-01T02:00"]


@pytest.mark.parametrize(
    "bad, count, words",
    [
        ("SUMMARY:B", 1, "has no DTSTART"),
        ("DTSTART:20260230", 1, "malformed time"),
        ("DTSTART:20260317\nRRULE:FREQ=SOMETIMES", 2, "does not repeat"),
        ("DTSTART:20260317\nRRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", 2, "impossible rule"),
        ("DTSTART:20260317T090000\nRRULE:FREQ=MINUTELY", 1, "10,000 occurrences"),
        ("DTSTART:20260317T090000\nDTEND:20260317T080000", 2, "ends before it starts"),
        ("DTSTART;TZID=Middle Earth:20260317T090000", 2, "'Middle Earth'"),
    ],
)
def test_a_bad_event_costs_only_itself_and_a_warning(bad, count, words):
    done = data("a.ics", calendar(bad, "DTSTART:20260316"))
    assert len(json.loads(done.stdout)) == count
    assert "a.ics:2:1: warning" in done.stderr and words in done.stderr


def test_rules_that_never_match_or_never_end_do_not_cost_the_calendar():
    never = "DTSTART:20260317\nRRULE:FREQ=YEARLY;INTERVAL=50;BYMONTH=2;BYMONTHDAY=30"
    assert len(rows("a.ics", calendar(*[never] * 20))) == 20
    slow = "DTSTART:20200101T000000\nRRULE:FREQ=SECONDLY;BYMONTH=12;COUNT=9"
    done = data("a.ics", calendar(slow, MARKET))
    assert len(json.loads(done.stdout)) == 2 and "too long to follow" in done.stderr


# All but the first few are rules that libical 3.0 follows wrongly.
RULES = """
FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=MO
FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,SU;WKST=SU
FREQ=MONTHLY;INTERVAL=5;BYDAY=+2TU,-2FR;COUNT=30
FREQ=MONTHLY;BYMONTHDAY=31
FREQ=YEARLY;BYDAY=20MO,-1SU
FREQ=YEARLY;INTERVAL=2;BYMONTH=11;BYDAY=TU;BYMONTHDAY=2,3,4,5,6,7,8
FREQ=YEARLY;BYYEARDAY=100,-100
FREQ=YEARLY;BYWEEKNO=1,20,53;BYDAY=MO,FR
FREQ=YEARLY;BYMONTHDAY=13;BYDAY=FR
FREQ=DAILY;BYMONTHDAY=-1,15
FREQ=WEEKLY;INTERVAL=3;BYDAY=MO,TU,FR;BYSETPOS=1,-1
FREQ=WEEKLY;BYHOUR=12,9;COUNT=251
FREQ=MONTHLY;BYMONTHDAY=30,15,-2;BYSETPOS=2,-1
FREQ=MONTHLY;BYDAY=MO,WE;BYMINUTE=30,0;BYSETPOS=-1
FREQ=HOURLY;INTERVAL=5;BYDAY=FR;BYHOUR=12,17
FREQ=MINUTELY;INTERVAL=700;BYMONTH=4;BYMONTHDAY=-1
""".split()


def test_rules_give_the_times_that_dateutil_gives():
    firsts = {rule: rrulestr(rule, dtstart=datetime(2024, 1, 1, 9))[0] for rule in RULES}
    event = "SUMMARY:{0}\nDTSTART:{1:%Y%m%dT%H%M%S}\nRRULE:{0}".format
    found = rows("a.ics", calendar(*(event(*pair) for pair in firsts.items())), days=365)
    for rule, first in firsts.items():
        times = rrulestr(rule, dtstart=first).between(datetime(2026, 3, 14), datetime(2027, 3, 14))
        ours = [row["start"][:19] for row in found if row["title"] == rule]
        assert times and ours == [time.isoformat() for time in times], rule


def test_exchange_marks_cancelled_and_declined_meetings_only_in_their_titles():
    def meeting(title, shown_as):
        more = f"\nX-MICROSOFT-CDO-BUSYSTATUS:{shown_as}" if shown_as else "\nTRANSP:TRANSPARENT"
        return f"DTSTART:20260316T090000Z\nSTATUS:CONFIRMED\nSUMMARY:{title}{more}"

    content = calendar(
        meeting("Canceled: Sync", "FREE"),
        meeting("Annulé\u00a0: Point", "FREE"),
        meeting("Declined: Review", "FREE"),
        meeting("Cancelled: tonight's yoga", "BUSY"),
        meeting("Cancelled: the fair", None),
        meeting("Canceled flights", "FREE"),
    )
    assert [(row["title"], row["declined"], row["free"]) for row in rows("a.ics", content)] == [
        ("Declined: Review", True, True),
        ("Cancelled: tonight's yoga", False, False),
        ("Cancelled: the fair", False, True),
        ("Canceled flights", False, True),
    ]


def test_text_after_the_calendar_is_named_but_a_second_that_is_cut_short_is_refused():
    done = data("a.ics", calendar(MARKET) + "<!-- Served from the cache -->")
    assert len(json.loads(done.stdout)) == 2 and "9:1: warning: the text after" in done.stderr
    assert "cut short" in data("a.ics", calendar(MARKET) + calendar(WEEKLY)[:60], status=2).stderr


def test_texts_are_plain_even_if_folded_inside_a_letter():
    content = calendar(
        "DTSTART:20260316\nSUMMARY:Café\\, bar\nDESCRIPTION:<b>Doors</b><br>Fish &amp\\; chips",
        "DTSTART:20260317\nDESCRIPTION:Join<https://example.com>\\nx < y",
    )
    first, second = rows("a.ics", content.encode().replace(b"\xc3", b"\xc3\r\n "))
    assert (first["title"], first["description"]) == ("Café, bar", "Doors Fish & chips")
    assert second["description"] == "Join<https://example.com>\nx < y"


def test_rows_say_whether_an_event_is_private_or_declined():
    declines = "ATTENDEE;PARTSTAT=DECLINED{}:mailto:{}@example.com".format
    content = calendar(
        MARKET + "\nCLASS:CONFIDENTIAL",
        change(":20260323", "DTSTART:20260317"),
        "DTSTART:20260318\nCLASS:PUBLIC\n" + declines(";CUTYPE=ROOM", "room"),
        "DTSTART:20260319\n" + declines("", "guest"),
    )
    assert [row["private"] for row in rows("a.ics", content)] == [True, True, False, False]
    assert [row["declined"] for row in rows("a.ics")] == [False, False, True, False]
    own = rows("a.ics", attendee="Guest@example.com")
    assert [row["declined"] for row in own] == [False, False, False, True]


def test_the_door_sign_shows_private_and_declined_meetings_only_as_busy():
    def door(title, more=""):
        meeting = "DTSTART:20260316T{}0000Z\nDURATION:PT1H\nSUMMARY:{}\n{}".format
        write("data/room.ics", calendar(*(meeting(hour, title, more) for hour in (10, 12))))
        layout = write("door.yaml", (SOURCE / "configs/door.yaml").read_text())
        return render(layout, at="2026-03-16T10:30:00Z")

    busy = door("Busy")
    assert (door("Layoffs") != busy).any()
    assert (door("Layoffs", "CLASS:PRIVATE") == busy).all()
    assert (door("Busy", "TRANSP:TRANSPARENT") == door("Busy", "STATUS:CANCELLED")).all()
    assert (door("Layoffs", "ATTENDEE;CUTYPE=ROOM;PARTSTAT=DECLINED:mailto:a") == busy).all()
