"""Images are written by Pillow and pypng, and compared with what those read back."""

import io
import struct
import zlib
from pathlib import Path

import numpy
import png
import pytest
from PIL import Image, ImageOps
from product import difference, ink, pixels, render_widgets, vitrine, write

WIDTH, HEIGHT = 48, 32


def picture():
    x, y = numpy.meshgrid(numpy.arange(WIDTH), numpy.arange(HEIGHT))
    return Image.fromarray(numpy.dstack([x * 5, y * 7, 250 - x * 2 - y * 3]).astype("uint8"))


def shown(*files, size=(WIDTH, HEIGHT), **keys):
    """Each file at `size`, from one render."""
    width, height = size
    widgets = [
        {"type": "image", "file": str(file), "rect": [0, i * height, width, height], **keys}
        for i, file in enumerate(files)
    ]
    return numpy.split(render_widgets(f"{width}x{height * len(files)}", *widgets), len(files))


def complaint(file):
    return vitrine(
        "check", write("sign.yaml", f"layers: [widgets: [{{type: image, file: {file}}}]]"), status=2
    ).stderr


@pytest.mark.parametrize(
    "kind, mode, options",
    [
        ("JPEG", "RGB", {}),
        ("JPEG", "RGB", {"progressive": True}),
        ("JPEG", "L", {}),
        ("JPEG", "CMYK", {}),
        ("WEBP", "RGB", {}),
        ("WEBP", "RGB", {"lossless": True}),
    ],
)
def test_formats_are_known_by_content(kind, mode, options):
    picture().convert(mode).save("misnamed.png", kind, **options)
    assert difference(shown("misnamed.png")[0], pixels("misnamed.png")).max() <= 2


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_all_eight_orientations_also_when_cropped(kind):
    files = [f"{number}.img" for number in range(1, 9)]
    for number, file in enumerate(files, 1):
        exif = Image.Exif()
        exif[0x0112] = number
        picture().save(file, kind, exif=exif.tobytes())
    corners = shown(*files, size=(20, 24), fit="none", align="left", valign="top")
    for file, corner in zip(files, corners):
        assert (
            difference(corner, pixels(ImageOps.exif_transpose(Image.open(file)))[:24, :20]).max()
            <= 2
        ), file


@pytest.mark.parametrize("interlace", [False, True])
def test_every_png_colour_type_and_depth(interlace):
    random = numpy.random.default_rng(1)
    expected = {}
    for grey, alpha, depths in [
        (1, 0, (1, 2, 4, 8, 16)),
        (1, 1, (8, 16)),
        (0, 0, (8, 16)),
        (0, 1, (8, 16)),
    ]:
        for depth in depths:
            values = random.integers(0, 2**depth, (HEIGHT, WIDTH, (1 if grey else 3) + alpha))
            name = f"{grey}{alpha}-{depth}.png"
            writer = png.Writer(
                WIDTH, HEIGHT, greyscale=grey, alpha=alpha, bitdepth=depth, interlace=interlace
            )
            with open(name, "wb") as file:
                writer.write(file, values.reshape(HEIGHT, -1).tolist())
            levels = values / (2**depth - 1)
            colour = levels[..., :-1] * levels[..., -1:] if alpha else levels
            expected[name] = numpy.broadcast_to(colour * 255, (HEIGHT, WIDTH, 3))
    for depth in (1, 2, 4, 8):
        palette = random.integers(0, 256, (2**depth, 4))
        indices = random.integers(0, 2**depth, (HEIGHT, WIDTH))
        writer = png.Writer(
            WIDTH,
            HEIGHT,
            palette=list(map(tuple, palette.tolist())),
            bitdepth=depth,
            interlace=interlace,
        )
        with open(f"palette-{depth}.png", "wb") as file:
            writer.write(file, indices.tolist())
        expected[f"palette-{depth}.png"] = (
            palette[indices][..., :3] * palette[indices][..., 3:] / 255
        )

    for (name, levels), result in zip(expected.items(), shown(*expected)):
        assert difference(result, levels).max() <= 1.5, name


def test_a_transparent_colour_key_and_webp_alpha():
    Image.new("RGB", (WIDTH, HEIGHT), "red").save("keyed.png", transparency=(255, 0, 0))
    Image.new("RGBA", (WIDTH, HEIGHT), (200, 100, 0, 128)).save("half.webp", lossless=True)
    keyed, half = shown("keyed.png", "half.webp")
    assert keyed.max() == 0
    assert difference(half, numpy.full_like(half, (100, 50, 0))).max() <= 1


@pytest.mark.parametrize(
    "kind, options", [("PNG", {}), ("JPEG", {"quality": 98}), ("WEBP", {"lossless": True})]
)
def test_fine_stripes_shrink_to_grey_without_moire(kind, options):
    stripes = numpy.tile(numpy.array([0, 255], dtype="uint8"), (667, 500))
    Image.fromarray(stripes).convert("RGB").save("stripes", kind, **options)
    assert (
        difference(shown("stripes", fit="stretch")[0], numpy.full((HEIGHT, WIDTH, 3), 127.5)).max()
        <= 6
    )


def test_transparent_pixels_do_not_tint_their_neighbours():
    image = Image.new("RGBA", (200, 200), (0, 255, 0, 0))
    image.paste((255, 0, 0, 255), (51, 51, 149, 149))
    image.save("logo.png")
    assert shown("logo.png")[0][..., 1].max() == 0


@pytest.mark.parametrize(
    "keys, box",
    [
        ({"fit": "contain"}, (0, 25, 100, 75)),
        ({"fit": "contain", "valign": "bottom"}, (0, 50, 100, 100)),
        ({"fit": "cover"}, (0, 0, 100, 100)),
        ({"fit": "stretch"}, (0, 0, 100, 100)),
        ({"fit": "none"}, (30, 40, 70, 60)),
    ],
)
def test_fits(keys, box):
    Image.new("RGB", (40, 20), "white").save("white.png")
    assert ink(shown("white.png", size=(100, 100), **keys)[0]) == box


def test_a_fifty_megapixel_photo_is_shown_right():
    picture().resize((8700, 5800), Image.BILINEAR).save("large.jpg")
    assert difference(shown("large.jpg")[0], pixels(picture())).mean() < 1.5


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_file_that_is_cut_short_is_named(kind):
    whole = io.BytesIO()
    picture().resize((400, 300)).save(whole, kind)
    Path("cut").write_bytes(whole.getvalue()[: whole.tell() * 2 // 3])
    assert complaint("cut").startswith("sign.yaml:1:40: cannot read 'cut': the ")
    assert "damaged or cut short" in vitrine("render", "sign.yaml", "-o", "x.png", status=2).stderr


def test_too_many_pixels_are_refused_from_the_header():
    def chunk(content):
        return (
            struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))
        )

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", 16001, 16000, 8, 0, 0, 0, 0))
    Path("bomb.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT"))
    assert "at 16001x16000 it is past the limit of 256 megapixels" in complaint("bomb.png")
