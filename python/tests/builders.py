"""One seeded model, stated in each library. Each builder returns the model and the optimum that the library's solver gives."""

import math
import random
from typing import NamedTuple

import numpy as np

INF = math.inf


class Spec(NamedTuple):
    lower: list
    upper: list
    integer: list
    cost: list
    constant: float
    maximize: bool
    matrix: np.ndarray
    row_lower: list
    row_upper: list


def spec(seed):
    """A planted point keeps it feasible, and a range on each column keeps it bounded."""
    rng, n = random.Random(seed), 7
    point = [rng.randint(-4, 6) for _ in range(n)]
    bounds = [rng.choice([(-INF, INF), (v - 3, INF), (-INF, v + 2), (v - 2, v + 4)]) for v in point]
    bounds[seed % n] = point[seed % n], point[seed % n]
    matrix = np.array([[rng.choice([0, 0, 1, -1, 2.5, -3]) for _ in range(n)] for _ in range(6)] + np.eye(n).tolist())
    matrix[:6, 0] += 0.5
    sides = [rng.choice([(a - 1.5, INF), (-INF, a + 0.7), (a - 2.2, a + 1.1), (a, a)]) for a in (matrix[:6] @ point).tolist()]
    sides += [(v - 7.5, v + 6.5) for v in point]
    integer = [seed % 2 == 1 and rng.random() < 0.5 for _ in range(n)]
    cost = [rng.uniform(-3, 3) for _ in range(n)]
    return Spec(*map(list, zip(*bounds)), integer, cost, rng.uniform(-9, 9), seed % 4 > 1, matrix, *map(list, zip(*sides)))


def finite(bound):
    return bound if math.isfinite(bound) else None


def dot(coefficients, x):
    return sum(float(a) * v for a, v in zip(coefficients, x) if a)


def sides(s):
    """Each row as one or two relations."""
    for row, lower, upper in zip(s.matrix, s.row_lower, s.row_upper):
        relations = [("==", lower)] if lower == upper else [(">=", lower), ("<=", upper)]
        yield from ((row, sign, bound) for sign, bound in relations if math.isfinite(bound))


def relate(left, sign, right):
    return left == right if sign == "==" else left >= right if sign == ">=" else left <= right


def with_pulp(s):
    import pulp

    problem = pulp.LpProblem("p", pulp.LpMaximize if s.maximize else pulp.LpMinimize)
    x = [pulp.LpVariable(f"x{j}", finite(s.lower[j]), finite(s.upper[j]), "Integer" if s.integer[j] else "Continuous") for j in range(7)]
    problem += dot(s.cost, x) + s.constant
    for row, sign, bound in sides(s):
        problem += relate(dot(row, x) + 2, sign, bound + 2)
    problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    return problem, pulp.value(problem.objective)


def with_pyomo(s):
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(7), domain=lambda m, j: pyo.Integers if s.integer[j] else pyo.Reals)
    m.two = pyo.Param(initialize=2, mutable=True)
    for j, v in m.x.items():
        v.fix(s.lower[j]) if s.lower[j] == s.upper[j] else (v.setlb(finite(s.lower[j])), v.setub(finite(s.upper[j])))
    m.level = pyo.Expression(range(13), rule=lambda m, i: m.two * dot(s.matrix[i], m.x.values()) / 2)
    m.rows = pyo.Constraint(range(13), rule=lambda m, i: (finite(s.row_lower[i] + 2), m.level[i] + m.two, finite(s.row_upper[i] + 2)))
    m.unused = pyo.Constraint(expr=m.x[0] >= 1000)
    m.unused.deactivate()
    m.cost = pyo.Objective(expr=s.constant - dot([-c for c in s.cost], m.x.values()), sense=pyo.maximize if s.maximize else pyo.minimize)
    pyo.SolverFactory("appsi_highs").solve(m, options={"mip_rel_gap": 0})
    return m, pyo.value(m.cost)


def with_linopy(s):
    """linopy has no constant in an objective, so a fixed variable carries it."""
    import linopy

    m = linopy.Model()
    x = [m.add_variables(s.lower[j], s.upper[j], integer=s.integer[j]) for j in range(7)]
    for row, sign, bound in sides(s):
        m.add_constraints(relate(dot(row, x) + 2, sign, bound + 2))
    m.add_objective(dot(s.cost, x) + s.constant * m.add_variables(1, 1), sense="max" if s.maximize else "min")
    m.solve("highs", output_flag=False, mip_rel_gap=0)
    return m, m.objective.value


