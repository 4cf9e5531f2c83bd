"""The scoreboard's judgement, without its timing."""

import math
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "tools" / "scoring"))

from contest import Score, difference  # noqa: E402
from rows import Rival, Row  # noqa: E402


def verdict(theirs: list[float], gap: float) -> str:
    rival = Rival("peer", "line.c", target=2)
    return Score(Row("row", "row", "step", (rival,)), rival, [1, 1, 1], theirs, gap).verdict()


def test_the_median_ratio_is_held_against_the_target() -> None:
    assert verdict([1, 2, 9], 0) == "met"
    assert verdict([1, 1.9, 9], 0) == "SHORT"


def test_a_fast_wrong_answer_does_not_count() -> None:
    assert difference([1, -4], [1, -5]) == 0.25
    for theirs in ([1, 2.1], [1], [1, math.nan]):
        assert verdict([9, 9, 9], difference([1, 2], theirs)) == "DISAGREES"
