"""Hook each modelling library when the script imports it. Every Python start pays for this module, so it imports little."""

from __future__ import annotations

import atexit
import importlib
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

# The module of `libraries` that hooks each.
HOOKED = {
    "cvxpy": "cvxpy",
    "highspy": "highspy",
    "linopy": "linopy",
    "pulp": "pulp",
    "pyomo.environ": "pyomo",
    "pypsa": "pypsa",
    "pyscipopt": "pyscipopt",
    "scipy.optimize": "scipy",
}

# Libraries with no hooks, which are named if a script ends without a solve.
UNHOOKED = (
    *("amplpy", "casadi", "coptpy", "cplex", "cvxopt", "cylp", "docplex", "gamspy", "gekko", "gurobipy"),
    *("mip", "mosek", "optlang", "ortools", "picos", "pyoptinterface", "swiglpk", "xpress"),
)

# Where the solves are written. None means that nothing is, as in a notebook.
folder: str | None = None


def own(name: str) -> ModuleType:
    """Import a module of this package, whose name is `_infeas` under `infeas run`."""
    return importlib.import_module("." + name, __package__)


def _hook(imported: str) -> None:
    try:
        own("libraries." + HOOKED[imported]).install()
    except Exception as error:
        # A process that outlives the run finds the recorder's files gone.
        if folder is None or os.path.isdir(folder):
            own("log").trouble("this release of " + HOOKED[imported] + " could not be hooked", error)


class _Loader:
    """Stands in for a library's loader until the library is run."""

    def __init__(self, spec: ModuleSpec) -> None:
        self._spec, self._loader = spec, spec.loader

    def __getattr__(self, name: str) -> object:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        assert self._loader is not None
        module.__loader__ = self._spec.loader = self._loader
        self._loader.exec_module(module)
        _hook(self._spec.name)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in HOOKED:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            spec = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                if spec.loader is not None:
                    spec.loader = _Loader(spec)  # type: ignore[assignment]
                return spec
        return None


def install() -> None:
    """Hook the libraries that are imported already, and the others when they are."""
    sys.meta_path.insert(0, _Finder())
    for name in HOOKED:
        if name in sys.modules:
            _hook(name)


def record(into: str) -> None:
    """Write every solve of this process to a folder."""
    global folder
    if sys.version_info < (3, 9):  # noqa: UP036
        raise RuntimeError("it is older than 3.9")
    folder = into
    open(os.path.join(into, "started"), "w").close()
    install()
    atexit.register(_say_how_it_ended)


def _say_how_it_ended() -> None:
    unhooked = [name for name in UNHOOKED if name in sys.modules]
    crash = getattr(sys, "last_value", None)
    if (unhooked or crash is not None) and os.path.isdir(folder or ""):
        own("log").ending(unhooked, crash)
