"""Small videos, made by ffmpeg, whose pictures say which frame they are."""

import subprocess

import numpy

CODECS = {
    "h264": "-c:v libx264 -crf 8 -preset veryfast",
    "hevc": "-c:v libx265 -crf 8 -preset ultrafast -x265-params log-level=error",
    "vp9": "-c:v libvpx-vp9 -crf 8 -b:v 0 -cpu-used 8",
}
CORNERS = [(200, 40, 40), (40, 180, 60), (30, 60, 200), (230, 220, 200)]


def ffmpeg(arguments, stdin=None):
    subprocess.run(["ffmpeg", "-v", "error", "-y", *arguments.split()], input=stdin, check=True)


def film(
    name, frames, codec="h264", more="", matrix="bt709", levels="tv", format="yuv420p", crop="iw:ih"
):
    """Encodes RGB frames at 25 a second. `more` may name further inputs."""
    height, width = frames[0].shape[:2]
    ffmpeg(
        f"""-f rawvideo -pix_fmt rgb24 -s {width}x{height} -r 25 -i - {more} {CODECS[codec]} -g 10
        -vf scale=out_color_matrix={matrix}:out_range={levels}:flags=accurate_rnd,format={format},crop={crop}:0:0:exact=1
        -colorspace {matrix} -color_primaries {matrix} -color_trc {matrix} -color_range {levels}
        {name}""",
        numpy.array(frames, dtype="B").tobytes(),
    )
    return name


def numbered(count):
    """Frame n shows n in binary, as eight stripes."""
    bits = [[number >> bit & 1 for bit in range(8)] for number in range(count)]
    return [numpy.tile(numpy.repeat(row, 16)[None, :, None], (72, 1, 3)) * 255 for row in bits]


def number_in(picture):
    height, width = picture.shape[:2]
    stripes = picture[height // 2, width // 16 :: width // 8, 1]
    return sum(1 << bit for bit, level in enumerate(stripes) if level > 128)


def quarters(width=128, height=72):
    frame = numpy.empty((height, width, 3), dtype=int)
    frame[: height // 2, : width // 2], frame[: height // 2, width // 2 :] = CORNERS[:2]
    frame[height // 2 :, : width // 2], frame[height // 2 :, width // 2 :] = CORNERS[2:]
    return frame


def corners_of(picture):
    """The outermost pixels, so that a wrong edge shows."""
    return picture[[0, 0, -1, -1], [0, -1, 0, -1]]
