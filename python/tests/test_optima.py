"""A captured model has the optimum that the library's own solver gives."""

from pathlib import Path

import pytest

import infeas

np = pytest.importorskip("numpy")
from builders import BUILDERS, spec  # noqa: E402


def assert_optimum(model, expected, tolerance=1e-5):
    answer = infeas.explain(model).answer
    assert answer["optimum"]["objective"] == pytest.approx(expected, rel=tolerance, abs=tolerance)


@pytest.mark.parametrize("library", BUILDERS)
def test_seeded_models(library):
    pytest.importorskip(library.partition(".")[0])
    for seed in range(4 if library == "pypsa" else 12):
        assert_optimum(*BUILDERS[library](spec(seed)))


@pytest.mark.parametrize("library", BUILDERS)
def test_a_run_records_each_solve_once(library, project):
    """The solver that a library calls, such as highspy, is hooked too."""
    pytest.importorskip(library.partition(".")[0])
    project.write(Path(__file__).with_name("builders.py").read_text(), "builders.py")
    project.write(f"from builders import *\nfor seed in (2, 3):\n    print('optimum', BUILDERS[{library!r}](spec(seed))[1])")
    done = project.infeas("run", "--full", "--save=last.capture", "model.py")
    assert "solve 2 of 2" in done.stdout and "warning: " not in done.stderr, done.stdout + done.stderr
    expected = float(done.stdout.rpartition("optimum ")[2].split()[0])
    solved = project.infeas("solve", "last.capture", "--json").stdout
    assert float(solved.partition('"objective": ')[2].partition(",")[0]) == pytest.approx(expected, rel=1e-5)


def test_cvxpy_matrices_atoms_cones_and_parameters():
    cp = pytest.importorskip("cvxpy")
    rng = np.random.default_rng(1)
    x, y, limit = cp.Variable((2, 3), nonneg=True), cp.Variable(3), cp.Parameter(value=2.0)
    shared = [x <= rng.uniform(1, 3, (2, 3)), cp.sum(x, axis=0) == y + 1, cp.norm1(y - 1) <= limit, cp.abs(x[0, 1] - x[1, 2]) <= 0.5]
    gain = cp.sum(cp.multiply(rng.normal(size=(2, 3)), x))
    cones = [cp.norm(x - 1, 2, axis=1) <= np.array([1.1, 0.7])]
    for objective, more in ((cp.Maximize(gain + 4), []), (cp.Minimize(cp.sum_squares(x - 3) + y[0]), []), (cp.Maximize(gain), cones)):
        problem = cp.Problem(objective, shared + more)
        for limit.value in (2.0, 1.25):
            assert_optimum(problem, problem.solve(solver="CLARABEL"), 1e-4)
    switches = cp.Variable((2, 2), boolean=True)
    unsolved = cp.Problem(cp.Maximize(cp.sum(cp.multiply([[3, 2], [4, 1.5]], switches))), [2 * cp.sum(switches) <= 5])
    assert_optimum(unsolved, 7)
    # A product of parameters is compiled into a number, which must not outlive a change.
    changed = cp.Problem(cp.Maximize(y[0]), [y[0] <= limit * limit])
    changed.solve(solver="CLARABEL")
    limit.value = 3.0
    assert_optimum(changed, 9)


def test_linopy_masks_transposed_axes_and_squares():
    linopy, pd, xr = (pytest.importorskip(name) for name in ("linopy", "pandas", "xarray"))
    a, b = pd.Index(["p", "q"], name="a"), pd.date_range("2030-01-01", periods=3, name="b")
    table = xr.DataArray(np.arange(6.0).reshape(3, 2) + 1, coords=[b, a])
    for squares in (0, 1):
        m = linopy.Model()
        x = m.add_variables(0, 9, coords=[a, b], mask=table.T != 3)
        m.add_constraints(x * table >= table + 2, mask=(table != 4) & (table != 3))
        m.add_constraints(x.sum("a") - x.sum("a").shift(b=1) <= 5)
        m.add_objective((x * table).sum() + (x * x).sum() if squares else (x * table).sum())
        m.solve("highs", output_flag=False)
        assert_optimum(m, m.objective.value)


def test_highspy_deleted_rows_semicontinuity_and_squares():
    highspy = pytest.importorskip("highspy")
    h = highspy.Highs()
    h.silent()
    x, y = h.addVariable(0, 9), h.addVariable(2, 9)
    h.addConstr(x >= 20)
    h.addConstr(x + y >= 1)
    h.deleteRows(1, np.array([0]))
    h.changeColIntegrality(1, highspy.HighsVarType.kSemiContinuous)
    h.minimize(3 * x + y)
    assert_optimum(h, 2)
    h.changeColIntegrality(1, highspy.HighsVarType.kContinuous)
    h.changeColCost(0, -9)
    h.passHessian(2, 3, 1, np.array([0, 2]), np.array([0, 1, 1]), np.array([2.0, 1.0, 4.0]))
    h.run()
    assert_optimum(h, h.getObjectiveValue())


def test_pyscipopt_indicators_sets_and_formulas():
    scip = pytest.importorskip("pyscipopt")
    m = scip.Model()
    m.hideOutput()
    x, on = [m.addVar(lb=0, ub=5) for _ in range(5)], m.addVar(vtype="B")
    m.addConsIndicator(x[0] + x[1] <= 1, on)
    m.addConsIndicator(x[2] >= 4, on, activeone=False)
    m.addConsSOS2([x[0], x[2], x[1]], [1, 2, 3])
    m.addCons(x[3] * x[3] + x[2] + 1 <= 10)
    m.addCons(2 * scip.exp(x[4]) + scip.sqrt(x[3] + 1) ** 3 <= 30)
    m.addCons(x[4] ** 3 + x[0] <= 14)
    m.setObjective(3 * x[0] + 2 * x[1] - x[2] + x[3] + x[4] + on, "maximize")
    m.optimize()
    assert_optimum(m, m.getObjVal(), 1e-4)


def test_pyomo_formulas_sets_and_blocks():
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel()
    m.part = pyo.Block([1, 2], rule=lambda b, _: setattr(b, "x", pyo.Var(bounds=(0, 9))))
    x, y = m.part[1].x, m.part[2].x
    m.z, m.scale = pyo.Var(bounds=(0, 8)), pyo.Var(initialize=2)
    m.scale.fix()
    m.curve = pyo.Constraint(expr=pyo.exp(x / m.scale) + abs(-y) <= 4)
    m.disc = pyo.Constraint(expr=m.z**2 + m.scale * y <= 9)
    m.w = pyo.Var([1, 2], bounds=(0, 1))
    m.one = pyo.SOSConstraint(var=m.w, sos=1)
    m.gain = pyo.Objective(expr=x + m.z + m.w[1] + 2 * m.w[2], sense=pyo.maximize)
    assert_optimum(m, 2 * np.log(4) + 3 + 2, 1e-4)


def test_pulp_sets_and_no_objective():
    pulp = pytest.importorskip("pulp")
    problem, x, y = pulp.LpProblem("p", pulp.LpMaximize), pulp.LpVariable("x", 0, 3), pulp.LpVariable("x", 0, 4)
    problem += x + y >= 1
    assert_optimum(problem, 0)
    problem.sos1["either"] = {x: 1, y: 2}
    problem += x + y
    assert_optimum(problem, 4)
