"""Pyomo. A row belongs to the statement that declares its component or adds it to one, and points to its rule."""

from __future__ import annotations

import math
from collections.abc import Iterator

import pyomo.environ as pyo
from pyomo.core.base import constraint as constraints
from pyomo.core.base import var as variables
from pyomo.core.base.component import ActiveComponent
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.expr import numeric_expr as nodes
from pyomo.core.expr.numvalue import native_numeric_types
from pyomo.repn import generate_standard_repn

from ..hooks import Outcome, after, made_at, mark, on_solve
from ..items import index_text
from ..model import CONTINUOUS, INTEGER, Json, Model, Unsupported
from ..origin import Made, here, is_own, site_of
from ..statements import Site, body_of

# The attribute of a component that says, by index, where a row was added or a column's bounds were last set.
_SET_AT = "_infeas_set_at"

_SOLVED = {"optimal", "globallyOptimal", "locallyOptimal", "feasible", "convergenceCriteriaSatisfied"}
_LIMITS = {"maxTimeLimit", "maxIterations", "iterationLimit", "maxEvaluations", "objectiveLimit"}
_OPERATORS = {"sum": "+", "prod": "*", "mon": "*", "div": "/", "pow": "^", "neg": "-", "Expr_if": "if"}
_FUNCTIONS = {"abs", "floor", "ceil", "sqrt", "exp", "log", "log10"} | {
    a + f + h for a in ("", "a") for f in ("sin", "cos", "tan") for h in ("", "h")
}


def install() -> None:
    mark(IndexedComponent, indexed=False)
    after(constraints.IndexedConstraint, "__setitem__", lambda added, *args: _note(added))
    for name in ("fix", "setlb", "setub"):
        after(getattr(variables, "VarData", None) or variables._GeneralVarData, name, lambda _, changed, *args, **kwargs: _note(changed))
    for solver in list(pyo.SolverFactory._cls.values()):
        for owner in getattr(solver, "__mro__", ()):
            if "solve" in vars(owner):
                on_solve(owner, "solve", "Pyomo", _outcome, _read_call)


def _note(part: pyo.Component | None) -> None:
    """A row that is skipped is None."""
    if part is not None and (component := part.parent_component()) is not None:
        vars(component).setdefault(_SET_AT, {})[part.index()] = here()


def _outcome(result: pyo.SolverResults, *args: object, **kwargs: object) -> Outcome:
    """Each of Pyomo's three interfaces to solvers has its own kind of result."""
    condition = (result if hasattr(result, "termination_condition") else result.solver).termination_condition
    status = getattr(condition, "name", str(condition))
    if status not in _LIMITS:
        return Outcome(status in _SOLVED, status)
    if hasattr(result, "termination_condition"):
        values = [getattr(result, "incumbent_objective", getattr(result, "best_feasible_objective", None))]
    else:
        values = [result.problem.lower_bound, result.problem.upper_bound]
    return Outcome(all(isinstance(value, (int, float)) and math.isfinite(value) for value in values), status)


def _read_call(solver: object, model: pyo.Block | None = None, *args: object, **kwargs: object) -> Model:
    """A persistent solver holds its model."""
    return read(getattr(solver, "_pyomo_model", None) if model is None else model)


def read(source: pyo.Block) -> Model:
    if not hasattr(source, "component_map"):
        raise Unsupported("a model of pyomo.kernel or a file")
    return _Reader(source).read()


class _NotLinear(Exception):
    pass


