import json
import os
import shutil
from pathlib import Path

import numpy
import pytest
from films import CORNERS, corners_of, ffmpeg, film, number_in, numbered, quarters
from product import (
    commits,
    difference,
    ink,
    pixels,
    render,
    run,
    running,
    screen_colour,
    vitrine,
    wait_until,
    write,
)

FALLBACK = [{"type": "box", "color": "#ff00ff"}]
AS_8_KHZ = "audio/x-raw,format=S16LE,rate=8000,channels=1"


def sign(canvas="128x72", *above, **video):
    layers = [{"name": "film", "widgets": [{"type": "video", **video}]}, *above]
    return write("sign.yaml", json.dumps({"canvas": canvas, "layers": layers}))


def at(seconds):
    """Loops count from 1970, and this day starts a whole number of them later."""
    return f"2026-03-14T00:00:{seconds:06.3f}Z"


@pytest.mark.parametrize(
    "codec, name",
    [("h264", "a.mp4"), ("h264", "a.mkv"), ("hevc", "a.mp4"), ("hevc", "a.mkv"), ("vp9", "a.webm")],
)
def test_render_shows_the_frame_of_its_time(codec, name):
    sign(file=film(name, numbered(50), codec))
    for seconds, frame in ((0, 0), (1.49, 37), (3.99, 49)):
        assert number_in(render("sign.yaml", at(seconds))) == frame


def test_sound_that_outlasts_the_pictures_does_not_lengthen_the_loop():
    sign(file=film("a.mp4", numbered(50), more="-f lavfi -i sine=d=2.3"))
    assert number_in(render("sign.yaml", at(2.09))) == 2


@pytest.mark.parametrize(
    "name, more",
    [("a.mp4", "-movflags frag_keyframe+empty_moov"), ("a.mkv", "-output_ts_offset 5")],
)
def test_a_clip_starts_at_its_first_picture_whatever_its_time_stamp(name, more):
    sign(file=film(name, numbered(50), more=more))
    for seconds, frame in ((0.01, 0), (1.49, 37), (3.99, 49)):
        assert number_in(render("sign.yaml", at(seconds))) == frame


def test_a_long_file_is_measured_from_its_end():
    sign(file=film("a.mkv", numbered(250) * 3))
    assert number_in(render("sign.yaml", at(30.41))) == 10


@pytest.mark.parametrize("matrix", ["bt709", "smpte170m"])
@pytest.mark.parametrize("levels", ["tv", "pc"])
def test_colours(matrix, levels):
    sign(file=film("a.mp4", [quarters()] * 5, matrix=matrix, levels=levels))
    assert difference(corners_of(render("sign.yaml")), numpy.array(CORNERS)).max() <= 3


@pytest.mark.parametrize(
    "name, options", [("b.mp4", "-pix_fmt yuvj420p"), ("b.3gp", "-pix_fmt yuv420p")]
)
def test_a_clip_that_states_no_matrix(name, options):
    ffmpeg(f"-f lavfi -i color=0xc82828:128x72:d=0.2,format=rgb24 -c:v libx264 {options} {name}")
    sign(file=name)
    assert difference(corners_of(render("sign.yaml")), numpy.array([[200, 40, 40]] * 4)).max() <= 3


@pytest.mark.parametrize("format", ["yuv420p10le", "yuv444p"])
def test_other_pixel_formats(format):
    sign(file=film("a.mp4", [quarters()] * 5, "hevc", format=format))
    assert difference(corners_of(render("sign.yaml")), numpy.array(CORNERS)).max() <= 4


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_phones_rotation_is_as_ffmpeg_shows_it(degrees):
    film("a.mp4", [quarters()] * 5)
    if "-display_rotation" in run("ffmpeg", "-h", "full").stdout:  # from ffmpeg 6
        ffmpeg(f"-display_rotation {degrees} -i a.mp4 -c copy b.mp4")
    else:
        ffmpeg(f"-i a.mp4 -c copy -metadata:s:v rotate={degrees} b.mp4")
    ffmpeg("-i b.mp4 -frames:v 1 upright.png")
    upright = pixels("upright.png")
    assert difference(corners_of(upright), numpy.array(CORNERS)).max() > 100
    sign(f"{upright.shape[1]}x{upright.shape[0]}", file="b.mp4")
    assert difference(corners_of(render("sign.yaml")), corners_of(upright)).max() <= 5


