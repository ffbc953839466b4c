"""A benchmark of widgets that are repeated for each row of a table."""

import json
import math
import statistics
import time
from pathlib import Path

from measure import VITRINE, Figures, cpu_seconds, started

CHANGES = 15
LAYOUT = """canvas: 1920x1080
sources: { stock: { file: stock.csv, limit: CARDS } }
layers:
  - background: white
    widgets:
      - type: grid
        rect: [0, 0, 1920, HEIGHT]
        columns: 40
        widgets:
          - type: box
            for_each: stock
            color: "{{ tint }}"
            widgets:
              - { type: text, rect: [2, 0, 44, 20], text: "{{ item }}", size: 14 }
              - { type: text, rect: [2, 20, 44, 20], text: "{{ count }}", size: 14 }
"""


def write_stock(rows: int, changed: int) -> None:
    lines = [f"A{row},{changed if row == 5 else row},navy\n" for row in range(rows)]
    Path("stock.new").write_text("item,count,tint\n" + "".join(lines))
    Path("stock.new").rename("stock.csv")


def change_one_cell(rows: int, shown: int) -> tuple[float, float]:
    """Returns the milliseconds of CPU time and the pixels sent for each change."""
    write_stock(rows, 0)
    height = 43 * math.ceil(shown / 40)
    Path("sign.yaml").write_text(LAYOUT.replace("HEIGHT", str(height)).replace("CARDS", str(shown)))
    flags = ("--panel", "virtual", "--renderer", "cpu", "--stats", "stats.json")
    costs = []
    with started(VITRINE, "run", "sign.yaml", *flags) as pid:
        time.sleep(3)
        for change in range(CHANGES):
            before = cpu_seconds(pid)
            write_stock(rows, 100 + change)
            time.sleep(0.7)
            costs.append(1000 * (cpu_seconds(pid) - before))
    stats = json.loads(Path("stats.json").read_text())
    assert stats["frames"] == CHANGES, stats
    return statistics.median(costs), stats["pixels_presented"] / CHANGES


def cards() -> Figures:
    """One changed cell of a CSV file, from saving it to the commit, among 10 and 1,000 cards."""
    figures = {}
    for rows, shown in (10, 10), (1000, 10), (1000, 1000):
        milliseconds, pixels = change_one_cell(rows, shown)
        figures[f"{shown} cards, {rows} rows: CPU ms"] = milliseconds
        figures[f"{shown} cards, {rows} rows: pixels sent"] = pixels
    return figures
