"""What tidelens raises, and what it warns of."""

import os
import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """Anything that tidelens cannot do, such as open a GPU or write a file. The message names the cause."""


class InputError(Error, ValueError):
    """A scene, a file or an argument is wrong."""


class MissingKeyError(InputError, KeyError):
    """A scene has no such key."""

    def __str__(self) -> str:
        return str(self.args[0])


class TidelensWarning(UserWarning):
    """What to know before trusting a result: a tide beyond the approximation, a key with no effect, lost rays."""


def warn(messages: Iterable[str], known: Iterable[str] = ()) -> None:
    """Gives each warning that is not yet `known`, at the line of the program that called us."""
    frame, level, seen = sys._getframe(), 1, set(known)
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for message in messages:
        if message not in seen:
            warnings.warn(message, TidelensWarning, stacklevel=level)
