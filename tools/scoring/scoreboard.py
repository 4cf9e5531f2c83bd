"""Times Lobatto against its peers, checks that their answers agree, and prints each ratio beside its target.

A ratio is the peer's time over ours: the median of the rounds, with the quartiles. The exit status is 1 if a row is
short of its target or disagrees, else 2 if a peer could not be run.
"""

import argparse
import os
import signal
import statistics
import sys
from pathlib import Path

from contest import Score, contest
from installation import Installation, UnavailableError
from rows import ROWS, Row

HEADINGS = ("row", "per", "Lobatto", "peer", "its time", "ratio", "quartiles", "target", "difference", "verdict")
WIDTHS = (28, 11, 9, 17, 9, 6, 13, 6, 10, 9)


def duration(seconds: list[float]) -> str:
    if not seconds:
        return ""
    median = statistics.median(seconds)
    units = ((1, "s"), (1e-3, "ms"), (1e-6, "us"))
    scale, unit = next((pair for pair in units if median >= 0.9995 * pair[0]), (1e-9, "ns"))
    return f"{median / scale:#.3g}".rstrip(".") + f" {unit}"


def line(cells: tuple[str, ...]) -> str:
    return "| " + " | ".join(cell.ljust(width) for cell, width in zip(cells, WIDTHS, strict=True)) + " |"


def describe(score: Score) -> str:
    target = "" if score.rival.target is None else f"{score.rival.target:g}"
    figures = ("", "", "", target, "")
    if not score.trouble:
        low, median, high = score.ratios()
        figures = (
            duration(score.theirs),
            f"{median:.2f}",
            f"{low:.2f} - {high:.2f}",
            target,
            f"{score.difference:.0e}",
        )
    return line((score.row.name, score.row.unit, duration(score.ours), score.rival.name, *figures, score.verdict()))


def arguments() -> tuple[argparse.Namespace, list[Row]]:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lobatto" / "scoreboard"
    parser = argparse.ArgumentParser(prog="tools/scoreboard", description=__doc__)
    parser.add_argument(
        "rows", nargs="*", metavar="ROW", help="the start of the names of the rows to run (default: all)"
    )
    parser.add_argument("--quick", action="store_true", help="5 rounds of 0.2 s, not 15 of 0.3 s")
    parser.add_argument("--plain", action="store_true", help="no JVM flags but the vector module, at AVX2 width")
    parser.add_argument("--install", action="store_true", help="install the peers of the rows and stop")
    parser.add_argument("--list", action="store_true", help="print the names of the rows and stop")
    parser.add_argument("--folder", type=Path, default=cache, help="where the peers go (default: %(default)s)")
    parser.add_argument("--fftw", type=Path, metavar="PREFIX", help="an FFTW for the peers (default: one is built)")
    options = parser.parse_args()
    for prefix in options.rows:
        if not any(row.name.startswith(prefix) for row in ROWS):
            parser.error(f"no row starts with {prefix!r}; --list names them")
    return options, [row for row in ROWS if row.name.startswith(tuple(options.rows or [""]))]


def install(rows: list[Row], installation: Installation) -> int:
    status = 0
    for rival in {(rival.program, rival.package): rival for row in rows for rival in row.rivals}.values():
        try:
            installation.command(rival)
        except UnavailableError as error:
            print(f"{rival.name} could not be installed: {error}", file=sys.stderr)
            status = 2
    return status


def summarise(scores: list[Score], installation: Installation) -> None:
    run = [score for score in scores if not score.trouble]
    if shapes := [score.ratios()[1] for score in run if score.row.name.startswith("fft:one")]:
        print(f"\nThe geometric mean of {len(shapes)} fft:one rows is {statistics.geometric_mean(shapes):.2f}.")
    if any(score.rival.package == "numpy" for score in run):
        print(f"\nNumPy ran the {installation.blas_kernel()} kernels of its BLAS.")


def main() -> int:
    options, rows = arguments()
    if options.list:
        print("\n".join(row.name for row in rows))
        return 0
    try:
        installation = Installation(options.folder.resolve(), options.plain, options.fftw and options.fftw.resolve())
    except UnavailableError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if options.install:
        return install(rows, installation)
    print(line(HEADINGS), line(tuple("-" * width for width in WIDTHS)), sep="\n", flush=True)
    scores: list[Score] = []
    for row in rows:
        for score in contest(row, installation, *((5, 0.2) if options.quick else (15, 0.3))):
            scores.append(score)
            print(describe(score), flush=True)
    for score in scores:
        if score.trouble:
            print(f"{score.row.name} was not run against {score.rival.name}: {score.trouble}", file=sys.stderr)
    summarise(scores, installation)
    verdicts = {score.verdict() for score in scores}
    return 1 if verdicts & {"SHORT", "DISAGREES"} else 2 if "not run" in verdicts else 0


if __name__ == "__main__":
    # Leave by an exception, so that the peers are stopped too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
