from xml.sax.saxutils import escape

from sources import rows


def column(name, items):
    body = "".join(f"<item>{item}</item>" for item in items)
    return [row[name] for row in rows("a.xml", f"<rss><channel>{body}</channel></rss>")]


def summary(html):
    return f"<description>{escape(html)}</description>"


def test_html_becomes_the_text_that_a_reader_would_see():
    cases = {
        '<a title="a > b" href=x>link</a>s': "links",
        "<b>one</b> <i>two</i><br>three<li>four": "one two three four",
        "&alpha; &sum; &notaname; &#x1F600; R&D": "α ∑ &notaname; 😀 R&D",
        "1 < 2 <b>and</b> x<y": "1 < 2 and x<y",
        "<!-- a > b --><style>p > a {}</style>seen": "seen",
        '<meta charset="latin1"><p>Łódź</p></body></html>after': "Łódź after",
        "<font>" * 300 + "deep": "deep",
    }
    assert column("summary", map(summary, cases)) == list(cases.values())


def test_an_items_picture_is_found_wherever_publishers_put_it():
    cases = {
        '<enclosure url="http://h/1?a=1&amp;copy=2" type="image/jpeg"/>': "http://h/1?a=1&copy=2",
        '<enclosure url="http://h/a.mp3" type="audio/mpeg"/><itunes:image href="http://h/2"/>': "http://h/2",
        '<media:thumbnail url="http://h/t" width="900"/><media:group>'
        '<media:content url="http://h/s" medium="image" width="100"/>'
        '<media:content url="http://h/3" width="800"/></media:group>': "http://h/3",
        '<media:content url="http://h/v" medium="video"><media:thumbnail url="http://h/4"/>'
        "</media:content>": "http://h/4",
        '<link rel="enclosure" type="image/png" href="http://h/5"/>': "http://h/5",
        "<link>http://h/news/a</link>"
        + summary('<img src="/pixel" width="1"><IMG alt=">" src="../6?a&amp;b">'): "http://h/6?a&b",
        summary("text")
        + "<content:encoded><![CDATA[<img src='http://h/7'>]]></content:encoded>": "http://h/7",
        '<content type="xhtml"><div><img src="http://h/8"/></div></content>': "http://h/8",
        '<enclosure url="http://h/a.mp3"/>': "",
    }
    assert column("image", cases) == list(cases.values())
