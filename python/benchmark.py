"""Time scripts with and without recording: python benchmark.py PATH_OF_INFEAS [LIBRARY...]

Each library builds and solves one chain of 100,000 rows, and 500 chains of 20. The time is the least of
several runs of the whole command, reading of the capture included, with the analysis left out by --list.
PyPSA is recorded through linopy, which has less else to do.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time

RUNS = 7
WORKLOADS = {"100,000 rows": (1, 100_000), "500 models": (500, 20)}

# Each minimises Σx over x[i] + x[i+1] ≥ need[i], with no names for its rows.
BODIES = {
    "pulp": """
import pulp
def solve(n, need):
    problem = pulp.LpProblem()
    x = [pulp.LpVariable(f"x_{i}", 0, 50) for i in range(n + 1)]
    problem += pulp.lpSum(x)
    for i in range(n):
        problem += x[i] + x[i + 1] >= need[i]
    problem.solve(pulp.HiGHS(msg=False))
""",
    "pyomo": """
import pyomo.environ as pyo
def solve(n, need):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(n + 1), bounds=(0, 50))
    m.cost = pyo.Objective(expr=sum(m.x.values()))
    m.cover = pyo.Constraint(range(n), rule=lambda m, i: m.x[i] + m.x[i + 1] >= need[i])
    pyo.SolverFactory("appsi_highs").solve(m)
""",
    "linopy": """
import linopy, pandas as pd
def solve(n, need):
    m, steps = linopy.Model(), pd.RangeIndex(n, name="i")
    x = m.add_variables(0, 50, coords=[steps])
    m.add_constraints(x + x.shift(i=-1) >= pd.Series(need, index=steps))
    m.add_objective(x.sum())
    m.solve("highs", io_api="direct", output_flag=False)
""",
    "highspy": """
import highspy
def solve(n, need):
    h = highspy.Highs()
    h.silent()
    x = [h.addVariable(0, 50, 1) for _ in range(n + 1)]
    for i in range(n):
        h.addConstr(x[i] + x[i + 1] >= need[i])
    h.run()
""",
    "cvxpy": """
import cvxpy as cp, numpy as np
def solve(n, need):
    x = cp.Variable(n + 1, nonneg=True)
    cp.Problem(cp.Minimize(cp.sum(x)), [x[:-1] + x[1:] >= np.array(need)]).solve(solver="HIGHS")
""",
    "scipy": """
import numpy as np, scipy.optimize, scipy.sparse
def solve(n, need):
    rows = scipy.sparse.diags([-1.0, -1.0], [0, 1], shape=(n, n + 1))
    scipy.optimize.linprog(np.ones(n + 1), rows, -np.array(need), bounds=(0, 50))
""",
    "pyscipopt": """
import pyscipopt
def solve(n, need):
    m = pyscipopt.Model()
    m.hideOutput()
    x = [m.addVar(ub=50, obj=1) for _ in range(n + 1)]
    for i in range(n):
        m.addCons(x[i] + x[i + 1] >= need[i])
    m.optimize()
""",
}

DRIVER = """
import random, sys
models, n = map(int, sys.argv[1:])
random.seed(1)
for _ in range(models):
    solve(n, [random.uniform(1, 9) for _ in range(n)])
"""


def seconds(command: list[str], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, cwd=folder, env={**os.environ, "XDG_CACHE_HOME": folder})
    return time.perf_counter() - start


def main() -> None:
    binary = os.path.abspath(sys.argv[1])
    for library in sys.argv[2:] or BODIES:
        with tempfile.TemporaryDirectory() as folder:
            with open(os.path.join(folder, "model.py"), "w") as script:
                script.write(BODIES[library] + DRIVER)
            for workload, sizes in WORKLOADS.items():
                plain = [sys.executable, "model.py", *map(str, sizes)]
                pairs: list[tuple[float, float]] = []
                # A slow script needs no second run to show a quarter.
                while len(pairs) < RUNS and sum(map(sum, pairs)) < 40:
                    pairs.append((seconds(plain, folder), seconds([binary, "run", "--list", "--", *plain], folder)))
                alone, recorded = map(min, zip(*pairs))
                print(f"{library:10} {workload:13} {alone:6.2f} s  {recorded:6.2f} s  {recorded / alone - 1:+.0%}", flush=True)


if __name__ == "__main__":
    main()
