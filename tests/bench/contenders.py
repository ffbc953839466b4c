"""One scene, as each of the programs that are compared shows it."""

import json
import os
import re
import shutil
import time
import urllib.parse
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

import yaml
from measure import SCENES, SOURCE, VITRINE, Figures
from meter import session, watch
from x_server import x_server

WINDOWS, WINDOW_SECONDS, STARTS = 3, 4, 5


@dataclass(frozen=True)
class Scene:
    file: str  # of scenes/, without its ending
    width: int = 1920
    height: int = 1080
    labels: int = 0  # more text widgets, which never change
    profile: str = "virtual"

    def layout(self) -> str:
        sign = yaml.safe_load((SCENES / f"{self.file}.yaml").read_text())
        sign["canvas"] = f"{self.width}x{self.height}"
        if self.file == "ticker":
            sign["layers"][2]["dst"] = [0, self.height - 90, self.width, 90]
        if self.labels:
            # The clock joins them in one layer, so that they are in its way.
            clock = sign["layers"].pop()
            places = [[n % 32 * 60, 260 + n // 32 * 22, 60, 22] for n in range(self.labels)]
            sign["layers"][0]["widgets"] += [
                *(
                    {"type": "text", "text": n, "size": 16, "rect": at}
                    for n, at in enumerate(places)
                ),
                clock["widgets"][0] | {"rect": clock["dst"]},
            ]
        return json.dumps(sign)

    def for_peers(self) -> str:
        last = json.loads(self.layout())["layers"][-1]["widgets"][-1]
        ticker = last["text"] if self.file == "ticker" else ""
        return json.dumps(asdict(self) | {"clock": self.file != "still", "ticker": ticker})


def milliseconds_until(shown: Callable[[], bool], start: float) -> float:
    while not shown():
        if time.monotonic() > start + 60:
            raise RuntimeError(f"no picture came: {Path('log').read_text()}")
        time.sleep(0.001)
    return 1000 * (time.monotonic() - start)


@dataclass(frozen=True)
class Vitrine:
    name: str
    renderer: str

    def command(self, scene: Scene, *flags: str) -> list[str]:
        profile = (SOURCE / f"configs/panels/{scene.profile}.yaml").read_text()
        Path("panel.yaml").write_text(re.sub("1920x1080", f"{scene.width}x{scene.height}", profile))
        Path("sign.yaml").write_text(scene.layout())
        panel = ["--panel", "./panel.yaml", "--renderer", self.renderer]
        return [VITRINE, "run", "sign.yaml", *panel, *flags]

    def first_frame(self, scene: Scene) -> float:
        shutil.rmtree("capture", ignore_errors=True)
        log, command = Path("capture/commits.jsonl"), self.command(scene, "--capture", "capture")
        start = time.monotonic()
        with session(command, {}):
            return milliseconds_until(lambda: log.exists() and log.stat().st_size > 0, start)

    def steady(self, scene: Scene) -> list[Figures]:
        with session(self.command(scene, "--stats", "stats.json"), {}) as leader:
            time.sleep(2.5)
            windows = [watch(leader, WINDOW_SECONDS) for _ in range(WINDOWS)]
        stats = json.loads(Path("stats.json").read_text())
        frames, missed = max(stats["frames"], 1), stats["missed_refreshes"]
        sent = {
            "pixels": stats["pixels_presented"] / frames,
            "missed": 100 * missed / (frames + missed),
        }
        return [window | {"memory": window["pss"]} for window in windows] + [sent]


@dataclass(frozen=True)
class Peer:
    name: str
    command: Callable[[Scene], list[str]]
    variables: dict[str, str]
    warm_up: float = 2.5

    def first_frame(self, scene: Scene) -> float:
        with x_server(scene.width, scene.height) as server:
            command, start = self.command(scene), time.monotonic()
            with session(command, self.variables | {"DISPLAY": server.name}):
                return milliseconds_until(server.shows_the_heading, start)

    def steady(self, scene: Scene) -> list[Figures]:
        with x_server(scene.width, scene.height) as server:
            with session(self.command(scene), self.variables | {"DISPLAY": server.name}) as leader:
                milliseconds_until(server.shows_the_heading, time.monotonic())
                time.sleep(self.warm_up)
                windows = [watch(leader, WINDOW_SECONDS) for _ in range(WINDOWS)]
                sent = server.traffic(3 if scene.file != "still" else 0.1)
        sent["missed"] = max(100 - sent["frames"] / 0.6, 0) if scene.file == "ticker" else 0
        scanout = scene.width * scene.height * 4 / 2**20
        return [window | {"memory": window["pss"] + scanout} for window in windows] + [sent]


def qt_quick(scene: Scene) -> list[str]:
    return ["/usr/lib/qt6/bin/qml", str(SCENES / "peer.qml"), "--", scene.for_peers()]


def chromium_flags() -> list[str]:
    """They give it a new profile, and keep it off the network."""
    shutil.rmtree("profile", ignore_errors=True)
    flags = f"""--user-data-dir=profile --no-first-run --disable-background-networking --disable-quic
        --disable-component-update --disable-sync {"--no-sandbox" if os.geteuid() == 0 else ""}"""
    return flags.split()


def chromium(scene: Scene) -> list[str]:
    window = "--kiosk", "--window-position=0,0", f"--window-size={scene.width},{scene.height}"
    page = f"{(SCENES / 'peer.html').as_uri()}#{urllib.parse.quote(scene.for_peers())}"
    return ["chromium", *window, *chromium_flags(), page]


Contender = Vitrine | Peer
ON_THE_CPU = Vitrine("Vitrine, CPU", "cpu")
ON_LAVAPIPE = Vitrine("Vitrine, lavapipe", "vulkan")
QT_SOFTWARE = Peer("Qt Quick, software", qt_quick, {"QT_QUICK_BACKEND": "software"})
QT_OPENGL = Peer("Qt Quick, OpenGL", qt_quick, {})
CHROMIUM = Peer("Chromium", chromium, {}, warm_up=15)