def test_pixels_that_are_not_square():
    sign("320x180", file=film("a.mp4", [quarters(72, 72)] * 5, more="-aspect 16:9"))
    assert ink(render("sign.yaml")) == (0, 0, 320, 180)


def test_an_odd_size():
    sign("101x57", file=film("a.webm", [quarters(102, 58)] * 5, "vp9", crop="101:57"))
    picture = render("sign.yaml")
    assert difference(corners_of(picture), numpy.array(CORNERS)).max() <= 4
    assert difference(picture[:, [46, 54]][[20, 36]].reshape(4, 3), numpy.array(CORNERS)).max() <= 8


def test_a_playlist_mixes_pictures_and_videos():
    os.mkdir("media")
    film("media/1.mp4", numbered(50))
    ffmpeg("-f lavfi -i color=white:s=128x72 -frames:v 1 media/2.png")
    film("media/3.webm", numbered(100)[75:], "vp9")
    show = {"type": "slideshow", "folder": "media", "duration": "3s"}
    write("sign.yaml", json.dumps({"canvas": "128x72", "layers": [{"widgets": [show]}]}))
    shown = [number_in(render("sign.yaml", at(time))) for time in (1.99, 2, 5, 5.99, 6)]
    assert shown == [49, 255, 75, 99, 0]


@pytest.mark.parametrize("profile, planes", [("virtual", 2), ("imx8mp", 1)])
def test_a_video_has_a_plane_at_its_own_size_or_is_composed(profile, planes):
    caption = {"dst": [100, 900, 800, 100], "widgets": [{"type": "text", "text": "Now showing"}]}
    sign("1920x1080", caption, file=film("a.mp4", [quarters()] * 5))
    with running("sign.yaml", "--panel", profile, "--capture", "capture"):
        wait_until(lambda: len(commits()) >= 15)
    assert difference(pixels("capture/screen.png"), render("sign.yaml")).max() <= 3

    # Each commit starts a frame later than the last, so these have crossed the loop's end.
    for commit in commits()[3:]:
        assert len(commit["planes"]) == planes
        if planes == 2:
            video, text = commit["planes"]
            assert (video["src"], video["dst"]) == ([0, 0, 128, 72], [0, 0, 1920, 1080])
            assert video["damage"] and not text["damage"]


def cut_short(name, more=""):
    whole = Path(film(name, numbered(250), more=more)).read_bytes()
    Path(name).write_bytes(whole[: len(whole) * 2 // 3])
    return name


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda: cut_short("a.mp4"), "truncated"),
        (lambda: cut_short("a.mp4", "-movflags faststart"), "truncated"),
        (lambda: cut_short("a.mkv"), "truncated"),
        (lambda: write("a.mp4", "<html>Not found</html>\n" * 9), "not a video|holds no video"),
        (lambda: write("a.mp4", ""), "not a video|truncated"),
        (lambda: ffmpeg("-f lavfi -i sine=d=1 a.mp4") or "a.mp4", "holds no video"),
        (
            lambda: write("a.mp4", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nb.ts\n"),
            "no video",
        ),
    ],
)
def test_a_file_that_cannot_be_played_is_named_and_stood_in_for(make, cause):
    name = make()
    sign(file=name, fallback=FALLBACK)
    log = vitrine("render", "sign.yaml", "-o", "out.png").stderr
    assert f"cannot play '{name}'" in log and any(part in log for part in cause.split("|")), log
    assert (pixels("out.png") == (255, 0, 255)).all()
    assert vitrine("check", "sign.yaml", status=2).stderr.startswith("sign.yaml:1:")


def test_a_missing_codec_is_named():
    sign(file=film("a.mp4", numbered(5), "hevc"), fallback=FALLBACK)
    ruled_out = {"GST_PLUGIN_FEATURE_RANK": "avdec_h265:NONE,libde265dec:NONE"}
    log = vitrine("render", "sign.yaml", "-o", "out.png", env=ruled_out).stderr
    assert "GStreamer has no H.265" in log
    assert (pixels("out.png") == (255, 0, 255)).all()


