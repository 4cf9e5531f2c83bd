"""Draws the rows of a scoreboard table that have targets: chart.py docs/performance.md docs/pictures/scoreboard.svg"""

import math
import sys
from pathlib import Path
from xml.sax.saxutils import escape

LEFT, PER_DOUBLING, LEAST, MOST, TOP, PITCH = 330, 64, 0.125, 32, 46, 20
VERDICTS = {"met": "#2a7f62", "SHORT": "#c8553d"}


def across(ratio: float) -> float:
    return round(LEFT + PER_DOUBLING * math.log2(min(max(ratio, LEAST), MOST) / LEAST), 1)


def read(text: str) -> list[list[str]]:
    """Returns the cells of the first table's rows that met their target or fell short of it."""
    table = next(block for block in text.split("\n\n") if block.startswith("| row"))
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()]
    return [cells for cells in rows if cells[-1] in VERDICTS]


def draw(rows: list[list[str]]) -> str:
    bottom = TOP + PITCH * len(rows)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across(MOST) + 60}" height="{bottom + 26}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{LEFT}" y="22" font-size="14">Times faster than the peer; a tick marks the target</text>',
    ]
    for power in range(round(math.log2(LEAST)), round(math.log2(MOST)) + 1):
        x = across(2.0**power)
        parts.append(f'<path d="M{x} {TOP - 6}V{bottom}" stroke="{"#444" if power == 0 else "#ddd"}"/>')
        parts.append(f'<text x="{x}" y="{bottom + 16}" text-anchor="middle">{2.0**power:g}</text>')
    for index, (row, _, _, peer, _, ratio, _, target, _, verdict) in enumerate(rows):
        y = TOP + PITCH * index + PITCH // 2
        label = across(max(float(ratio), float(target), 1)) + 6
        parts.append(f'<text x="{LEFT - 8}" y="{y + 4}" text-anchor="end">{escape(f"{row} / {peer}")}</text>')
        bar = f"M{across(1)} {y}H{across(float(ratio))}"
        parts.append(f'<path d="{bar}" stroke="{VERDICTS[verdict]}" stroke-width="12"/>')
        parts.append(f'<path d="M{across(float(target))} {y - 8}v16" stroke="black" stroke-width="2"/>')
        parts.append(f'<text x="{label}" y="{y + 4}">{ratio}</text>')
    return "\n".join([*parts, "</svg>\n"])


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(draw(read(Path(sys.argv[1]).read_text())))
