"""Vitrine without packages, and the files that go with the program."""

import hashlib
import os
import re
import shutil
from pathlib import Path

from product import MORNING, SOURCE, VITRINE, difference, pixels, render, run, vitrine


def test_a_clone_installed_to_a_prefix_runs_the_lobby_after_the_clone_is_gone():
    prefix = Path("a prefix").absolute()
    run("git", "clone", "--quiet", SOURCE.as_uri(), "clone")
    assert os.system("clone/dev build >build.log 2>&1") == 0, Path("build.log").read_text()
    run("cmake", "--install", "clone/build/release", "--prefix", prefix)
    shutil.rmtree("clone")

    lobby = prefix / "share/vitrine/examples/lobby.yaml"
    bare = "env", "--ignore-environment", f"VK_ICD_FILENAMES={os.environ['VK_ICD_FILENAMES']}"
    flags = "--panel", "virtual", "--for", "0s", "--at", MORNING, "--capture", "capture"
    run(*bare, prefix / "bin/vitrine", "run", lobby, *flags)
    above_the_ticker = difference(pixels("capture/screen.png"), render(lobby))[:960]
    assert above_the_ticker.mean() < 1

    unit = (prefix / "lib/systemd/system/vitrine@.service").read_text()
    assert f'\nExecStart="{prefix}/bin/vitrine" run /etc/vitrine/%i.yaml' in unit


def complete(*words):
    script = f"""source {SOURCE}/toolchains/completion/vitrine.bash
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _vitrine "$1" "${{@: -1}}" "${{@: -2:1}}"; echo "${{COMPREPLY[@]}}" """
    return run("bash", "-c", script, "bash", VITRINE, *words).stdout.split()


def test_completion():
    assert complete("do") == ["doctor"]
    assert complete("run", "--sta") == ["--state", "--stats"]
    assert complete("render", "--o") == ["--output"]
    assert complete("run", "--panel", "rp") == ["rpi4", "rpi5"]
    assert complete("run", "--renderer", "v") == ["vulkan"]
    assert complete("run", "") == []  # which leaves file names to the shell


def test_the_man_page_has_every_command():
    commands = re.findall(r"^  ([a-z]+) ", vitrine("--help").stdout, re.MULTILINE)
    page = (SOURCE / "docs/vitrine.1").read_text()
    assert "run" in commands
    assert [name for name in commands if not re.search(rf"\.TP\n\.B\w? {name}\b", page)] == []


def test_the_yocto_recipe_keeps_up_with_the_source():
    recipe = next(SOURCE.glob("toolchains/yocto/*/*/vitrine/vitrine_git.bb")).read_text()
    assert hashlib.md5((SOURCE / "LICENSE").read_bytes()).hexdigest() in recipe
    assert f'PV = "{vitrine("--version").stdout.split()[1]}+git"' in recipe
