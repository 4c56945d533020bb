"""highspy. Rows and columns have no objects of their own, so their origins are kept by position."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence

import highspy

from .. import log
from ..hooks import MADE, Outcome, after, on_solve, thread
from ..items import Items
from ..model import CONTINUOUS, SEMIINTEGER, Model, Product, extend
from ..origin import NOWHERE, Made, here

_ROWS, _COLUMNS = range(2)


def install() -> None:
    # Every method of Highs that changes the model ends in one of its compiled base.
    base = next(owner for owner in highspy.Highs.__mro__ if "passModel" in vars(owner))
    _hook_single(base, "addRow", _ROWS)
    _hook_single(base, "addCol", _COLUMNS)
    after(base, "addRows", lambda _, highs, *args, **kwargs: _grow(highs, _ROWS, highs.getNumRow()))
    for name in ("addCols", "addVar", "addVars"):
        after(base, name, lambda _, highs, *args, **kwargs: _grow(highs, _COLUMNS, highs.getNumCol()))
    after(base, "deleteRows", lambda _, highs, count, places: _delete(highs, _ROWS, places[:count], highs.getNumRow()))
    for name in ("deleteCols", "deleteVars"):
        after(base, name, lambda _, highs, count, places: _delete(highs, _COLUMNS, places[:count], highs.getNumCol()))
    for name in ("passModel", "readModel", "clear", "clearModel"):
        after(base, name, _replace)
    # solve may run the solver in another thread.
    for owner, name in ((base, "run"), (highspy.Highs, "run"), (highspy.Highs, "solve")):
        on_solve(owner, name, "highspy", _outcome, read)


def _origins(highs: highspy.Highs) -> tuple[list[Made], list[Made]]:
    origins: tuple[list[Made], list[Made]] = getattr(highs, "__dict__", {}).setdefault(MADE, ([], []))
    return origins


def _hook_single(base: type, name: str, axis: int) -> None:
    """This is `after` with _grow, at half the cost: it runs for every row and column."""
    original, refused = getattr(base, name), highspy.HighsStatus.kError.value

    @functools.wraps(original)
    def added(highs: highspy.Highs, *args: object, **kwargs: object) -> object:
        status = original(highs, *args, **kwargs)
        if not thread.solving and status.value != refused:
            try:
                (getattr(highs, MADE, None) or _origins(highs))[axis].append(here())
            except Exception as error:
                log.trouble(f"a call of {name} could not be traced", error)
        return status

    setattr(base, name, added)


def _grow(highs: highspy.Highs, axis: int, count: int) -> None:
    made = _origins(highs)[axis]
    made += [here()] * (count - len(made))


def _delete(highs: highspy.Highs, axis: int, places: Iterable[int], left: int) -> None:
    made, gone = _origins(highs)[axis], set(map(int, places))
    if len(made) > left:  # or else HiGHS refused
        made[:] = [origin for place, origin in enumerate(made) if place not in gone]


def _replace(_: object, highs: highspy.Highs, *args: object, **kwargs: object) -> None:
    for made, count in zip(_origins(highs), (highs.getNumRow(), highs.getNumCol())):
        made[:] = [here()] * count


def _outcome(_: object, highs: highspy.Highs) -> Outcome:
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    solved = status in ("optimal", "empty") or ("unbounded" not in status and highs.getInfo().primal_solution_status == 2)
    return Outcome(solved, status)


def read(highs: highspy.Highs) -> Model:
    lp = highs.getLp()
    model = Model(lp.model_name_)
    model.maximize, model.offset = lp.sense_ == highspy.ObjSense.kMaximize, lp.offset_
    rows, columns = _origins(highs)
    _add_items(model.rows, lp.num_row_, lp.row_names_, rows)
    _add_items(model.columns, lp.num_col_, lp.col_names_, columns)
    kinds = [kind if kind <= SEMIINTEGER else CONTINUOUS for kind in map(int, lp.integrality_)]
    model.add_column_numbers(lp.col_lower_, lp.col_upper_, lp.col_cost_, kinds or [CONTINUOUS] * lp.num_col_)
    matrix = lp.a_matrix_
    model.by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    model.ends.extend(matrix.start_[1 : 1 + (lp.num_col_ if model.by_column else lp.num_row_)])
    entries = model.ends[-1] if model.ends else 0
    extend(model.indices, matrix.index_[:entries])
    extend(model.values, matrix.value_[:entries])
    extend(model.row_lower, lp.row_lower_)
    extend(model.row_upper, lp.row_upper_)
    if highs.getHessianNumNz():
        model.add_nonlinear(None, _products(highs.getModel().hessian_))
    return model


def _add_items(items: Items, count: int, names: Sequence[str], made: list[Made]) -> None:
    # Writing a model gives the unnamed their numbers as names.
    own = [None if not name or name in (f"r{place}", f"c{place}") else name for place, name in enumerate(names)] if any(names) else []
    # A list of another length would put rows down to the wrong lines.
    items.add_all(own + [None] * (count - len(own)), made if len(made) == count else [NOWHERE] * count, range(count))


def _products(hessian: highspy.HighsHessian) -> list[Product]:
    """The objective has ½·xᵀQx, and HiGHS keeps one triangle of Q."""
    starts, rows, values = hessian.start_, hessian.index_, hessian.value_
    return [
        (rows[k], j, values[k] / 2 if rows[k] == j else values[k]) for j in range(hessian.dim_) for k in range(starts[j], starts[j + 1])
    ]
