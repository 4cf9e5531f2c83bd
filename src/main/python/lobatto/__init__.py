"""Lobatto, a spectral-methods engine: differential equations as they stand on paper, NumPy arrays in and xarray out."""

from ._errors import InvalidInput, LobattoError, LobattoWarning, SolveFailed
from ._plan import Plan, plan, run
from ._state import State

__all__ = ["InvalidInput", "LobattoError", "LobattoWarning", "Plan", "SolveFailed", "State", "plan", "run"]
