"""cvxpy. The model is the cone programme that cvxpy compiles for its solver, traced back to the user's constraints."""

from __future__ import annotations

import threading
import weakref

import cvxpy
import numpy as np
import scipy.sparse
from cvxpy.constraints import SOC, Inequality, NonNeg, Zero
from cvxpy.constraints.constraint import Constraint
from cvxpy.expressions.leaf import Leaf
from cvxpy.problems.objective import Objective
from cvxpy.reductions.dcp2cone.cone_matrix_stuffing import ConeMatrixStuffing, ParamConeProg
from cvxpy.reductions.dcp2cone.dcp2cone import Dcp2Cone
from numpy.typing import NDArray

from ..hooks import Outcome, after, made_at, mark, on_solve
from ..items import cells
from ..model import CONTINUOUS, INF, INTEGER, Model, Unsupported
from ..origin import Made


class _Compiled:
    def __init__(self) -> None:
        self.programme: ParamConeProg | None = None
        # For each constraint that an atom such as abs brings in, the id of the constraint it is in, or None for the objective.
        self.roots: dict[int, int | None] = {}
        # The ids of the constraints that state an attribute such as nonneg.
        self.bounds: set[int] = set()


class _Thread(threading.local):
    def __init__(self) -> None:
        self.compiled = _Compiled()


_thread = _Thread()
# A problem with parameters is compiled only for its first solve.
_compiled: weakref.WeakKeyDictionary[cvxpy.Problem, _Compiled] = weakref.WeakKeyDictionary()


def install() -> None:
    for made in (Constraint, cvxpy.Variable, Objective):
        mark(made)
    after(Dcp2Cone, "canonicalize_tree", _note_root, while_solving=True)
    after(Leaf, "_bound_domain", _note_bounds, while_solving=True)
    after(ConeMatrixStuffing, "apply", lambda result, *_: setattr(_thread.compiled, "programme", result[0]), while_solving=True)
    after(cvxpy.Problem, "get_problem_data", _keep_compiled, while_solving=True)
    on_solve(cvxpy.Problem, "solve", "cvxpy", _outcome, _read_solved)


def _note_root(result: tuple[object, list[Constraint]], _: Dcp2Cone, root: object, *args: object, **kwargs: object) -> None:
    if isinstance(root, (Constraint, Objective)):
        _thread.compiled.roots.update(dict.fromkeys((added.id for added in result[1]), getattr(root, "constr_id", None)))


def _note_bounds(_: object, variable: Leaf, term: cvxpy.Expression, constraints: list[Constraint]) -> None:
    for added in reversed(constraints):
        if not any(used is term for used in added.variables()):
            break
        _thread.compiled.bounds.add(added.id)


def _keep_compiled(_: object, problem: cvxpy.Problem, *args: object, **kwargs: object) -> None:
    if _thread.compiled.programme is not None:
        _compiled[problem] = _thread.compiled
    _thread.compiled = _Compiled()


def _outcome(_: object, problem: cvxpy.Problem, *args: object, **kwargs: object) -> Outcome:
    return Outcome(problem.status in cvxpy.settings.SOLUTION_PRESENT, str(problem.status).replace("_", " "))


def _read_solved(problem: cvxpy.Problem, *args: object, **kwargs: object) -> Model:
    for flag in ("gp", "qcp", "nlp"):
        if kwargs.get(flag):
            raise Unsupported(f"a solve with {flag}=True")
    return read(problem)


def read(problem: cvxpy.Problem) -> Model:
    # Unless cvxpy would use its programme again, that may hold the old values of parameters.
    compiled = _compiled.get(problem) if problem._cache.param_prog is not None and not problem._cache.gp() else None
    if compiled is None:
        # A copy leaves the user's cache alone. Older releases compile a cone programme only for a conic solver.
        copy = cvxpy.Problem(problem.objective, problem.constraints)
        copy.get_problem_data(cvxpy.SCS if not copy.is_mixed_integer() else cvxpy.SCIPY if copy.is_qp() else None)
        compiled = _compiled[copy]
    return _Reader(problem, compiled).read()


def _cells(shape: tuple[int, ...]) -> list[str]:
    """cvxpy lays an array out with its first axis running fastest."""
    by_rows = cells(map(range, shape))
    return by_rows if len(shape) < 2 else list(np.array(by_rows, dtype=object).reshape(shape).ravel(order="F"))


