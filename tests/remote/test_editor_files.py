"""What the preview's editor does to files, and for whom."""

import http.client
import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from product import previewing, write

SIGN = "# Café 🍰\nlayers:\n  - background: navy\n"


class Client:
    def __init__(self, url):
        self.address = urlsplit(url).netloc
        self.key = ""
        self.key = self.ask("key")["key"]

    def ask(self, action, status=200, headers=None, **body):
        connection = http.client.HTTPConnection(self.address)
        headers = {"X-Editor-Key": self.key} if headers is None else headers
        connection.request(
            "POST", f"/editor/{action}", json.dumps(body) if self.key else "", headers
        )
        answer = connection.getresponse()
        assert answer.status == status
        return json.load(answer)

    def change(self, name, old, new, **options):
        file = self.ask("read", name=name)
        text = file["text"].replace(old, new)
        return self.ask("save", name=name, text=text, revision=file["revision"], **options)


@contextmanager
def editing(name="sign.yaml"):
    with previewing(name, "--panel", "spi", "--renderer", "cpu") as url:
        yield Client(url)


def test_a_save_keeps_encoding_line_ends_mode_and_links_and_is_atomic():
    real = Path(write("elsewhere/real.yaml", SIGN))
    real.chmod(0o640)
    Path("link.yaml").symlink_to(real)
    with editing("./link.yaml") as client:
        for encoding in "utf-8", "utf-16-le", "utf-16-be", "utf-32-le":
            for mark, end in ("", "\n"), ("\ufeff", "\r\n"), ("", "\r"):
                old = (mark + SIGN.replace("\n", end)).encode(encoding)
                real.write_bytes(old)
                with real.open("rb") as reader:
                    client.change("link.yaml", "navy", "teal\n\n# ü")
                    assert reader.read() == old
                new = mark + SIGN.replace("navy", "teal\n\n# ü").replace("\n", end)
                assert real.read_bytes() == new.encode(encoding)

        real.write_bytes(b"# a\r\n# b\nlayers: []\r\n# c")
        client.change("link.yaml", "# a", "# x\n# y")
        assert real.read_bytes() == b"# x\r\n# y\r\n# b\nlayers: []\r\n# c"
    assert Path("link.yaml").is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert os.listdir("elsewhere") == ["real.yaml"]


def test_a_file_that_cannot_be_kept_as_it_is_is_left_alone():
    with editing(write("sign.yaml", SIGN)) as client:
        revision = client.ask("read", name="sign.yaml")["revision"]
        write("sign.yaml", SIGN + "# newer\n")
        client.ask("save", 409, name="sign.yaml", text="", revision=revision)

        for content, mode, words in [
            (b"# Caf\xe9\n", 0o644, "not UTF-8"),
            (b"#" * 300_000, 0o644, "256 KiB"),
            (b"layers: []", 0o444, "read-only"),
        ]:
            Path("sign.yaml").write_bytes(content)
            Path("sign.yaml").chmod(mode)
            assert words in client.ask("read", name="sign.yaml")["refusal"]
            assert words in client.change("sign.yaml", "", "#", status=503)["error"]
            assert Path("sign.yaml").read_bytes() == content


def test_a_layout_that_is_not_there_yet_can_be_written():
    with editing("new.yaml") as client:
        client.change("new.yaml", "", SIGN)
    assert Path("new.yaml").read_text() == SIGN


def test_only_our_page_gets_at_files_and_only_at_the_layouts():
    write("other.yaml", "untouched")
    write("token.txt", "hush")
    source = "sources: { a: { url: 'http://127.0.0.1:1/a.csv?${file:token.txt}' } }\n"
    with editing(write("sign.yaml", source + SIGN)) as client:
        assert [one["name"] for one in client.ask("list")["files"]] == ["sign.yaml"]
        for name in "other.yaml", "token.txt", "../sign.yaml":
            client.ask("read", 422, name=name)
            client.ask("save", 422, name=name, text="", revision="")

        key = {"X-Editor-Key": client.key}
        for headers, status in [
            ({}, 401),
            ({"X-Editor-Key": "0" * 32}, 401),
            ({**key, "Origin": "http://other.example"}, 403),
            ({**key, "Origin": "null"}, 403),
            ({**key, "Host": "other.example"}, 403),
        ]:
            client.change("sign.yaml", "navy", "red", status=status, headers=headers)
            client.ask("read", status, headers, name="sign.yaml")
        client.key = ""
        client.ask("key", 403, {"Origin": "http://other.example"})
    assert "navy" in Path("sign.yaml").read_text()


@pytest.mark.skipif(os.geteuid() != 0 and "CI" not in os.environ, reason="it needs a second user")
def test_another_user_of_the_computer_gets_no_key():
    with editing(write("sign.yaml", SIGN)) as client:
        script = (
            f"import http.client; one = http.client.HTTPConnection('{client.address}');"
            "one.request('POST', '/editor/key'); print(one.getresponse().read())"
        )
        answer = subprocess.check_output([sys.executable, "-c", script], user=65534, cwd="/")
    assert b"another user" in answer and client.key.encode() not in answer
