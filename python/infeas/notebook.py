"""Hand a model to the infeas program, and turn the names in its answer back into the user's objects."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import imports
from .items import Block
from .log import Capture
from .model import Model, Unsupported
from .origin import here

# The program's answer, whose keys docs/commands.md lists.
Answer = dict[str, Any]


class InfeasError(Exception):
    """The model could not be handed over, or the program refused it."""


@dataclass(frozen=True)
class Member:
    """One demand of the model: a side of a row, or a bound or the integrality of a column."""

    # The user's constraint or variable. highspy has none, and gives its position; linprog gives the argument's name.
    object: object = field(repr=False, compare=False)
    # Which entry is meant, such as "3,wind", if the object is an array.
    index: str
    kind: str
    name: str
    side: str
    bound: float | None
    # FILE:LINE
    source: str


@dataclass(frozen=True)
class Move:
    member: Member
    new_bound: float


class Conflict(list[object]):
    """The user's constraints that clash. It is empty if the model is feasible or undecided, or if only bounds clash."""

    def __init__(self, status: str, members: list[Member], answer: Answer) -> None:
        super().__init__({id(member.object): member.object for member in members if member.kind != "column"}.values())
        self.status, self.members, self.answer = status, members, answer


@dataclass(frozen=True)
class Repair:
    status: str
    # The metric over the moves, or None if no repair was found.
    value: float | None
    proven: bool
    moves: list[Move]
    answer: Answer = field(repr=False)


def explain(model: object, *flags: str, time_limit: float | None = None) -> Conflict:
    """Print why a model is infeasible, and return its first conflict.

    The model is one of PuLP, Pyomo, linopy, highspy, cvxpy or PySCIPOpt, a PyPSA network
    that has one, or the last result of linprog or milp. The flags are those of `infeas explain`.
    """
    handed = _Handed(model)
    answer = handed.ask("explain", flags, time_limit)
    print(str(answer.get("report", answer["status"])).rstrip())
    return Conflict(
        answer["status"], [handed.member(entry) for conflict in answer.get("conflicts", [])[:1] for entry in conflict["members"]], answer
    )


def relax(
    model: object,
    *flags: str,
    metric: str = "sum",
    weights: Mapping[str, float] | Iterable[tuple[object, float]] = (),
    time_limit: float | None = None,
) -> Repair:
    """Print and return the cheapest repair. The model itself is not changed.

    Each weight belongs to a selector such as "demand*", or to one of the user's constraints
    or variables. A negative weight means never. The flags are those of `infeas relax`.
    """
    handed = _Handed(model)
    pairs = weights.items() if isinstance(weights, Mapping) else weights
    answer = handed.ask(
        "relax", (f"--metric={metric}", *flags), time_limit, [(s, weight) for key, weight in pairs for s in handed.selectors(key)]
    )
    found = answer.get("repair") or {}
    moves = [Move(handed.member(entry), entry["new_bound"]) for entry in found.get("violations", [])]
    repair = Repair(answer["status"], found.get("value"), bool(found.get("optimal")), moves, answer)
    print(f"{metric} = {repair.value:g}{'' if repair.proven else ', not proven cheapest'}" if found else "No repair was found.")
    for move in moves:
        print(f"  {move.member.name}  {move.member.side} {move.member.bound:g} → {move.new_bound:g}  {move.member.source}")
    return repair


def _read(given: object) -> Model:
    for owner in type(given).__mro__:
        library = owner.__module__.partition(".")[0]
        if library == "pypsa":
            return _read(given.model)  # type: ignore[attr-defined]
        if library in imports.HOOKED.values():
            try:
                model: Model = imports.own("libraries." + library).read(given)
            except Unsupported as part:
                raise InfeasError(f"{part} is not supported") from None
            return model
    raise InfeasError(f"a {type(given).__name__} is no model of {', '.join(imports.HOOKED.values())}")


def _program() -> str:
    found = os.environ.get("INFEAS") or shutil.which("infeas")
    if not found:
        raise InfeasError("the infeas program is not on the path; install it, or name it in the variable INFEAS")
    return found


class _Handed:
    """A model with the way back from its names."""

    def __init__(self, given: object) -> None:
        self._site, self._model = here()[0], _read(given)
        self._model.finish(self._site)
        self._items = {"row": self._model.rows, "column": self._model.columns, "set": self._model.sets}
        self._places = {(kind, name): place for kind, items in self._items.items() for place, name in enumerate(items.names)}
        self._names: dict[int, list[str]] = {}

    def ask(self, command: str, flags: Sequence[str], time_limit: float | None, weights: Sequence[tuple[str, float]] = ()) -> Answer:
        flags = [
            *(f"--weight={selector}={weight}" for selector, weight in weights),
            *flags,
            *([f"--time-limit={time_limit}"] if time_limit else []),
        ]
        with tempfile.TemporaryDirectory(prefix="infeas-") as folder:
            capture = Capture(os.path.join(folder, "model.capture"))
            capture.write_solve({}, self._site, lambda: self._model)
            capture.close()
            done = subprocess.run([_program(), command, capture.path, "--json", *flags], capture_output=True, encoding="utf-8", check=False)
        if not done.stdout:
            raise InfeasError(done.stderr.strip() or f"infeas ended with status {done.returncode}")
        sys.stderr.write(done.stderr)
        answer: Answer = json.loads(done.stdout)
        return answer

    def member(self, entry: Answer) -> Member:
        place = self._places.get((entry["kind"], entry["name"]))  # a row that --point adds has none
        owner, index = None if place is None else self._items[entry["kind"]].objects[place], ""
        if isinstance(owner, Block) and place is not None:
            index = owner.cells[place - owner.start]
            owner = owner.owner
        source = "{file}:{line}".format(**entry["source"]) if "source" in entry else ""
        return Member(owner, index, entry["kind"], entry["name"], entry["side"], entry["bound"], source)

    def selectors(self, key: object) -> list[str]:
        if isinstance(key, str):
            return [key]
        if not self._names:
            for prefix, items in (("row:", self._model.rows), ("col:", self._model.columns)):
                for name, owner in zip(items.names, items.objects):
                    self._names.setdefault(id(owner.owner if isinstance(owner, Block) else owner), []).append(f"{prefix}{name}")
        if id(key) not in self._names:
            raise InfeasError(f"{key!r} is neither a selector nor a constraint or a variable of this model")
        return self._names[id(key)]