class _Reader:
    def __init__(self, problem: cvxpy.Problem, compiled: _Compiled) -> None:
        assert compiled.programme is not None
        self.problem, self.compiled, self.programme, self.model = problem, compiled, compiled.programme, Model()
        self.users = {constraint.id: constraint for constraint in problem.constraints}
        self.has_products = self.programme.P is not None
        *self.products, self.costs, self.offset, matrix, self.constants = self.programme.apply_parameters(quad_obj=self.has_products)
        self.matrix = scipy.sparse.csr_matrix(matrix)

    def read(self) -> Model:
        self._add_columns()
        start = 0
        for constraint in self.programme.constraints:
            end = start + sum(part.size for part in constraint.args)
            self._add_constraint(constraint, start, end)
            start = end
        return self.model

    def _add_columns(self) -> None:
        model, programme = self.model, self.programme
        # A variable with attributes is replaced by one of the same name.
        users = {key: variable for variable in self.problem.variables() for key in (variable.name(), variable.id)}
        for variable in sorted(programme.variables, key=lambda variable: programme.var_id_to_col[variable.id]):
            user = users.get(variable.id, users.get(variable.name()))
            family = "auxiliary" + str(len(model.columns)) if user is None else None if user.name() == f"var{user.id}" else user.name()
            model.columns.add_block(family, made_at(user), user, _cells(variable.shape))
        model.maximize = isinstance(self.problem.objective, cvxpy.Maximize)
        sign = -1 if model.maximize else 1
        lower, upper = getattr(programme, "lower_bounds", None), getattr(programme, "upper_bounds", None)
        model.add_column_numbers(-INF if lower is None else lower, INF if upper is None else upper, sign * self.costs, CONTINUOUS)
        model.offset = sign * float(np.sum(self.offset))
        for column in np.ravel(programme.x.boolean_idx).astype(int):
            model.kinds[column], model.lower[column], model.upper[column] = (
                INTEGER,
                max(model.lower[column], 0),
                min(model.upper[column], 1),
            )
        for column in np.ravel(programme.x.integer_idx).astype(int):
            model.kinds[column] = INTEGER
        if self.has_products:
            halves = scipy.sparse.coo_matrix(self.products[0])
            model.add_nonlinear(None, list(zip(halves.row, halves.col, sign * halves.data / 2)))

    def _add_constraint(self, constraint: Constraint, start: int, end: int) -> None:
        root = self.compiled.roots.get(constraint.id, constraint.id)
        user = self.problem.objective if root is None else self.users.get(root)
        made = made_at(user)
        if isinstance(constraint, SOC):
            self._add_cones(constraint, made, user, start, end)
        elif not isinstance(constraint, (Zero, NonNeg)):
            raise Unsupported(f"the cone {type(constraint).__name__}", made)
        elif constraint.id not in self.compiled.bounds or not self._add_bounds(start, end):
            is_main = root == constraint.id and user is not None
            self.model.rows.add_block(getattr(user, "label", None) if is_main else None, made, user, _cells(constraint.shape))
            # a ≤ b was compiled as b − a ≥ 0.
            sign = -1 if is_main and isinstance(user, Inequality) and not user.args[0].is_constant() else 1
            ends, columns, values = self._rows(start, end)
            bound, equal = -sign * self.constants[start:end], isinstance(constraint, Zero)
            self.model.add_matrix(ends, columns, sign * values, bound if equal or sign > 0 else -INF, bound if equal or sign < 0 else INF)

    def _rows(self, start: int, end: int) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]:
        starts = self.matrix.indptr[start : end + 1]
        return starts[1:] - starts[0], self.matrix.indices[starts[0] : starts[-1]], self.matrix.data[starts[0] : starts[-1]]

    def _add_bounds(self, start: int, end: int) -> bool:
        """Turn rows value·x + constant ≥ 0 into bounds, if each has one term."""
        ends, columns, values = self._rows(start, end)
        if not np.array_equal(ends, np.arange(1, end - start + 1)) or not values.all():
            return False
        limits = -self.constants[start:end] / values
        np.maximum.at(np.frombuffer(self.model.lower), columns[values > 0], limits[values > 0])
        np.minimum.at(np.frombuffer(self.model.upper), columns[values < 0], limits[values < 0])
        return True

    def _add_cones(self, constraint: SOC, made: Made, user: object, start: int, end: int) -> None:
        """State each ‖x‖ ≤ t by new columns that equal t and x, and the row Σx² − t² ≤ 0."""
        model, cones = self.model, constraint.args[0].size
        first, length = len(model.columns), (end - start) // cones - 1
        model.columns.add_block(f"cone{first}", made, user, _cells((end - start,)))
        model.add_column_numbers([0] * cones + [-INF] * (cones * length), INF, 0, CONTINUOUS)
        model.rows.add_block(None, made, user, _cells((end - start + cones,)))
        for offset, row in enumerate(range(start, end)):
            _, columns, values = self._rows(row, row + 1)
            model.add_terms([*columns, first + offset], [*values, -1], -self.constants[row], -self.constants[row])
        for cone in range(cones):
            entries = range(first + cones + cone * length, first + cones + (cone + 1) * length)
            model.add_nonlinear(len(model.ends), [(first + cone, first + cone, -1.0), *((column, column, 1.0) for column in entries)])
            model.add_terms((), (), None, 0)