def test_sound_is_played_only_if_asked_for(monkeypatch):
    film("a.mkv", numbered(25), more="-f lavfi -i sine=f=1000:d=1 -c:a flac")
    sink = f"{AS_8_KHZ} ! filesink location=heard append=true sync=true"
    monkeypatch.setenv("VITRINE_AUDIO_SINK", sink)
    for sound in (False, True):
        assert not Path("heard").exists()
        with running(sign(file="a.mkv", sound=sound), "--panel", "spi", "--capture", f"{sound}"):
            wait_until(lambda: len(commits(f"{sound}")) > 30)
    assert strength_of(1000) > 0.1


def strength_of(hertz):
    """The greatest amplitude that a tone has in any tenth of a second of what was heard."""
    heard = numpy.fromfile("heard", "<i2") / 32768
    tenths = heard[: len(heard) // 800 * 800].reshape(-1, 800)
    return numpy.abs(numpy.fft.rfft(tenths))[:, hertz // 10].max() / 400


def test_videos_and_their_loops_share_one_sound_output(monkeypatch):
    """Each opening of this output empties its file."""
    tones = [
        film(f"{hertz}.mkv", numbered(10), more=f"-f lavfi -i sine=f={hertz}:d=0.4 -c:a flac")
        for hertz in (500, 1500)
    ]
    other = {"widgets": [{"type": "video", "file": tones[1], "sound": True, "volume": 0.5}]}
    monkeypatch.setenv("VITRINE_AUDIO_SINK", f"{AS_8_KHZ} ! filesink location=heard sync=true")
    with running(sign("128x72", other, file=tones[0], sound=True), "--panel", "spi"):
        wait_until(lambda: Path("heard").exists() and Path("heard").stat().st_size > 3 * 16000)

        # On a busy machine the first loops come too late to be heard.
        wait_until(lambda: strength_of(500) > 0.11 and strength_of(1500) > 0.055)
    assert strength_of(500) == pytest.approx(0.125, abs=0.02)
    assert strength_of(1500) == pytest.approx(0.0625, abs=0.01)


def test_a_missing_sound_card_is_reported_and_the_pictures_go_on(monkeypatch):
    film("a.mkv", numbered(25), more="-f lavfi -i sine=d=1 -c:a flac")
    monkeypatch.setenv("VITRINE_AUDIO_SINK", "alsasink device=hw:29")
    with running(sign(file="a.mkv", sound=True), "--panel", "spi", "--capture", "capture"):
        wait_until(lambda: len(commits()) > 40)
    assert Path("log").read_text().count("without sound: there is no sound card") == 1


def test_a_sign_without_video_or_controls_maps_neither_library():
    write("sign.yaml", "layers: [{ background: navy }]")
    with running("sign.yaml", "--panel", "spi", "--capture", "capture") as process:
        wait_until(commits)
        maps = Path(f"/proc/{process.pid}/maps").read_text()
    assert "libvulkan" in maps and "libgst" not in maps and "libinput" not in maps


def test_a_missing_file_is_named_once():
    film("a.mp4", numbered(5))
    sign(file="b.mp4", fallback=FALLBACK)
    for command in (("check", "sign.yaml"), ("render", "sign.yaml", "-o", "out.png")):
        (line,) = vitrine(*command, status=2).stderr.splitlines()
        assert line.startswith("sign.yaml:1:") and line.endswith("did you mean 'a.mp4'?")


def test_a_sign_that_loses_its_video_takes_other_changes_and_boots_without_it():
    def under(colour, file="a.mp4"):
        sign("128x72", {"background": colour}, file=file)

    # Past 16 MiB, the last good layout has no copy of it. Covered, it lets the picture rest.
    os.truncate(film("a.mp4", numbered(25)), 17 << 20)
    under("red")
    flags = "sign.yaml", "--panel", "spi", "--capture", "capture", "--state", "state"
    with running(*flags):
        wait_until(lambda: screen_colour() == (255, 0, 0) and list(Path().glob("state/*/*.json")))
        os.remove("a.mp4")
        under("blue")
        wait_until(lambda: screen_colour() == (0, 0, 255))

    shutil.rmtree("capture")
    with running(*flags):
        assert wait_until(screen_colour) == (0, 0, 255)
        under("lime", "typo.mp4")
        wait_until(lambda: "the sign stays as it was" in Path("log").read_text())

    assert "showing the last good copy" in vitrine("run", *flags, "--for", "0s").stderr
    assert screen_colour() == (255, 0, 0)
    shutil.rmtree("state")
    vitrine("run", *flags, "--for", "0s")
    assert screen_colour() == (0, 255, 0)
