"""Wrap the functions of a library. Whatever goes wrong in a hook, the call ends as it would have."""

from __future__ import annotations

import functools
import itertools
import threading
from collections.abc import Callable, Iterable
from typing import NamedTuple

from . import imports, log
from .model import Model
from .origin import NOWHERE, Made, here

# The attribute of a library's object that says where it, or each of its parts, was made.
MADE = "_infeas_made"


class Outcome(NamedTuple):
    # Whether the solver has a point to offer, and its own word for how it ended.
    solved: bool
    status: str


class _Thread(threading.local):
    solving = False


thread = _Thread()
# The solves under way in any thread.
_running: set[object] = set()


def made_at(thing: object) -> Made:
    made: Made = getattr(thing, MADE, NOWHERE)
    return made


def made_of(things: Iterable[object]) -> Iterable[Made]:
    return map(getattr, things, itertools.repeat(MADE), itertools.repeat(NOWHERE))


def mark(kind: type, indexed: bool = True) -> None:
    """Note on each new object of a class where it was made. Objects that always have names need not be indexed."""
    original = kind.__init__  # type: ignore[misc]

    @functools.wraps(original)
    def marked(self: object, *args: object, **kwargs: object) -> None:
        original(self, *args, **kwargs)
        if not thread.solving:
            try:
                setattr(self, MADE, here(indexed))
            except Exception as error:
                log.trouble(f"a {kind.__name__} could not be traced", error)

    kind.__init__ = marked  # type: ignore[misc]


def after(owner: object, name: str, note: Callable[..., object], while_solving: bool = False) -> None:
    """Call note(result, *args, **kwargs) after each call. What one library builds in another in order to solve is passed over."""
    original = getattr(owner, name, None)
    if original is None:
        return

    @functools.wraps(original)
    def noted(*args: object, **kwargs: object) -> object:
        result = original(*args, **kwargs)
        if while_solving or not thread.solving:
            try:
                note(result, *args, **kwargs)
            except Exception as error:
                log.trouble(f"a call of {name} could not be traced", error)
        return result

    setattr(owner, name, noted)


def on_solve(owner: object, name: str, library: str, outcome: Callable[..., Outcome], read: Callable[..., Model]) -> None:
    """Record each call that is not part of another solve. Both functions get the call's arguments, and outcome first its result."""
    original = getattr(owner, name, None)
    if original is None or imports.folder is None or getattr(original, "_infeas_solves", False):
        return

    def record(made: Made, end: Callable[[], Outcome], model: Callable[[], Model]) -> None:
        try:
            solved, status = end()
            log.solve({"library": library, "solved": solved, "status": status}, made[0], model)
        except Exception as error:
            log.trouble(f"a solve in {library} could not be recorded", error)

    @functools.wraps(original)
    def solve(*args: object, **kwargs: object) -> object:
        made = NOWHERE if thread.solving else _here_or_nowhere()
        # A library may hand its solver to a thread of its own, which runs none of the user's code.
        if thread.solving or (made is NOWHERE and _running):
            return original(*args, **kwargs)
        thread.solving = True
        _running.add(solve_id := object())
        try:
            result = original(*args, **kwargs)
        except BaseException as error:
            ended = Outcome(False, "raised " + type(error).__name__)
            record(made, lambda: ended, lambda: read(*args, **kwargs))
            raise
        else:
            record(made, lambda: outcome(result, *args, **kwargs), lambda: read(*args, **kwargs))
            return result
        finally:
            thread.solving = False
            _running.discard(solve_id)

    solve._infeas_solves = True  # type: ignore[attr-defined]
    setattr(owner, name, solve)


def _here_or_nowhere() -> Made:
    try:
        return here(False)
    except Exception as error:
        log.trouble("a solve could not be traced", error)
        return NOWHERE
