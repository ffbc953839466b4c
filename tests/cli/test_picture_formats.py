"""Pictures and fonts as phones, printers and web sites supply them, and folders as people fill them."""

import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageCms
from product import difference, pixels, run, vitrine, write

PROFILES = Path("/usr/share/color/icc/ghostscript")
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def draw(widget, second=0):
    write("sign.yaml", f"canvas: 64x64\nlayers: [{{ widgets: [{{ {widget} }}] }}]")
    at = f"2026-03-14T09:00:{second:02}Z"
    done = vitrine("render", "sign.yaml", "-o", "out.png", "--renderer", "cpu", "--at", at)
    return pixels("out.png"), done.stderr


def card(name, colour, kind=None):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Image.new("RGB", (64, 64), colour).save(name, kind)
    return name


@pytest.mark.parametrize(
    "name, mode, colour, profile",
    [
        ("a.jpg", "RGB", (90, 180, 80), "a98.icc"),
        ("a.png", "RGB", (200, 90, 60), "rommrgb.icc"),
        ("a.webp", "RGB", (90, 180, 80), "a98.icc"),
        ("a.jpg", "L", 90, "sgray.icc"),
        ("a.jpg", "CMYK", (230, 20, 40, 10), "default_cmyk.icc"),
    ],
)
def test_a_colour_profile_gives_what_little_cms_gives(name, mode, colour, profile):
    picture = Image.new(mode, (64, 64), colour)
    picture.save(name, icc_profile=(PROFILES / profile).read_bytes(), quality=100, lossless=True)
    srgb = ImageCms.createProfile("sRGB")
    right = pixels(
        ImageCms.profileToProfile(picture, str(PROFILES / profile), srgb, outputMode="RGB")
    )
    assert difference(pixels(picture), right).max() > 8
    assert difference(draw(f"type: image, file: {name}")[0], right).max() <= 3


@pytest.mark.parametrize("flags", [[], ["--avif"]])
def test_heic_and_avif_with_their_profiles(flags):
    icc = (PROFILES / "a98.icc").read_bytes()
    Image.new("RGB", (64, 64), (90, 180, 80)).save("a.png", icc_profile=icc)
    run("heif-enc", *flags, "-q", "100", "a.png", "-o", "photo")
    right = draw("type: image, file: a.png")[0]
    assert difference(draw("type: image, file: photo")[0], right).max() <= 8

    Path("photo").write_bytes(Path("photo").read_bytes()[:100])
    assert "cannot be decoded" in vitrine("check", "sign.yaml", status=2).stderr


@pytest.mark.parametrize("frames", [1, 2])
def test_a_gif_with_a_colour_profile(frames):
    picture, icc = Image.new("RGB", (64, 64), (90, 180, 80)), (PROFILES / "a98.icc").read_bytes()
    more = [Image.new("RGB", (64, 64), "red")][: frames - 1]
    picture.quantize().save("a.gif", save_all=True, append_images=more, duration=60_000)
    plain = Path("a.gif").read_bytes()
    after_palette = 13 + (6 << (plain[10] & 7))
    blocks = (icc[at : at + 255] for at in range(0, len(icc), 255))
    extension = (
        b"!\xff\x0bICCRGBG1012" + b"".join(bytes([len(one)]) + one for one in blocks) + b"\0"
    )
    Path("a.gif").write_bytes(plain[:after_palette] + extension + plain[after_palette:])
    right = ImageCms.profileToProfile(
        picture, str(PROFILES / "a98.icc"), ImageCms.createProfile("sRGB")
    )
    assert difference(draw("type: image, file: a.gif")[0], pixels(right)).max() <= 3


def test_a_web_font_looks_like_the_font_that_it_was_made_from():
    shutil.copy(run("fc-match", "-f", "%{file}", "DejaVu Sans Mono").stdout, "brand.ttf")
    run("woff2_compress", "brand.ttf")
    plain, whole, packed = (
        draw(f"type: text, text: Wig, size: 24, {font}")[0]
        for font in ["", "font: brand.ttf", "font: brand.woff2"]
    )
    assert (packed == whole).all() and (packed != plain).any()


