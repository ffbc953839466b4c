"""Files as phones, cameras and editors write them."""

import json

import numpy
import pytest
from films import ffmpeg, film, number_in, numbered
from PIL import Image
from product import difference, render, vitrine, write

COLOURS = [(220, 30, 30), (30, 180, 60), (230, 170, 140), (255, 255, 255)]


def sign(file):
    layers = [{"widgets": [{"type": "video", "file": file}]}]
    return write("sign.yaml", json.dumps({"canvas": "128x72", "layers": layers}))


@pytest.mark.parametrize("transfer", ["smpte2084", "arib-std-b67"])
def test_hdr_comes_out_near_the_colours_that_it_was_made_from(transfer):
    stripes = numpy.tile(numpy.repeat(COLOURS, 32, axis=0), (72, 1, 1))
    Image.fromarray(stripes.astype("B")).save("a.png")
    to_hdr = f"zscale=tin=bt709:pin=bt709:t={transfer}:p=bt2020:m=bt2020nc:r=tv:npl=203:agamma=0"
    ffmpeg(
        f"""-loop 1 -i a.png -t 0.2 -vf format=gbrp,{to_hdr},format=yuv420p10le
        -c:v libx265 -x265-params log-level=error -crf 4
        -color_trc {transfer} -color_primaries bt2020 -colorspace bt2020nc a.mov"""
    )
    shown = render(sign("a.mov"))[36, 16::32]
    assert difference(shown, numpy.array(COLOURS)).max() <= 20


def test_an_interlaced_clip_is_not_combed():
    fields = numpy.zeros((10, 72, 128, 3))
    fields[:, 0::2, 20:60] = fields[:, 1::2, 40:80] = 255
    film("a.mp4", fields, more="-flags +ilme+ildct -top 1")
    picture = render(sign("a.mp4"))[4:-4]
    assert picture.max() > 240 and difference(picture[1:], picture[:-1]).max() < 30


def test_a_picture_stays_through_a_gap_in_the_frame_rate():
    film("even.mp4", numbered(50))
    ffmpeg("-i even.mp4 -vf select=not(between(n\\,11\\,39)) -vsync passthrough -crf 8 a.mp4")
    for seconds, frame in ((0.3, 7), (0.5, 10), (1.5, 10), (1.61, 40)):
        assert number_in(render(sign("a.mp4"), f"1970-01-01T00:00:{seconds:06.3f}Z")) == frame


def test_doctor_names_the_decoders():
    ruled_out = {"GST_PLUGIN_FEATURE_RANK": "avdec_h265:NONE,libde265dec:NONE"}
    report = vitrine("doctor", "--panel", "spi", "--renderer", "cpu", env=ruled_out).stdout
    assert "H.264: avdec_h264 (software), HEVC: none" in report


def test_a_fade_between_videos_of_different_shapes_is_their_mean():
    shapes = {"wide.mp4": (32, 128, 3), "tall.mp4": (72, 48, 3)}
    items = [film(name, numpy.full((50, *shape), 255)) for name, shape in shapes.items()]
    fade = {"type": "fade", "duration": "1s", "easing": "linear"}
    show = {"type": "slideshow", "items": items, "transition": fade}
    layers = [{"background": "#004080", "widgets": [show]}]
    write("sign.yaml", json.dumps({"canvas": "128x72", "layers": layers}))
    wide, fading, tall = (
        render("sign.yaml", f"1970-01-01T00:00:{time}Z") for time in ("01.5", "02.25", "03.5")
    )
    assert difference(fading, 0.75 * wide + 0.25 * tall).max() <= 2