def with_highspy(s):
    import highspy

    h = highspy.Highs()
    h.silent()
    h.setOptionValue("mip_rel_gap", 0)
    kinds = highspy.HighsVarType
    x = [h.addVariable(s.lower[j], s.upper[j], type=kinds.kInteger if s.integer[j] else kinds.kContinuous) for j in range(7)]
    for row, lower, upper in zip(s.matrix, s.row_lower, s.row_upper):
        h.addRow(lower, upper, np.count_nonzero(row), row.nonzero()[0], row[row != 0])
    (h.maximize if s.maximize else h.minimize)(dot(s.cost, x) + s.constant)
    return h, h.getObjectiveValue()


def with_cvxpy(s):
    import cvxpy as cp

    x = [cp.Variable(integer=s.integer[j], bounds=[s.lower[j], s.upper[j]]) for j in range(7)]
    objective = (cp.Maximize if s.maximize else cp.Minimize)(dot(s.cost, x) + s.constant)
    problem = cp.Problem(objective, [relate(row @ cp.hstack(x) + 2, sign, bound + 2) for row, sign, bound in sides(s)])
    # Clarabel gets the bounds as rows.
    return problem, problem.solve(solver="SCIPY" if any(s.integer) else "CLARABEL")


def with_milp(s):
    """SciPy only minimises, and has no constant."""
    import scipy.optimize as so

    rows = [so.LinearConstraint(s.matrix[:6], s.row_lower[:6], s.row_upper[:6]), (s.matrix[6:], s.row_lower[6:], s.row_upper[6:])]
    result = so.milp(s.cost, integrality=s.integer, bounds=so.Bounds(s.lower, s.upper), constraints=rows, options={"mip_rel_gap": 0})
    return result, result.fun


def with_linprog(s):
    import scipy.optimize
    import scipy.sparse

    below = [(row, bound) if sign == "<=" else (-row, -bound) for row, sign, bound in sides(s) if sign != "=="]
    equal = [(row, bound) for row, sign, bound in sides(s) if sign == "=="] or [(np.zeros(7), 0)]
    bounds = [(finite(lower), finite(upper)) for lower, upper in zip(s.lower, s.upper)]
    (a_ub, b_ub), (a_eq, b_eq) = zip(*below), zip(*equal)
    result = scipy.optimize.linprog(
        s.cost, scipy.sparse.csc_matrix(np.array(a_ub)), b_ub, np.array(a_eq), b_eq, bounds, integrality=s.integer
    )
    return result, result.fun


def with_pyscipopt(s):
    import pyscipopt

    m = pyscipopt.Model()
    m.hideOutput()
    x = [m.addVar(lb=finite(s.lower[j]), ub=finite(s.upper[j]), vtype="I" if s.integer[j] else "C") for j in range(7)]
    for row, lower, upper in zip(s.matrix, s.row_lower, s.row_upper):
        m.addCons(pyscipopt.ExprCons(dot(row, x) + 2, finite(lower + 2), finite(upper + 2)))
    m.setObjective(dot(s.cost, x) + s.constant, "maximize" if s.maximize else "minimize")
    m.optimize()
    return m, m.getObjVal()


def with_pypsa(s):
    """A dispatch with commitment, a fixed output and storage, whose data come from the seeded costs."""
    import pypsa

    network = pypsa.Network(snapshots=range(4))
    network.add("Bus", "town")
    network.add("Load", "homes", bus="town", p_set=[40 + 5 * c for c in s.cost[:4]])
    network.add("Generator", "gas", bus="town", p_nom=90, p_min_pu=0.3, committable=any(s.integer), marginal_cost=5 + s.cost[4])
    network.add("Generator", "river", bus="town", p_nom=4, p_min_pu=1)
    network.add("StorageUnit", "battery", bus="town", p_nom=10, marginal_cost=3 + s.cost[5], state_of_charge_initial=6)
    network.optimize(solver_name="highs", output_flag=False)
    return network, network.model.objective.value


BUILDERS = {
    "pulp": with_pulp,
    "pyomo": with_pyomo,
    "linopy": with_linopy,
    "pypsa": with_pypsa,
    "highspy": with_highspy,
    "cvxpy": with_cvxpy,
    "scipy.milp": with_milp,
    "scipy.linprog": with_linprog,
    "pyscipopt": with_pyscipopt,
}