def test_an_svg_that_links_to_a_picture_earns_a_warning():
    write("a.svg", '<svg xmlns="http://www.w3.org/2000/svg"><image href="b.png"/></svg>')
    assert "embed them" in draw("type: image, file: a.svg")[1]


def write_pdf(name, *objects):
    text, offsets = "%PDF-1.4\n", []
    for number, body in enumerate(objects, 1):
        offsets.append(f"{len(text):010} 00000 n \n")
        text += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    table = f"xref\n0 {size}\n0000000000 65535 f \n{''.join(offsets)}"
    write(name, f"{text}{table}trailer <</Size {size} /Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF")


@pytest.mark.parametrize(
    "turn, fit, area",
    [
        (0, "stretch", (32, 48, 0, 32)),
        (0, "cover", (32, 64, 0, 32)),
        (90, "cover", (0, 32, 0, 32)),
    ],
)
def test_a_pdf_keeps_the_colours_of_a_type_3_font_in_which_browsers_print_emoji(turn, fit, area):
    def stream(content):
        return f"<</Length {len(content)}>> stream\n{content}\nendstream"

    write_pdf(
        "a.pdf",
        "<</Type /Catalog /Pages 2 0 R>>",
        "<</Type /Pages /Count 1 /Kids [3 0 R]>>",
        f"""<</Type /Page /Parent 2 0 R /MediaBox [0 0 20 40] /Rotate {turn} /Contents 4 0 R
        /Resources <</Font <</F 5 0 R>>>>>>""",
        stream("BT /F 10 Tf 0 10 Td (a) Tj ET"),
        """<</Type /Font /Subtype /Type3 /FontMatrix [1 0 0 1 0 0] /FontBBox [0 0 1 1]
        /FirstChar 97 /LastChar 97 /Widths [1] /Encoding <</Differences [97 /a]>>
        /CharProcs <</a 6 0 R>>>>""",
        stream("1 0 d0 1 0 0 rg 0 0 1 1 re f"),
    )
    top, bottom, left, right = area
    picture = draw(f"type: image, file: a.pdf, fit: {fit}")[0]
    assert (picture[top + 1 : bottom - 1, left + 1 : right - 1] == RED).all()
    picture[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1] = 255
    assert (picture == 255).all()


def turns(keys=""):
    """The colours of three turns, and the log."""
    drawn = [draw(f"type: slideshow, folder: s, duration: 1s, {keys}", n) for n in range(3)]
    return {tuple(picture[32, 32]) for picture, _ in drawn}, drawn[0][1]


def test_a_folder_knows_files_by_content_and_names_what_it_leaves_out():
    card("s/download", RED, "PNG")
    card("s/photo.mp4", GREEN, "PNG")
    card("s/next.png.part", BLUE, "PNG")
    for name in "Thumbs.db", ".DS_Store", "~$talk.pptx", "talk.pptx", "@eaDir/a":
        write(f"s/{name}", "x")
    colours, log = turns()
    assert colours == {RED, GREEN}
    assert log.count("\n") == 1 and "'s/talk.pptx': export this PowerPoint file as PDF" in log


def test_subfolders_play_if_asked_for_or_if_there_is_nothing_else():
    card("s/2024/a.png", RED)
    card("s/2025/may/a.png", GREEN)
    assert turns() == ({RED, GREEN}, "")
    card("s/a.png", BLUE)
    colours, log = turns()
    assert colours == {BLUE} and "`subfolders`" in log
    assert turns("subfolders: true") == ({RED, GREEN, BLUE}, "")


def test_a_live_photo_is_one_slide():
    card("s/IMG_1.PNG", RED)
    run(*"ffmpeg -v error -f lavfi -i color=lime:s=64x64:d=2 s/IMG_1.MOV".split())
    assert turns() == ({RED}, "")
