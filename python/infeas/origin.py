"""Find the line of the user's own code that is running, and the values of its loop variables."""

from __future__ import annotations

import datetime
import enum
import numbers
import os
import sys
from types import FrameType

from .imports import HOOKED
from .statements import Site, statement

# Where a row or a column was made, and in which repetition. It is kept on the
# library's objects, so it holds only built-in types: they may be pickled.
Made = tuple[Site, str]

# What parts the values of the loop variables.
BETWEEN = "\x1f"

NOWHERE: Made = (("", 0), "")

# Whose a file is: that of Python, a hooked library or this package; that of another installed package; or the user's.
_FOREIGN, _INSTALLED, _OWN = range(3)
_LIBRARIES = {*HOOKED.values(), __package__, "infeas", "_infeas"}
_STANDARD = os.path.dirname(os.__file__) + os.sep

# A line's origin with no index, and the variables that make its index.
_Line = tuple[Made, tuple[str, ...]]
# For each file that was seen, whose it is and its lines by number.
_files: dict[str, tuple[int, dict[int, _Line]]] = {}


def _rank(file: str, module: str) -> int:
    if file.startswith("<"):
        return _OWN if module == "__main__" else _FOREIGN
    if module.partition(".")[0] in _LIBRARIES:
        return _FOREIGN
    folders = file.split(os.sep)
    is_launcher = os.path.dirname(file) == os.path.dirname(sys.executable)
    if "site-packages" in folders or "dist-packages" in folders or is_launcher:
        return _INSTALLED
    return _FOREIGN if file.startswith(_STANDARD) else _OWN


def is_own(file: str, module: str) -> bool:
    return _rank(file, module) == _OWN


def here(indexed: bool = True) -> Made:
    """Return the nearest frame of the user's code, or else that of an installed package which is no modelling library.

    It must be called from a hook, and runs for every row and column. Without indexed, the loops are left out.
    """
    frame: FrameType | None = sys._getframe(2)
    found = None
    while frame is not None:
        rank, lines = _files.get(frame.f_code.co_filename) or _learn_file(frame)
        if rank == _OWN:
            break
        if rank == _INSTALLED and found is None:
            found = frame, lines
        frame = frame.f_back
    else:
        if found is None:
            return NOWHERE
        frame, lines = found
    bare, names = lines.get(frame.f_lineno) or lines.setdefault(frame.f_lineno, _learn_line(frame))
    if not (indexed and names):
        return bare
    if len(names) == 1:
        return bare[0], str(frame.f_locals.get(names[0]))
    return bare[0], BETWEEN.join(map(str, map(frame.f_locals.get, names)))


def site_of(file: str, line: int) -> Site:
    return file if file.startswith("<") else os.path.abspath(file), line


def _learn_file(frame: FrameType) -> tuple[int, dict[int, _Line]]:
    file = frame.f_code.co_filename
    return _files.setdefault(file, (_rank(file, str(frame.f_globals.get("__name__"))), {}))


def _learn_line(frame: FrameType) -> _Line:
    site, values = site_of(frame.f_code.co_filename, frame.f_lineno), frame.f_locals
    chosen = (preferred if isinstance(values.get(preferred), str) else name for name, preferred in statement(site).indices)
    return (site, ""), tuple(name for name in chosen if _is_index(values.get(name)))


def _is_index(value: object) -> bool:
    if type(value) is tuple:
        return all(map(_is_index, value))
    return isinstance(value, (str, numbers.Integral, datetime.date, enum.Enum))
