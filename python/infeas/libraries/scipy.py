"""SciPy's linprog and milp. There is no model but the arguments of the call."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Sequence

import numpy as np
import scipy.optimize
import scipy.sparse
from numpy.typing import ArrayLike

from .. import imports
from ..hooks import Outcome, after, made_at, mark, on_solve
from ..items import cells
from ..model import CONTINUOUS, INF, Model
from ..origin import NOWHERE, Made

_STATUSES = ("optimal", "limit reached", "infeasible", "unbounded", "numerical trouble")

# In a notebook, the last result with the way to read its model.
_last: tuple[object, Callable[[], Model]] | None = None


def install() -> None:
    mark(scipy.optimize.LinearConstraint)
    mark(scipy.optimize.Bounds)
    _hook("linprog", _read_linprog)
    _hook("milp", _read_milp)


def _hook(name: str, reader: Callable[..., Model]) -> None:
    if not hasattr(scipy.optimize, name):
        return
    parameters = list(inspect.signature(getattr(scipy.optimize, name)).parameters)

    def read_call(*args: object, **kwargs: object) -> Model:
        return reader(**dict(zip(parameters, args)), **kwargs)

    def remember(result: object, *args: object, **kwargs: object) -> None:
        global _last
        _last = result, functools.partial(read_call, *args, **kwargs)

    on_solve(scipy.optimize, name, "SciPy", _outcome, read_call)
    if imports.folder is None:
        after(scipy.optimize, name, remember)


def _outcome(result: scipy.optimize.OptimizeResult, *args: object, **kwargs: object) -> Outcome:
    return Outcome(result.status == 0 or (result.status == 1 and result.x is not None), _STATUSES[min(result.status, 4)])


def read(result: scipy.optimize.OptimizeResult) -> Model:
    if _last is None or _last[0] is not result:
        raise ValueError(
            "only the result of the last linprog or milp can be explained, and infeas must be imported before that function is"
        )
    return _last[1]()


def _with_columns(costs: ArrayLike, lower: ArrayLike, upper: ArrayLike, kinds: ArrayLike | None, made: Made) -> Model:
    model = Model()
    model.columns.add_block("x", made, "x", cells([range(np.size(costs))]))
    model.add_column_numbers(lower, upper, costs, CONTINUOUS if kinds is None else kinds)
    return model


def _add_rows(model: Model, family: str | None, made: Made, owner: object, matrix: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
    if scipy.sparse.issparse(matrix):
        sparse = scipy.sparse.csr_matrix(matrix)
        ends, columns, values = sparse.indptr[1:], sparse.indices, sparse.data
    else:
        dense = np.asarray(matrix, dtype=float).reshape(-1, len(model.columns))
        rows, columns = dense.nonzero()
        ends, values = np.bincount(rows, minlength=len(dense)).cumsum(), dense[rows, columns]
    model.rows.add_block(family, made, owner, cells([range(len(ends))]))
    model.add_matrix(ends, columns, values, lower, upper)


def _read_linprog(
    c: ArrayLike,
    A_ub: ArrayLike | None = None,
    b_ub: ArrayLike = (),
    A_eq: ArrayLike | None = None,
    b_eq: ArrayLike = (),
    bounds: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    method: str = "highs",
    **_: object,
) -> Model:
    limits = np.array((0, None) if bounds is None or np.size(bounds) == 0 else bounds, dtype=float).reshape(-1, 2)  # None becomes NaN
    limits = np.where(np.isnan(limits), (-INF, INF), limits)
    model = _with_columns(c, limits[:, 0], limits[:, 1], integrality if method.lower() == "highs" else None, NOWHERE)
    if A_ub is not None:
        _add_rows(model, "A_ub", NOWHERE, "A_ub", A_ub, -INF, b_ub)
    if A_eq is not None:
        _add_rows(model, "A_eq", NOWHERE, "A_eq", A_eq, b_eq, b_eq)
    return model


def _read_milp(
    c: ArrayLike,
    integrality: ArrayLike | None = None,
    bounds: scipy.optimize.Bounds | None = None,
    constraints: scipy.optimize.LinearConstraint | None = None,
    **_: object,
) -> Model:
    if not isinstance(bounds, scipy.optimize.Bounds):
        bounds = scipy.optimize.Bounds(*((0, INF) if bounds is None else bounds))
    model = _with_columns(c, bounds.lb, bounds.ub, integrality, made_at(bounds))
    for given in _constraint_list(constraints):
        is_object = isinstance(given, scipy.optimize.LinearConstraint)
        rows = given if is_object else scipy.optimize.LinearConstraint(*given)
        _add_rows(model, None if made_at(given)[0][0] else "constraints", made_at(given), given, rows.A, rows.lb, rows.ub)
    return model


def _constraint_list(given: scipy.optimize.LinearConstraint | None) -> Sequence[scipy.optimize.LinearConstraint]:
    """milp takes one constraint or several, each perhaps as a tuple (A, lower, upper)."""
    if given is None:
        return []
    if isinstance(given, scipy.optimize.LinearConstraint):
        return [given]
    try:
        return [scipy.optimize.LinearConstraint(*given)] if len(given) == 3 else list(given)
    except (TypeError, ValueError):
        return list(given)
