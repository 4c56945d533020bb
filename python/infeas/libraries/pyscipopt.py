"""PySCIPOpt. Its Model is compiled and cannot be changed, so a subclass takes its place."""

from __future__ import annotations

from collections.abc import Iterator

import pyscipopt

from ..hooks import MADE, Outcome, after, on_solve
from ..model import CONTINUOUS, INF, INTEGER, Formula, Json, Model, Product, Unsupported
from ..origin import NOWHERE, Made, here

# Calls whose effect on the model SCIP does not show.
_OPAQUE = {
    "includeConshdlr": "a constraint handler",
    "includePricer": "a pricer",
    "includeBenders": "a Benders decomposition",
    "initBendersDefault": "a Benders decomposition",
    "addExprNonlinear": "a call of addExprNonlinear",
}
_ADDERS = (
    "addConsSOS1",
    "addConsSOS2",
    "addConsKnapsack",
    "addConsAnd",
    "addConsOr",
    "addConsXor",
    "addConsCardinality",
    "addConsDisjunction",
)


class _Notes:
    """What is known of one model, by the address of each variable or constraint."""

    def __init__(self) -> None:
        self.made: dict[int, Made] = {}
        self.unnamed: set[int] = set()
        # SCIP hands back neither a nonlinear constraint nor an indicator's switch.
        self.nonlinear: dict[int, pyscipopt.Expr] = {}
        self.switches: dict[int, tuple[pyscipopt.Variable, bool]] = {}
        self.opaque: Unsupported | None = None


def _notes(source: pyscipopt.Model) -> _Notes:
    attributes = getattr(source, "__dict__", {})
    notes: _Notes = attributes.get(MADE) or attributes.setdefault(MADE, _Notes())
    return notes


def install() -> None:
    hooked = type("Model", (pyscipopt.Model,), {"__module__": pyscipopt.Model.__module__, "__doc__": pyscipopt.Model.__doc__})
    after(hooked, "addVar", _note_variable)
    after(hooked, "addCons", _note_constraint)
    after(hooked, "addConsIndicator", _note_indicator)
    for name in _ADDERS:
        after(hooked, name, lambda added, source, *args, **kwargs: _notes(source).made.update({added.ptr(): here()} if added else {}))
    for name, what in _OPAQUE.items():
        after(hooked, name, lambda _, source, *args, what=what, **kwargs: setattr(_notes(source), "opaque", Unsupported(what, here())))
    for name in ("optimize", "optimizeNogil", "solveConcurrent"):
        on_solve(hooked, name, "PySCIPOpt", _outcome, read)
    pyscipopt.Model = pyscipopt.scip.Model = hooked


def _note_variable(added: pyscipopt.Variable, source: pyscipopt.Model, name: str = "", *args: object, **kwargs: object) -> None:
    notes, address = _notes(source), added.ptr()
    notes.made[address] = here()
    (notes.unnamed.discard if name else notes.unnamed.add)(address)


def _note_constraint(
    added: pyscipopt.Constraint, source: pyscipopt.Model, cons: pyscipopt.ExprCons, *args: object, **kwargs: object
) -> None:
    notes = _notes(source)
    notes.made[added.ptr()] = here()
    if added.isNonlinear():
        notes.nonlinear[added.ptr()] = cons.expr


def _note_indicator(
    added: pyscipopt.Constraint,
    source: pyscipopt.Model,
    cons: pyscipopt.ExprCons,
    binvar: pyscipopt.Variable | None = None,
    activeone: bool = True,
    *args: object,
    **kwargs: object,
) -> None:
    notes = _notes(source)
    notes.made[added.ptr()] = here()
    if binvar is not None:
        notes.switches[added.ptr()] = binvar, activeone


def _outcome(_: object, source: pyscipopt.Model) -> Outcome:
    status = source.getStatus()
    return Outcome(source.getNSols() > 0 and status not in ("unbounded", "inforunbd", "infeasible"), status)


def read(source: pyscipopt.Model) -> Model:
    return _Reader(source).read()


