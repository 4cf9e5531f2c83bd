"""What a run raises, and what it warns of."""

import xarray


class LobattoError(Exception):
    """A refusal or a failure. The message is the one that the command line prints."""


class InvalidInput(LobattoError, ValueError):
    """The input is wrong, too large or not supported."""


class SolveFailed(LobattoError, RuntimeError):
    """There is no solution, no convergence or a blow-up. `result` holds what was computed before that, if anything."""

    def __init__(self, message: str, result: xarray.Dataset | None = None) -> None:
        super().__init__(message)
        self.result = result


class LobattoWarning(UserWarning):
    """A reason to look twice at a result. `code` names its kind, such as `under-resolved`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"({self.code}) {self.message}"
