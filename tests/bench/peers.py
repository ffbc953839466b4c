"""Vitrine beside Qt Quick and Chromium, as Markdown tables and a chart."""

import statistics
from dataclasses import replace

from chart import Panel, draw_chart
from contenders import (
    CHROMIUM,
    ON_LAVAPIPE,
    ON_THE_CPU,
    QT_OPENGL,
    QT_SOFTWARE,
    STARTS,
    Contender,
    Scene,
    Vitrine,
)
from measure import SOURCE, Figures

Samples = dict[str, list[float]]
Results = dict[Scene, dict[str, Samples]]

COLUMNS = {
    "cpu": "CPU ms/s",
    "pss": "PSS MiB",
    "memory": "With scanout",
    "wakes": "Wake-ups/s",
    "start": "First frame ms",
    "pixels": "Pixels a frame",
    "missed": "Missed %",
}
WITH_RATIOS = ("cpu", "pss", "start")
BASIC = {
    "Still": Scene("still"),
    "Clock": Scene("clock"),
    "Ticker": Scene("ticker"),
    "Ticker on `imx8mp`": Scene("ticker", profile="imx8mp"),
}
LARGER = {
    "Ticker at 4K": Scene("ticker", 3840, 2160),
    "Clock among 1,000": Scene("clock", labels=1000),
}


def sample(contender: Contender, scene: Scene, starts: int) -> Samples:
    rounds = contender.steady(scene)
    rounds += [{"start": contender.first_frame(scene)} for _ in range(starts)]
    return {key: [one[key] for one in rounds if key in one] for key in COLUMNS}


def short(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 or value == 0 else f"{value:.{1 if value >= 1 else 2}f}"


def cell(values: list[float], yardstick: list[float] | None) -> str:
    """The median, half the range, and the ratio of medians."""
    median, spread = statistics.median(values), (max(values) - min(values)) / 2
    text = short(median) + (f" ±{short(spread)}" if spread > median / 50 else "")
    if yardstick and statistics.median(yardstick) > 0.05:
        text += f" ({median / statistics.median(yardstick):.2f})"
    return text


def compare(scenes: dict[str, Scene], contenders: list[Contender], starts: int) -> Results:
    print(f"\n| Scene | Program | {' | '.join(COLUMNS.values())} |\n|{'---|' * (2 + len(COLUMNS))}")
    results: Results = {}
    for title, scene in scenes.items():
        # A profile is Vitrine's alone; the peers' figures for the scene stand.
        entered = [c for c in contenders if scene.profile == "virtual" or isinstance(c, Vitrine)]
        results[scene] = {one.name: sample(one, scene, starts) for one in entered}
        yardstick = results[replace(scene, profile="virtual")].get(QT_SOFTWARE.name, {})
        for index, (name, samples) in enumerate(results[scene].items()):
            cells = [
                cell(
                    values,
                    yardstick.get(key) if key in WITH_RATIOS and samples is not yardstick else None,
                )
                for key, values in samples.items()
            ]
            print(f"| {'' if index else title} | {name} | {' | '.join(cells)} |", flush=True)
    return results


def peers() -> Figures:
    """Every scene and program, in six minutes. In brackets, the ratio to Qt Quick's software."""
    everyone: list[Contender] = [ON_THE_CPU, ON_LAVAPIPE, QT_SOFTWARE, QT_OPENGL, CHROMIUM]
    results = compare(BASIC, everyone, STARTS)
    panels = [
        Panel(
            title,
            {name: statistics.median(one[key]) for name, one in results[BASIC[scene]].items()},
        )
        for title, scene, key in (
            ("Clock: CPU time, ms a second", "Clock", "cpu"),
            ("Ticker: CPU time, ms a second", "Ticker", "cpu"),
            ("Ticker: memory with scanout, MiB", "Ticker", "memory"),
            ("Clock: start to first frame, ms", "Clock", "start"),
        )
    ]
    (SOURCE / "docs/pictures/peers.svg").write_text(draw_chart(panels, short))
    return {}


def larger() -> Figures:
    """Vitrine alone, with a larger screen and with many widgets."""
    compare(LARGER, [ON_THE_CPU, ON_LAVAPIPE], STARTS)
    return {}