class _Reader:
    def __init__(self, source: pyo.Block) -> None:
        self.source, self.model = source, Model(source.name)
        self.places: dict[int, int] = {}
        self.families: dict[int, str] = {}

    def read(self) -> Model:
        self._refuse_other_parts()
        for component in self.source.component_objects(pyo.Constraint, active=True):
            self._add_rows(component)
        for part in self.source.component_data_objects(pyo.SOSConstraint, active=True):
            columns = [self._column(variable) for variable, _ in sorted(part.get_items(), key=lambda entry: entry[1])]
            self.model.add_set(part.name, made_at(part.parent_component()), part, part.level, columns)
        objective = next(self.source.component_data_objects(pyo.Objective, active=True), None)
        if objective is not None:
            self.model.maximize = objective.sense == pyo.maximize
            terms, self.model.offset = self._terms(objective.expr, None, made_at(objective.parent_component()))
            for column, cost in terms.items():
                self.model.costs[column] = cost
        return self.model

    def _refuse_other_parts(self) -> None:
        """A disjunction, a logical constraint or the like is read once a transformation has made rows of it."""
        known = (pyo.Constraint, pyo.SOSConstraint, pyo.Objective, pyo.Block, pyo.Suffix)
        for component in self.source.component_objects(active=True):
            if isinstance(component, ActiveComponent) and component.ctype not in known and any(part.active for part in component.values()):
                raise Unsupported(f"the {component.ctype.__name__} {component.name}", made_at(component))

    def _name(self, component: pyo.Component, index: object) -> str:
        """Pyomo's own names are slow to make."""
        family = self.families.get(id(component)) or self.families.setdefault(id(component), component.name)
        return family if index is None else f"{family}[{index_text(index)}]"

    def _add_rows(self, component: pyo.Constraint) -> None:
        declared, added_at, rule = made_at(component), vars(component).get(_SET_AT, {}), _rule_site(component)
        # The numbers in a list say nothing. If one statement fills it, that is its family.
        by_line = isinstance(component, pyo.ConstraintList) and len({made[0] for made in added_at.values()}) > 1
        for index, row in component.items():
            if not row.active:
                continue
            made = added_at.get(index, declared)
            lower, body, upper = row.to_bounded_expression(True) if hasattr(row, "to_bounded_expression") else (row.lb, row.body, row.ub)
            place = self.model.rows.add(None if by_line else self._name(component, index), made, row)
            if rule:
                self.model.rows.see[place] = rule
            terms, constant = self._terms(body, place, made)
            self.model.add_terms(
                terms, terms.values(), None if lower is None else lower - constant, None if upper is None else upper - constant
            )

    def _column(self, variable: pyo.Var) -> int:
        place = self.places.get(id(variable))
        if place is not None:
            return place
        component, index = variable.parent_component(), variable.index()
        lower, upper = (variable.value, variable.value) if variable.fixed else variable.bounds
        if variable.fixed and lower is None:
            raise ValueError(f"{variable.name} is fixed, but has no value")
        if variable.fixed or variable.is_continuous():
            kind = CONTINUOUS
        elif variable.is_integer():
            kind = INTEGER
        else:
            raise Unsupported(f"the domain of {variable.name}", made_at(component))
        place = self.model.add_column(self._name(component, index), made_at(component), variable, lower, upper, kind)
        self.places[id(variable)] = place
        if set_at := vars(component).get(_SET_AT, {}).get(index):
            self.model.columns.see[place] = set_at[0]
        return place

    def _terms(self, expression: pyo.NumericValue, row: int | None, made: Made) -> tuple[dict[int, float], float]:
        """Return the linear terms and the constant. Any other part goes straight into the model."""
        terms: dict[int, float] = {}
        try:
            return terms, self._add_linear(expression, 1.0, terms)
        except _NotLinear:
            parts = generate_standard_repn(expression)
        products = [(self._column(a), self._column(b), value) for (a, b), value in zip(parts.quadratic_vars, parts.quadratic_coefs)]
        self.model.add_nonlinear(row, products, None if parts.nonlinear_expr is None else list(self._formula(parts.nonlinear_expr, made)))
        return dict(zip(map(self._column, parts.linear_vars), parts.linear_coefs)), float(pyo.value(parts.constant))

    def _add_linear(self, node: pyo.NumericValue, factor: float, terms: dict[int, float]) -> float:
        """Add factor × node, and return its constant. Unlike Pyomo's writers, keep a fixed variable, so that a conflict can name it."""
        kind = node.__class__
        if kind in native_numeric_types:
            return factor * float(node)
        if kind is nodes.MonomialTermExpression:
            coefficient, node = node.args
            factor *= coefficient if coefficient.__class__ in native_numeric_types else pyo.value(coefficient)
        elif kind is nodes.LinearExpression or kind is nodes.SumExpression:
            return sum([self._add_linear(part, factor, terms) for part in node.args])
        if node.is_variable_type():
            column = self._column(node)
            terms[column] = terms.get(column, 0.0) + factor
            return 0.0
        if not node.is_potentially_variable():
            return factor * float(pyo.value(node))
        if node.is_named_expression_type():
            return self._add_linear(node.expr, factor, terms)
        if kind is nodes.NegationExpression:
            return self._add_linear(node.args[0], -factor, terms)
        if kind is nodes.DivisionExpression and _is_number(node.args[1]):
            return self._add_linear(node.args[0], factor / pyo.value(node.args[1]), terms)
        if kind is nodes.ProductExpression:
            for number, other in (node.args, node.args[::-1]):
                if _is_number(number):
                    return self._add_linear(other, factor * pyo.value(number), terms)
        raise _NotLinear

    def _formula(self, node: pyo.NumericValue, made: Made) -> Iterator[Json]:
        if node.__class__ in native_numeric_types or node.is_fixed():
            yield float(pyo.value(node))
        elif node.is_variable_type():
            yield (self._column(node),)
        elif node.is_named_expression_type():
            yield from self._formula(node.expr, made)
        else:
            yield _operator(node, made), node.nargs()
            for part in node.args:
                yield from self._formula(part, made)


def _is_number(node: pyo.NumericValue) -> bool:
    return node.__class__ in native_numeric_types or not node.is_potentially_variable()


def _operator(node: pyo.NumericValue, made: Made) -> str:
    kind, name = type(node).__name__, node.getname() if hasattr(node, "getname") else ""
    if kind in ("InequalityExpression", "EqualityExpression"):
        return "==" if kind == "EqualityExpression" else "<" if node.strict else "<="
    if kind == "ExternalFunctionExpression" or name not in {*_OPERATORS, *_FUNCTIONS}:
        raise Unsupported(f"the function {name or kind}", made)
    return _OPERATORS.get(name, name)


def _rule_site(component: pyo.Constraint) -> Site | None:
    function = getattr(component.rule, "_fcn", None)
    code = getattr(function, "__code__", None)
    if code is None or not is_own(code.co_filename, str(getattr(function, "__module__", ""))):
        return None
    return body_of(site_of(code.co_filename, code.co_firstlineno))
