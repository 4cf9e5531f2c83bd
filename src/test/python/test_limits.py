"""Past each stated limit the refusal is clear, and comes in little memory and time."""

import math
import os
import resource

import pytest
from conftest import HEAT, Workspace, outcome


def capped(work: Workspace, problem: str, settings: list[str], expect: int) -> dict:
    """Runs with a heap of 256 MB and a minute of processor time."""
    return outcome(
        work.command(problem, *settings),
        expect,
        env={**os.environ, "LOBATTO_JAVA_OPTIONS": "-Xmx256m"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (60, 60)),
    )


def with_term(term: str) -> str:
    return HEAT.replace("nu*dxx(u)", f"nu*dxx(u) + {term}")


DOUBLING = "".join(f"define.f{i + 1} = 'sin(f{i})*cos(f{i} + u)'\n" for i in range(40)) + "define.f0 = 'u'\n"
CHAIN = "".join(f"define.f{i + 1} = 'sin(f{i})'\n" for i in range(5000)) + "define.f0 = 'u'\n"

TOO_MUCH = {
    "file size": (HEAT + "#" * 5_000_000, [], "4 MB"),
    "entries": (HEAT + "sweep.nu = [" + "1," * 1_900_000 + "]", [], "100,000 values"),
    "expression length": (with_term("u + " * 300_000 + "u"), [], "1000000 characters"),
    "expression depth": (with_term("(" * 5000 + "u" + ")" * 5000), [], "100 deep"),
    "chain of definitions": (with_term("f5000") + CHAIN, [], "nested"),
    "growth through derivatives": (with_term("d(f40, x, 20)(x=0)") + DOUBLING, [], "expression"),
    "order": (with_term("d(u, x, 25)"), [], "24"),
    "grid": (HEAT, ["domain.x.n=1e9"], "memory"),
    "members": (HEAT, ["sweep.nu={from=1, to=2, count=2e9}"], "too many"),
    "members in memory": (HEAT, ["sweep.nu={from=1, to=2, count=2e7}"], "memory"),
    "steps": (HEAT, ["time.step=1e-15"], "steps"),
    "saved times": (HEAT, ["time.save_every=1e-9"], "save"),
}


@pytest.mark.parametrize("limit", TOO_MUCH)
def test_past_a_limit(work: Workspace, limit: str) -> None:
    problem, settings, phrase = TOO_MUCH[limit]
    error = capped(work, problem, settings, 2)["error"]
    assert phrase in error
    assert "does not fit in" not in error, "the memory ran out before the limit was noticed"
    assert len(error) < 1000


def test_an_equation_of_three_thousand_terms_runs(work: Workspace) -> None:
    """Its terms cancel in pairs, though not symbolically."""
    term = " + ".join(f"sin({k}*u/1500)^2 + cos({k}*u/1500)^2" for k in range(1, 1501)) + " - 1500"
    assert capped(work, with_term(term), [], 0)["report"]["peak"] == pytest.approx(math.exp(-0.5), abs=1e-10)
