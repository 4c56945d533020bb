"""PyPSA, whose models are linopy's. A row belongs to the call of optimize, and points to the line that added its component."""

from __future__ import annotations

import pypsa

from ..hooks import MADE, after
from ..origin import here
from .linopy import SEE


def install() -> None:
    for name in ("add", "madd"):
        after(pypsa.Network, name, _note_components)
    after(pypsa.optimization.optimize.OptimizationAccessor, "create_model", _link)


def _note_components(
    _: object, network: pypsa.Network, class_name: str, name: object = (), suffix: str = "", *args: object, **kwargs: object
) -> None:
    names = [name] if isinstance(name, (str, int)) else list(name)  # type: ignore[call-overload]
    kind = network.components[class_name]
    added = vars(network).setdefault(MADE, {}).setdefault(getattr(kind, "name", class_name), {})
    added.update(dict.fromkeys((f"{each}{suffix}" for each in names), here()[0]))


def _link(_: object, accessor: pypsa.optimization.optimize.OptimizationAccessor, *args: object, **kwargs: object) -> None:
    network = accessor._n if hasattr(accessor, "_n") else accessor.n
    vars(network.model.constraints)[SEE] = vars(network).get(MADE, {})
