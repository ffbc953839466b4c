"""The one list of modules, and what a sign says when a module is missing or does not fit."""

import os
import shutil
from configparser import ConfigParser
from pathlib import Path

import pytest
from product import BUILD, SOURCE, VITRINE, pixels, run, write

LIST = ConfigParser(interpolation=None)
LIST.read(SOURCE / "runtime/modules/modules.ini")
REQUIRED_KEYS = {"purpose", "debian_build"}
OTHER_KEYS = {"debian_build_bookworm", "debian_depends", "debian_recommends", "package"}
YOCTO_KEYS = {"yocto_build", "yocto_depends", "yocto_default"}

SVG = "layers: [{widgets: [{type: image, file: a.svg}]}]"
EMPTY = "layers: [{background: red}]"


@pytest.fixture
def bare():
    """Installs the program with no modules, as -DVITRINE_MODULES=OFF does, and runs it."""
    if not (BUILD / "lib/vitrine").exists():
        pytest.skip("an emulated program cannot be copied to another prefix")
    for folder in "prefix/bin", "prefix/lib/vitrine":
        Path(folder).mkdir(parents=True)
    shutil.copy(VITRINE, "prefix/bin")
    os.symlink(BUILD / "share", "prefix/share")
    write("a.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>')
    write("a.pdf", "%PDF-1.4\n")
    write("a.ics", "BEGIN:VCALENDAR\nEND:VCALENDAR\n")
    write("a.mp4", "any bytes")
    env = {"VITRINE_RENDERER": "cpu", "VITRINE_TOKEN": "a-token-for-this-test"}
    return lambda *words, status=0: run("prefix/bin/vitrine", *words, status=status, env=env)


def test_each_module_has_the_required_keys_and_no_unknown_ones():
    for name in LIST.sections():
        keys = set(LIST[name])
        required = REQUIRED_KEYS | ({"folder"} if "folder" in keys else {"sources", "libraries"})
        assert required <= keys <= required | OTHER_KEYS | YOCTO_KEYS, name


def test_the_yocto_recipe_has_the_current_list():
    run(SOURCE / "toolchains/yocto/write-modules", "expected.inc")
    committed = next(SOURCE.glob("toolchains/yocto/*/*/vitrine/vitrine-modules.inc"))
    assert committed.read_text() == Path("expected.inc").read_text(), "run write-modules"


@pytest.mark.parametrize("suite", ["bookworm", "trixie"])
def test_the_build_installs_what_each_module_needs(suite):
    script = f"source {SOURCE}/toolchains/common.sh; SUITE={suite} packages_in build"
    installed = set(run("bash", "-c", script).stdout.split())
    for name in LIST.sections():
        wanted = LIST[name].get(f"debian_build_{suite}", LIST[name]["debian_build"])
        assert set(wanted.split()) <= installed


def test_one_switch_leaves_out_every_module():
    def targets(switch):
        run("cmake", "-S", SOURCE, "-B", "build", "-GNinja", "-DBUILD_TESTING=OFF", switch)
        rules = Path("build/build.ninja").read_text()
        return [name for name in LIST.sections() if f"build vitrine_module_{name}:" in rules]

    assert targets("-DVITRINE_SVG=OFF") == [name for name in LIST.sections() if name != "svg"]
    assert targets("-DVITRINE_MODULES=OFF") == []


def test_a_sign_runs_with_no_modules(bare):
    write("sign.yaml", "canvas: 64x64\nlayers: [{widgets: [{type: clock}]}]")
    bare("run", "sign.yaml", "--panel", "spi", "--for", "0s", "--capture", "capture")
    assert Path("capture/screen.png").exists()


@pytest.mark.parametrize(
    "module, layout",
    [
        ("svg", SVG),
        ("pdf", "layers: [{widgets: [{type: image, file: a.pdf}]}]"),
        ("video", "layers: [{widgets: [{type: video, file: a.mp4}]}]"),
        ("ics", "sources: {days: {file: a.ics}}\n" + EMPTY),
        ("input", "kiosk: {keymap: de}\n" + EMPTY),
    ],
)
def test_a_layout_that_needs_a_missing_module_is_told_which(bare, module, layout):
    said = bare("check", write("sign.yaml", layout), status=2).stderr
    assert f"needs Vitrine's {module} module, which is not installed" in said


def test_a_web_page_without_its_module_shows_its_fallback(bare):
    write("a.html", "<p>Open</p>")
    page = "{type: web, file: a.html, fallback: [{type: box, color: lime}]}"
    write("sign.yaml", f"canvas: 8x8\nlayers: [{{widgets: [{page}]}}]")
    missing = "needs Vitrine's web module, which is not installed"
    assert missing in bare("check", "sign.yaml").stderr
    assert missing in bare("render", "sign.yaml", "-o", "sign.png").stderr
    assert (pixels("sign.png") == (0, 255, 0)).all()


@pytest.mark.parametrize(
    "module, words",
    [
        ("bundle", ["keygen", "shop"]),
        ("http", ["ctl", "status", "--to", "127.0.0.1:0"]),
        ("mqtt", ["fleet", "status", "--mqtt", "mqtt://127.0.0.1"]),
        ("server", ["preview", "sign.yaml", "--listen", "127.0.0.1:0"]),
    ],
)
def test_a_command_that_needs_a_missing_module_is_told_which(bare, module, words):
    write("sign.yaml", EMPTY)
    assert f"Vitrine's {module} module, which is not installed" in bare(*words, status=1).stderr


@pytest.mark.parametrize(
    "library, complaint",
    [
        ("tests/libmodule_of_another_version.so", "it has version 1000 of the vector interface"),
        ("lib/vitrine/http.so", "of the http interface"),
        ("lib/libVkLayer_vitrine_display.so", "it states no version"),
    ],
)
def test_a_module_of_another_version_is_refused(bare, library, complaint):
    shutil.copy(BUILD / library, "prefix/lib/vitrine/svg.so")
    said = bare("check", write("sign.yaml", SVG), status=2).stderr
    assert "svg.so belongs to another version of Vitrine" in said and complaint in said


def test_a_damaged_module_is_not_called_missing(bare):
    write("prefix/lib/vitrine/svg.so", "cut short")
    assert "which cannot be loaded" in bare("check", write("sign.yaml", SVG), status=2).stderr
