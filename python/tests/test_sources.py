"""Rows and columns know their statements, and take the user's own names and indices."""

import pytest

import infeas


def members(project, script):
    return {m["name"]: m["source"] for m in project.write(script).answer()["conflicts"][0]["members"]}


def test_pulp_loops_helpers_and_statements_of_several_lines(project):
    pytest.importorskip("pulp")
    found = members(
        project,
        """
        import pulp
        problem, need = pulp.LpProblem("p"), {("a", 1): 4.0, ("b", 2): 5.0}
        x = {key: pulp.LpVariable("x_%s_%d" % key) for key in need}
        def at_most(site, week, limit):
            problem.add(x[site, week] <= limit)
        for number, site in enumerate("ab"):
            at_most(site, number + 1, 3 + number)
        for key, amount in need.items():
            problem += (
                pulp.lpSum(v for k, v in x.items())  # a comment with "#"
                >= 3 + amount
            )
        problem.solve(pulp.HiGHS(msg=False))
        """,
    )
    assert {name: at["line"] for name, at in found.items()} == {"line5[a,1]": 5, "line5[b,2]": 5, "line9[b,2]": 9}
    assert found["line9[b,2]"]["text"] == "problem += (pulp.lpSum(v for k, v in x.items()) >= 3 + amount)"


def test_pyomo_rows_point_to_their_rule_and_columns_to_their_fixing(project):
    pytest.importorskip("pyomo")
    found = members(
        project,
        """
        import pyomo.environ as pyo
        def cover(m, t):
            if t == 0:
                return pyo.Constraint.Skip
            return m.x[t] >= 1e1
        model = pyo.AbstractModel()
        model.x = pyo.Var([0, 1])
        model.cover = pyo.Constraint([0, 1], rule=cover)
        m = model.create_instance()
        m.x[1].fix(2)
        pyo.SolverFactory("appsi_highs").solve(m)
        """,
    )
    assert {name: (at["line"], at["see"]["text"]) for name, at in found.items()} == {
        "cover[1]": (8, "return m.x[t] >= 1e1"),
        "x[1]": (7, "m.x[1].fix(2)"),
    }


def test_pypsa_rows_point_to_the_call_and_the_component(project):
    pytest.importorskip("pypsa")
    found = members(
        project,
        """
        import pypsa
        n = pypsa.Network(snapshots=range(2))
        n.add("Bus", "town")
        n.add("Load", "homes", bus="town", p_set=[1, 9])
        n.add("Generator", "gas", bus="town", p_nom=3, marginal_cost=1)
        n.add("Generator", "wind", bus="town", p_nom=4)
        n.optimize(solver_name="highs")
        """,
    )
    assert {(at["line"], at["see"]["line"]) for at in found.values()} == {(7, 3), (7, 5), (7, 6)}
    assert found["Generator-fix-p-upper[1,wind]"]["see"]["line"] == 6


def test_cvxpy_atoms_belong_to_their_constraint_and_matrices_keep_their_indices(project):
    pytest.importorskip("cvxpy")
    found = members(
        project,
        """
        import cvxpy as cp, numpy as np
        flow = cp.Variable((2, 3))
        cp.Problem(cp.Minimize(cp.norm1(flow)), [
            flow >= np.array([[0, 0, 5], [0, 0, 0]]),
            cp.abs(flow) <= 4,
        ]).solve()
        """,
    )
    assert found["line4[0,2]"]["text"] == "flow >= np.array([[0, 0, 5], [0, 0, 0]])"
    assert sorted(at["line"] for at in found.values()) == [4, 5, 5]


def test_highspy_rows_keep_their_lines_after_a_deletion(project):
    pytest.importorskip("highspy")
    project.write("""
        import highspy, numpy as np
        h = highspy.Highs()
        h.silent()
        low, high = h.addVariable(), h.addVariable()
        h.addConstr(low >= 1)
        h.addConstr(low - high >= 1, name="apart")
        order = h.addConstr(low <= high)
        h.deleteRows(1, np.array([0]))
        h.HandleKeyboardInterrupt = True
        h.solve()""")
    assert project.clashing() == {"apart": 6, "order": 7}
    assert "low - high" in project.answer()["report"].partition("Source")[0]


@pytest.mark.parametrize(
    ("library", "script", "said"),
    [
        (
            "cvxpy",
            "import cvxpy as cp\nx = cp.Variable()\nc = cp.exp(x) <= -1\ncp.Problem(cp.Minimize(x), [c]).solve()",
            "ExpCone, made at",
        ),
        (
            "pyscipopt",
            "import pyscipopt\nm = pyscipopt.Model(); x = m.addVar(lb=1)\nm.addConsCardinality([x], 0)\nm.optimize()",
            "'cardinality' constraint, made at",
        ),
        (
            "pyomo",
            "import pyomo.environ as p, pyomo.gdp as g\nm = p.ConcreteModel(); m.x = p.Var()\n"
            "m.d = g.Disjunction(expr=[m.x <= 1, m.x >= 2])\n"
            "p.SolverFactory('appsi_highs').solve(m)",
            "the Disjunction d, made at",
        ),
        ("scipy", "from scipy.optimize import linprog\n\nlinprog([1], [[float('nan')]], [1])", "A_ub[0] has the coefficient NaN on x[0]"),
    ],
)
def test_no_verdict_on_a_part_of_a_model(project, library, script, said):
    pytest.importorskip(library)
    done = project.write(script).infeas("run", "--json", "model.py")
    assert (done.returncode, done.stdout) == (2, "") and said in done.stderr and "model.py:3" in done.stderr[-300:]


def test_a_notebook_gets_its_own_objects_back(capsys):
    pulp = pytest.importorskip("pulp")
    problem, x = pulp.LpProblem("p"), pulp.LpVariable("x")
    rows = [x <= 3, x <= 30, x >= 5]
    problem.extend(rows)
    conflict = infeas.explain(problem)
    assert conflict.status == "infeasible" and list(map(id, conflict)) == [id(rows[0]), id(rows[2])]
    assert "rows = [x <= 3, x <= 30, x >= 5]" in capsys.readouterr().out
    repair = infeas.relax(problem, weights=[(rows[0], -1)], metric="max")
    assert [(id(move.member.object), move.new_bound) for move in repair.moves] == [(id(rows[2]), 3)] and repair.proven
    assert infeas.relax(problem, weights={"*": -1}).value is None
    with pytest.raises(infeas.InfeasError, match="--metric"):
        infeas.relax(problem, metric="least")
    with pytest.raises(infeas.InfeasError, match="no model"):
        infeas.explain([1])


def test_a_notebook_gets_the_entry_of_an_array():
    cp = pytest.importorskip("cvxpy")
    x = cp.Variable(3, nonneg=True)
    limit = x <= [1, -2, 1]
    conflict = infeas.explain(cp.Problem(cp.Minimize(0), [limit]))
    assert [(id(m.object), m.index) for m in conflict.members] == [(id(limit), "1"), (id(x), "1")] and len(conflict) == 1
