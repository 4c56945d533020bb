"""PuLP. A row belongs to the comparison that made it, wherever it is added."""

from __future__ import annotations

from itertools import accumulate, chain, count, repeat

import pulp

from ..hooks import MADE, Outcome, after, made_at, made_of, mark, on_solve
from ..model import CONTINUOUS, INF, INTEGER, Model
from ..origin import NOWHERE


def install() -> None:
    # The base class warns of nothing, so no warning is put down to the hook.
    mark(pulp.LpElement, indexed=False)
    mark(pulp.LpConstraint)
    after(pulp.LpConstraint, "copy", lambda copy, original: setattr(copy, MADE, made_at(original)))
    _hook_solver(pulp.LpSolver)
    pulp.LpSolver.__init_subclass__ = classmethod(_hook_solver)


def _hook_solver(solver: type) -> None:
    for name in ("actualSolve", "actualResolve"):
        on_solve(solver, name, "PuLP", _outcome, lambda solver, problem, *_, **__: read(problem, getattr(solver, "mip", True)))
    for special in solver.__subclasses__():
        _hook_solver(special)


def _outcome(_: object, solver: pulp.LpSolver, problem: pulp.LpProblem, *args: object, **kwargs: object) -> Outcome:
    return Outcome(problem.status == pulp.LpStatusOptimal, pulp.LpStatus.get(problem.status, "unknown").lower())


def read(problem: pulp.LpProblem, integers: bool = True) -> Model:
    model = Model(problem.name)
    by_name = problem._constraints if hasattr(problem, "_constraints") else problem.constraints
    rows = list(by_name.values())
    sums = [getattr(row, "expr", row) for row in rows]
    objective = problem.objective if isinstance(problem.objective, dict) else pulp.LpAffineExpression(problem.objective)
    in_rows = list(chain.from_iterable(map(dict.keys, sums)))
    used = [*objective, *in_rows, *problem._variables, *chain.from_iterable((*problem.sos1.values(), *problem.sos2.values()))]
    # By id, since PuLP hashes and compares its variables in Python.
    variables = dict(zip(map(id, used), used))
    variables.pop(id(problem.dummyVar), None)
    places = dict(zip(variables, count()))
    _add_columns(model, list(variables.values()), integers)

    model.rows.add_all([None if name[:2] == "_C" and name[2:].isdigit() else name for name in by_name], made_of(rows), rows)
    model.row_lower.fromlist([-row.constant if row.sense >= 0 else -INF for row in rows])
    model.row_upper.fromlist([-row.constant if row.sense <= 0 else INF for row in rows])
    model.ends.fromlist(list(accumulate(map(len, sums))))
    model.indices.fromlist(list(map(places.__getitem__, map(id, in_rows))))
    model.values.fromlist(list(chain.from_iterable(map(dict.values, sums))))
    for order, sets in ((1, problem.sos1), (2, problem.sos2)):
        for name, weights in sets.items():
            ordered = sorted(weights.items(), key=lambda entry: entry[1])
            model.add_set(f"sos{order}_{name}", NOWHERE, weights, order, [places[id(variable)] for variable, _ in ordered])

    costs = dict(zip(map(id, dict.keys(objective)), dict.values(objective)))
    model.costs.fromlist(list(map(costs.get, variables, repeat(0.0))))
    model.maximize, model.offset = problem.sense == pulp.LpMaximize, objective.constant  # type: ignore[union-attr]
    return model


def _add_columns(model: Model, variables: list[pulp.LpVariable], integers: bool) -> None:
    model.columns.add_all([variable.name or None for variable in variables], made_of(variables), variables)
    model.lower.fromlist([-INF if variable.lowBound is None else variable.lowBound for variable in variables])
    model.upper.fromlist([INF if variable.upBound is None else variable.upBound for variable in variables])
    model.kinds.fromlist([INTEGER if integers and variable.cat == pulp.LpInteger else CONTINUOUS for variable in variables])
