"""The rows, columns or sets of a model: their names, their statements, and the user's objects behind them."""

from __future__ import annotations

import itertools
import operator
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Optional

from .origin import BETWEEN, NOWHERE, Made
from .statements import Site, statement

# Numbers for pairs of the statement that made something, and another that has a part in it.
Sites = defaultdict[tuple[Site, Optional[Site]], int]

_FIRST = operator.itemgetter(0)
_IS_LINE = re.compile(r"line\d").match
_TUPLE_MARKS = re.compile(r"""np\.\w+\(|Timestamp\(|[()'"]|(?<=,) |,(?=\)$)""")


def index_text(value: object) -> str:
    """Write one value of an index, or a tuple of them, as it stands between a name's brackets."""
    if type(value) is int:
        return str(value)
    if isinstance(value, tuple):
        return ",".join(map(index_text, value))
    return str(value).replace(",", ";")


def cells(axes: Iterable[Iterable[object]]) -> list[str]:
    """Return the index of each entry of an array, with the last axis running fastest."""
    texts = [list(map(str if isinstance(axis, range) else index_text, axis)) for axis in axes]
    return texts[0] if len(texts) == 1 else list(map(",".join, itertools.product(*texts)))


class Block(NamedTuple):
    """An array of rows or columns that is one object to the user."""

    start: int
    owner: object
    cells: Sequence[str]


class Items:
    """Recording must cost little beside building, so nothing here loops over the items in Python where it can be helped."""

    def __init__(self, shares_targets: bool) -> None:
        """With shares_targets, statements that assign to the same variable make one family."""
        self._shares_targets = shares_targets
        # None stands for a name yet to be made. In a block it is the first, and the block's cells are kept here.
        self._unnamed_cells: dict[int, Sequence[str]] = {}
        self.names: list[str | None] = []
        self.made: list[Made] = []
        self.objects: list[object] = []
        # By place, another statement with a part in the item, such as its rule.
        self.see: dict[int, Site | None] = {}

    def __len__(self) -> int:
        return len(self.names)

    def add(self, name: str | None, made: Made, owner: object) -> int:
        """Add one item, and return its place. Without a name it is called after its statement."""
        self.names.append(name)
        self.made.append(made)
        self.objects.append(owner)
        return len(self.names) - 1

    def add_all(self, names: Iterable[str | None], made: Iterable[Made], owners: Iterable[object]) -> None:
        self.names += names
        self.made += made
        self.objects += owners

    def add_block(self, family: str | None, made: Made, owner: object, index: Sequence[str]) -> None:
        start, count = len(self.names), len(index)
        self.add_all(_named(family, "", index) if family else [""] * count, [made] * count, [Block(start, owner, index)] * count)
        if not family and count:
            self.names[start], self._unnamed_cells[start] = None, index

    def site_numbers(self, sites: Sites) -> array[int]:
        """Return the number of each item's statements."""
        return array("i", list(map(sites.__getitem__, zip(map(_FIRST, self.made), map(self.see.get, itertools.count())))))

    def finish(self, first_file: str) -> None:
        """Name the unnamed, and make all names differ."""
        unnamed: dict[Site, list[int]] = defaultdict(list)
        for place, name in enumerate(self.names if None in self.names else ()):
            if name is None:
                unnamed[self.made[place][0]].append(place)
        uses = [target for site in unnamed for target in statement(site).targets]
        for site, places in unnamed.items():
            targets = statement(site).targets
            if not targets or len(places) % len(targets) or (not self._shares_targets and max(map(uses.count, targets)) > 1):
                targets = (_line_family(site, first_file),)
            for turn, family in enumerate(targets):
                self._name(family, places[turn :: len(targets)])
        if len(set(self.names)) < len(self.names):
            self._tell_apart()

    def _name(self, family: str, places: list[int]) -> None:
        names, blocks = self.names, self._unnamed_cells
        # Without the brackets, line9 and line10 would be read as two of one family.
        alone = family + "[]" if _IS_LINE(family) else family
        for place, loops in zip(places, _loop_texts([self.made[place][1] for place in places])):
            if place in blocks and blocks[place][0]:
                names[place : place + len(blocks[place])] = _named(family, loops, blocks[place])
            else:
                names[place] = f"{family}[{loops}]" if loops else alone

    def _tell_apart(self) -> None:
        taken, copies = set(self.names), Counter[Optional[str]]()
        for place, name in enumerate(self.names):
            copies[name] += 1
            if copies[name] > 1:
                while f"{name}~{copies[name]}" in taken:
                    copies[name] += 1
                self.names[place] = f"{name}~{copies[name]}"


def _named(family: str, loops: str, index: Sequence[str]) -> list[str]:
    if len(index) == 1 and not index[0]:
        return [family]
    opening = f"{family}[{loops}," if loops else family + "["
    return [f"{opening}{cell}]" for cell in index]


def _line_family(site: Site, first_file: str) -> str:
    """The binary knows this form, and renumbers the rows of an earlier run when lines have moved."""
    if site == NOWHERE[0]:
        return "unnamed"
    family = f"line{statement(site).line}"
    return family if site[0] == first_file else family + "_" + re.sub(r".*[/\\]|\.py$|\W", "", site[0])


def _loop_texts(repetitions: list[str]) -> list[str]:
    """Return an index for each: the loop variables that vary, and a count where those do not tell them apart."""
    variables = zip(*[loops.split(BETWEEN) for loops in repetitions]) if BETWEEN in repetitions[0] else [repetitions]
    varying = [_plain(values) for values in variables if values.count(values[0]) < len(values)]
    if not varying:
        return list(map(str, range(len(repetitions)))) if len(repetitions) > 1 else [""]
    texts = list(map(",".join, zip(*varying)) if len(varying) > 1 else varying[0])
    if len(set(texts)) == len(texts):
        return texts
    counts = {text: itertools.count() for text in set(texts)}
    return [f"{text},{next(counts[text])}" for text in texts]


def _plain(values: Sequence[str]) -> Sequence[str]:
    if values[0].startswith("("):
        return [_TUPLE_MARKS.sub("", value) for value in values]
    return [value.replace(",", ";") for value in values] if "," in "".join(values) else values
