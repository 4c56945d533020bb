"""linopy. Each variable and constraint is an array, in which the label -1 marks an entry that is masked."""

from __future__ import annotations

import itertools
import re
from collections.abc import Hashable, Mapping

import linopy
import numpy as np
import xarray
from numpy.typing import NDArray

from ..hooks import MADE, Outcome, after, on_solve
from ..items import Items, cells
from ..model import CONTINUOUS, INF, INTEGER, SEMICONTINUOUS, Model, Unsupported
from ..origin import NOWHERE, Made, here
from ..statements import Site

_OWN_NUMBERING = re.compile(r"(var|con|indcon)\d+").fullmatch

# PyPSA's hook leaves, in this attribute of a model's constraints, the site of each component
# by its kind and name. A family's name starts with the kind, as in Generator-p.
SEE = "_infeas_see"
See = Mapping[str, Mapping[object, Site]]


def install() -> None:
    for container in (linopy.Variables, linopy.Constraints):
        after(container, "add", lambda _, all_, added, *args, **kwargs: vars(all_).setdefault(MADE, {}).update({added.name: here()}))
    on_solve(linopy.Model, "solve", "linopy", _outcome, lambda source, *args, **kwargs: read(source))


def _outcome(_: object, source: linopy.Model, *args: object, **kwargs: object) -> Outcome:
    return Outcome(source.status == "ok", str(source.termination_condition).replace("_", " "))


def read(source: linopy.Model) -> Model:
    model, see = Model(), vars(source.constraints).get(SEE, {})
    # The last entry serves the label -1.
    places = np.full(source._xCounter + 1, -1)
    for name, variable in source.variables.items():
        _add_variable(model, variable, vars(source.variables).get(MADE, {}).get(name, NOWHERE), places, see)
    for name, constraint in source.constraints.items():
        _add_constraint(model, constraint, vars(source.constraints).get(MADE, {}).get(name, NOWHERE), places, see)
    _add_objective(model, source.objective, places)
    return model


def _spread(data: xarray.Dataset, key: str, sizes: Mapping[Hashable, int]) -> NDArray[np.float64]:
    """Return one array of the data, with the given axes in their order."""
    return np.asarray(data.variables[key].set_dims(dict(sizes)).values)


def _add_items(items: Items, owner: linopy.Variable, data: xarray.Dataset, made: Made, kept: NDArray[np.bool_], see: See) -> None:
    axes = [data.get_index(axis) for axis in data.variables["labels"].dims]
    start, index = len(items), list(itertools.compress(cells(axes), kept.ravel().tolist()))
    items.add_block(None if _OWN_NUMBERING(owner.name) else owner.name, made, owner, index)
    components = see.get(owner.name.partition("-")[0], {})
    for at, axis in enumerate(axes if components else ()):
        if axis.dtype.kind == "O" and any(sites := list(map(components.get, axis))):
            items.see.update(enumerate(map(sites.__getitem__, kept.nonzero()[at].tolist()), start))


def _add_variable(model: Model, variable: linopy.Variable, made: Made, places: NDArray[np.int64], see: See) -> None:
    data = variable.data
    labels, sizes, traits = data.variables["labels"].values, data.variables["labels"].sizes, data.attrs
    kept = labels >= 0
    places[labels[kept]] = len(model.columns) + np.arange(kept.sum())
    _add_items(model.columns, variable, data, made, kept, see)
    lower, upper = _spread(data, "lower", sizes)[kept], _spread(data, "upper", sizes)[kept]
    if traits.get("binary"):
        lower, upper = np.maximum(lower, 0), np.minimum(upper, 1)
    kind = INTEGER if traits.get("binary") or traits.get("integer") else SEMICONTINUOUS if traits.get("semi_continuous") else CONTINUOUS
    model.add_column_numbers(lower, upper, 0, kind)
    if "sos_type" in traits:
        along = list(sizes).index(traits["sos_dim"])
        members = np.moveaxis(places[labels], along, -1).reshape(-1, labels.shape[along])
        for index, columns in zip(cells(data.get_index(axis) for axis in sizes if axis != traits["sos_dim"]), members):
            model.add_set(
                f"{variable.name}_sos[{index}]" if index else f"{variable.name}_sos",
                made,
                variable,
                traits["sos_type"],
                columns[columns >= 0],
            )


def _add_constraint(model: Model, constraint: linopy.Constraint, made: Made, places: NDArray[np.int64], see: See) -> None:
    data = constraint.data
    if "_factor" in data.sizes:
        raise Unsupported("a quadratic constraint of linopy", made)
    sizes = data.variables["labels"].sizes
    with_terms = {**sizes, "_term": data.sizes["_term"]}
    columns, values = places[_spread(data, "vars", with_terms).astype(int)], _spread(data, "coeffs", with_terms)
    present = (columns >= 0) & (values != 0)
    # As linopy does, leave out a row with no terms.
    kept = np.asarray((data.variables["labels"].values >= 0) & present.any(axis=-1))
    columns, values, present = columns[kept], values[kept], present[kept]
    sign, bound = _spread(data, "sign", sizes)[kept].astype(str), _spread(data, "rhs", sizes)[kept]
    first = len(model.rows)
    _add_items(model.rows, constraint, data, made, kept, see)
    lower, upper = np.where(sign == "<=", -INF, bound), np.where(sign == ">=", INF, bound)
    model.add_matrix(present.sum(axis=-1).cumsum(), columns[present], values[present], lower, upper)
    if "binary_var" in data:
        switches = places[_spread(data, "binary_var", sizes)[kept].astype(int)]
        for row, (switch, value) in enumerate(zip(switches, _spread(data, "binary_val", sizes)[kept]), first):
            model.add_condition(row, switch, value)


def _add_objective(model: Model, objective: linopy.Objective, places: NDArray[np.int64]) -> None:
    model.maximize = objective.sense == "max"
    data = objective.expression.data
    values = data["coeffs"].values.ravel()
    if "_factor" in data.sizes:
        first, second = places[data["vars"].transpose("_factor", ...).values.reshape(2, -1)]
        both = (first >= 0) & (second >= 0)
        model.add_nonlinear(None, list(zip(first[both], second[both], values[both])))
        columns = np.where(both, -1, np.maximum(first, second))
    else:
        columns = places[data["vars"].values.ravel().astype(int)]
    np.add.at(np.frombuffer(model.costs), columns[columns >= 0], values[columns >= 0])
