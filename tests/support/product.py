"""The built product, as its users meet it."""

import inspect
import json
import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import numpy
from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VITRINE_BUILD", SOURCE / "build/release"))
VITRINE = BUILD / "bin/vitrine"
BROWSER = BUILD / "lib/vitrine/web/vitrine-browser"  # An emulated build has none.
LOBBY = SOURCE / "configs/lobby.yaml"
MORNING = "2026-03-14T09:41:07Z"


def run(*command, status=0, env=None, seconds=300):
    done = subprocess.run(
        list(map(str, command)),
        capture_output=True,
        text=True,
        errors="replace",
        timeout=seconds,
        env={**os.environ, **(env or {})},
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Validation " not in done.stdout + done.stderr, done.stdout + done.stderr
    return done


def vitrine(*arguments, **options):
    return run(VITRINE, *arguments, **options)


@contextmanager
def running(*arguments, prefix=()):
    """Runs a sign, and expects SIGTERM to end it cleanly. Its log goes to the file `log`."""
    with open("log", "w") as log:
        process = subprocess.Popen(
            [*prefix, VITRINE, "run", *map(str, arguments)], stdout=log, stderr=log
        )
    try:
        yield process
    finally:
        process.terminate()
        status = process.wait(60)
    assert status == 0 and "Validation " not in Path("log").read_text(), Path("log").read_text()


@contextmanager
def previewing(*arguments):
    command = [VITRINE, "preview", *arguments, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[-1]
        finally:
            process.terminate()
    assert process.returncode == 0


def describe_timeout(condition, seconds, result):
    """Quotes the condition, and the end of each log that a sign wrote in the current folder."""
    try:
        wanted = inspect.getsource(condition).strip()
    except (OSError, TypeError):
        wanted = repr(condition)
    lines = [f"after {seconds} s, this still gives {result!r}:", wanted]
    for log in sorted([*Path().glob("log"), *Path().glob("*/log")])[:4]:
        if log.is_file():
            lines += [f"--- the end of {log}:", *log.read_text(errors="replace").splitlines()[-15:]]
    return "\n".join(lines)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, describe_timeout(condition, seconds, result)
        time.sleep(0.02)
    return result


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


def pixels(picture):
    image = picture if isinstance(picture, Image.Image) else Image.open(picture)
    return numpy.asarray(image.convert("RGB"), dtype=int)


def render(layout, at=MORNING):
    vitrine("render", layout, "-o", "render.png", "--at", at)
    return pixels("render.png")


def render_widgets(canvas, *widgets, background="black", at=MORNING):
    layout = {"canvas": canvas, "layers": [{"background": background, "widgets": widgets}]}
    return render(write("sign.yaml", json.dumps(layout, ensure_ascii=False)), at)


def difference(a, b):
    assert a.shape == b.shape
    return numpy.abs(a - b)


def ink(picture):
    """Left, top, right and bottom of what is not black."""
    rows, columns = numpy.nonzero(picture.max(axis=2) > 60)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def screen_colour():
    """The colour in the middle of the captured screen, or None until there is one."""
    if not Path("capture/screen.png").exists():
        return None
    screen = pixels("capture/screen.png")
    return tuple(screen[screen.shape[0] // 2, screen.shape[1] // 2])


def commits(folder="capture"):
    log = Path(folder, "commits.jsonl")
    lines = log.read_text().split("\n")[:-1] if log.exists() else []
    return [json.loads(line) for line in lines]