class _Reader:
    def __init__(self, source: pyscipopt.Model) -> None:
        self.source, self.notes, self.model = source, _notes(source), Model(source.getProbName())
        self.infinity: float = source.infinity()
        self.places: dict[int, int] = {}

    def read(self) -> Model:
        source, notes, model = self.source, self.notes, self.model
        if notes.opaque:
            raise notes.opaque
        constraints = source.getConss(transformed=False)
        # SCIP states an indicator by a linear row with a slack column, which the user never made.
        indicators = [c for c in constraints if c.ptr() in notes.switches and c.getConshdlrName() == "indicator"]
        slacks = {source.getSlackVarIndicator(c).ptr() for c in indicators}
        inner_rows = {source.getLinearConsIndicator(c).ptr() for c in indicators}
        for variable in sorted(source.getVars(), key=pyscipopt.Variable.getIndex):
            if variable.ptr() not in slacks:
                self._add_column(variable)
        for constraint in constraints:
            if constraint.ptr() not in inner_rows:
                self._add_constraint(constraint)
        model.maximize, model.offset = source.getObjectiveSense() == "maximize", source.getObjoffset()
        return model

    def _finite(self, bound: float) -> float:
        return bound if abs(bound) < self.infinity else bound * INF

    def _add_column(self, variable: pyscipopt.Variable) -> None:
        address = variable.ptr()
        name, kind = (
            None if address in self.notes.unnamed else variable.name,
            INTEGER if variable.vtype() in ("BINARY", "INTEGER") else CONTINUOUS,
        )
        lower, upper = self._finite(variable.getLbOriginal()), self._finite(variable.getUbOriginal())
        self.places[address] = self.model.add_column(name, self.notes.made.get(address, NOWHERE), variable, lower, upper, kind)
        self.model.costs[-1] = variable.getObj()

    def _add_constraint(self, constraint: pyscipopt.Constraint) -> None:
        source, model, address, handler = self.source, self.model, constraint.ptr(), constraint.getConshdlrName()
        made, name = self.notes.made.get(address, NOWHERE), constraint.name
        if made is not NOWHERE and (name[1:].isdigit() and name[0] == "c" or name[:-1] in ("SOS1con", "SOS2con")):
            name = None
        if handler in ("SOS1", "SOS2"):
            model.add_set(name, made, constraint, int(handler[-1]), [self.places[v.ptr()] for v in source.getConsVars(constraint)])
            return
        row = model.rows.add(name, made, constraint)
        if handler in ("linear", "knapsack"):
            self._add_linear(constraint)
        elif handler == "indicator" and address in self.notes.switches:
            self._add_linear(source.getLinearConsIndicator(constraint), source.getSlackVarIndicator(constraint).ptr())
            switch, value = self.notes.switches[address]
            model.add_condition(row, self.places[switch.ptr()], value)
        elif handler == "nonlinear" and address in self.notes.nonlinear:
            self._add_nonlinear(
                row, self.notes.nonlinear[address], self._finite(source.getLhs(constraint)), self._finite(source.getRhs(constraint))
            )
        else:
            raise Unsupported(f"SCIP's '{handler}' constraint", made)

    def _add_linear(self, constraint: pyscipopt.Constraint, slack: int | None = None) -> None:
        source = self.source
        addresses, values = [variable.ptr() for variable in source.getConsVars(constraint)], source.getConsVals(constraint)
        if slack is not None:
            del values[addresses.index(slack)]
            addresses.remove(slack)
        self.model.add_terms(
            map(self.places.__getitem__, addresses),
            values,
            self._finite(source.getLhs(constraint)),
            self._finite(source.getRhs(constraint)),
        )

    def _add_nonlinear(self, row: int, expression: pyscipopt.Expr, lower: float, upper: float) -> None:
        is_polynomial = isinstance(expression, pyscipopt.Expr)
        terms = (
            [([self.places[v.ptr()] for v in term.vartuple], value) for term, value in expression.terms.items()] if is_polynomial else []
        )
        constant = sum(value for columns, value in terms if not columns)
        linear = [(columns[0], value) for columns, value in terms if len(columns) == 1]
        self.model.add_terms((column for column, _ in linear), (value for _, value in linear), lower - constant, upper - constant)
        products: list[Product] = [(columns[0], columns[1], value) for columns, value in terms if len(columns) == 2]
        higher = [(columns, value) for columns, value in terms if len(columns) > 2]
        formula: Formula = [("+", len(higher))] if higher else []
        for columns, value in higher:
            formula += [*[("*", 2)] * len(columns), value, *((column,) for column in columns)]
        self.model.add_nonlinear(row, products, formula if is_polynomial else list(self._formula(expression)))

    def _formula(self, node: pyscipopt.scip.GenExpr) -> Iterator[Json]:
        operator = node.getOp()
        if operator == "const":
            yield node.number
        elif operator == "var":
            yield (self.places[node.children[0].ptr()],)
        elif operator == "sum":
            yield from (("+", len(node.children) + 1), node.constant)
            for coefficient, child in zip(node.coefs, node.children):
                yield from (("*", 2), coefficient, *self._formula(child))
        else:
            yield from (
                (*[("*", 2)] * len(node.children), node.constant)
                if operator == "prod"
                else [("^", 2) if operator == "**" else (operator, 1)]
            )
            for child in node.children:
                yield from self._formula(child)
            if operator == "**":
                yield node.expo
