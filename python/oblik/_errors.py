"""Oblik's exceptions and warnings."""

import inspect
import warnings


class Report(Exception):
    """A message with its place, where it has one, and its fix. Lines and columns count from 1."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        help: str | None = None,
    ) -> None:
        super().__init__(message)
        self.file, self.line, self.column, self.help = file, line, column, help


class OblikError(Report):
    """Bad input. It has the attributes `file`, `line`, `column` and `help`."""


class GrammarError(OblikError):
    """A grammar that cannot be compiled or opened."""


class OblikWarning(Report, UserWarning):
    """Something in a grammar or a text is in doubt. Its attributes are those of `OblikError`."""


def warn(warning: OblikWarning) -> None:
    """Warns at the nearest caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
