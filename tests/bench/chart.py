"""Bar charts as SVG."""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape

WIDTH, ROW, LABELS, LONGEST_BAR = 440, 26, 150, 220


@dataclass
class Panel:
    title: str
    bars: dict[str, float]


def draw_panel(panel: Panel, spell: Callable[[float], str]) -> str:
    parts = [f'<text y="24" font-weight="bold">{escape(panel.title)}</text>']
    for index, (name, value) in enumerate(panel.bars.items()):
        top = 38 + index * ROW
        length = max(LONGEST_BAR * value / max(panel.bars.values()), 1)
        colour = "#0b7a75" if name.startswith("Vitrine") else "#a8b0b8"
        parts += [
            f'<text y="{top + 14}">{escape(name)}</text>',
            f'<rect x="{LABELS}" y="{top}" width="{length:.1f}" height="18" fill="{colour}"/>',
            f'<text x="{LABELS + length + 6:.1f}" y="{top + 14}">{spell(value)}</text>',
        ]
    return "\n".join(parts)


def draw_chart(panels: list[Panel], spell: Callable[[float], str]) -> str:
    """Two panels abreast, each to its own linear scale."""
    height = 56 + ROW * max(len(panel.bars) for panel in panels)
    groups = "\n".join(
        f'<g transform="translate({20 + index % 2 * WIDTH} {8 + index // 2 * height})">\n'
        f"{draw_panel(panel, spell)}\n</g>"
        for index, panel in enumerate(panels)
    )
    size = f'width="{2 * WIDTH + 20}" height="{(len(panels) + 1) // 2 * height + 12}"'
    return f"""<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="14" fill="#1c2430">
<rect {size} fill="white"/>
{groups}
</svg>
"""
