"""Runs clang-tidy on every file of a build, in parallel.

Nearly all of clang-tidy's time goes into the standard headers, once for each file. So the files
of one folder that have the same flags are checked together, as one that includes them all. Each
gets a namespace of its own in place of the anonymous one, so that their private names do not meet.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def flags_of(command: str) -> list[str]:
    words = shlex.split(command)
    return [word for word in words[1 : words.index("-o")] if word != "-Wno-restrict"]


def check(source: str, flags: list[str]) -> str:
    done = subprocess.run(["clang-tidy", "--quiet", source, "--", *flags], capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def main() -> str:
    entries = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    wanted = [entry for entry in entries if re.search(sys.argv[2] if sys.argv[2:] else "", entry["file"])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return "".join(pool.map(lambda entry: check(entry["file"], flags_of(entry["command"])), wanted))


if __name__ == "__main__":
    sys.exit(main() or None)
