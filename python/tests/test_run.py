"""`infeas run` as a user meets it."""

import json
import shutil
import signal
import stat
import subprocess
import sys

import pytest
from conftest import PACKAGE

pytest.importorskip("pulp")

PLAN = """
    import pulp
    LIMIT = {limit}
    def solve(need=5):
        problem, x = pulp.LpProblem("plan"), pulp.LpVariable("x")
        problem += x
        problem += x <= LIMIT
        problem += x >= need
        problem.solve(pulp.HiGHS(msg=False))
        return problem
    """
GOOD, BAD = PLAN.format(limit=9), PLAN.format(limit=3)
CLASH = {"line6[]": 6, "line7[]": 7}


def test_input_output_and_arguments_are_the_scripts(project):
    project.write(BAD + "import sys; print(input(), sys.argv[1:], __name__); print('aside', file=sys.stderr); solve(); sys.exit(7)")
    done = project.infeas("run", "model.py", "--json", input="typed\n")
    assert done.stdout.startswith("typed ['--json'] __main__\n") and "model.py:6  problem += x <= LIMIT" in done.stdout
    assert done.stderr.startswith("aside\n") and "exit status 7" in done.stderr and done.returncode == 0
    done = project.infeas("run", "--json", "model.py", input="typed\n")
    assert json.loads(done.stdout)["status"] == "infeasible" and "typed [] __main__" in done.stderr


def test_the_last_failed_solve_opens_even_after_a_hard_crash(project):
    project.write(GOOD + "for need in (1, 20, 30, 2): solve(need)\n    import os; os._exit(1)")
    bounds = {m["bound"] for m in project.answer()["conflicts"][0]["members"]}
    assert bounds == {9, 30}
    assert project.answer("--solve=1", "model.py")["status"] == "feasible"
    assert [line.split()[1] for line in project.infeas("run", "--list", "model.py").stdout.splitlines()] == [
        "optimal,",
        "infeasible,",
        "infeasible,",
        "optimal,",
    ]
    assert "made 4 solves" in project.infeas("run", "--solve=5", "model.py").stderr


def test_a_module_a_worker_and_a_virtual_environment(project):
    project.write(BAD, "pkg/plan.py").write("from .plan import solve\nsolve()", "pkg/__main__.py")
    assert project.clashing("--", sys.executable, "-m", "pkg") == CLASH
    for method in ("fork", "spawn"):
        project.write(f"""
            import multiprocessing, pkg.plan
            if __name__ == "__main__":
                pkg.plan.solve(1)
                worker = multiprocessing.get_context("{method}").Process(target=pkg.plan.solve)
                worker.start()
                worker.join()""")
        assert project.clashing() == CLASH
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", project.folder / "env"], check=True)
    assert project.clashing("--", "env/bin/python", "-m", "pkg") == CLASH


def test_pytest_has_a_memory_for_each_test(project):
    tests = (
        "def test_fits(): assert solve().status == 1\n    def test_never(): assert solve(99).status == -1\n    def test_last(): solve(0)"
    )
    command = ["--solve=1", "--", sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "test_plan.py"]
    assert project.write(GOOD + tests, "test_plan.py").answer(*command)["status"] == "feasible"
    answer = project.write(PLAN.format(limit="2 + 1") + tests, "test_plan.py").answer(*command)
    assert answer["earlier_status"] == "feasible" and [change["line"] for change in answer["source_changes"]] == [2]


def test_an_existing_sitecustomize_still_runs(project):
    project.write("import builtins\nbuiltins.GREETING = 'hello'", "site/sitecustomize.py")
    project.env["PYTHONPATH"] = str(project.folder / "site")
    project.write(
        BAD
        + "import sitecustomize, sys; print(GREETING, sitecustomize.builtins.__name__, any('infeas-run' in p for p in sys.path)); solve()"
    )
    done = project.infeas("run", "model.py")
    assert done.stdout.startswith("hello builtins False\n") and "Infeasible" in done.stdout


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 0), (signal.SIGTERM, 3)])
def test_signals_reach_the_script(project, sent, status):
    project.write(
        BAD + f"import signal, sys; signal.signal({sent:d}, lambda *_: sys.exit('caught')); solve(); print('ready', flush=True); input()"
    )
    project.env["TMPDIR"] = str(project.write("", "tmp/keep").folder / "tmp")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([project.binary, "run", "model.py"], cwd=project.folder, env=project.env, text=True, **pipes) as process:
        assert process.stdout.readline() == "ready\n"
        process.send_signal(sent)
        assert process.wait(60) == status and "caught" in process.stderr.read()
        assert ("Infeasible" in process.stdout.read()) == (sent == signal.SIGINT)
    assert [path.name for path in (project.folder / "tmp").iterdir()] == ["keep"]


def test_a_model_still_pickles_without_the_recorder(project):
    project.write(
        BAD + "import pickle; problem = solve(); problem.solver = problem.solverModel = None; open('p', 'wb').write(pickle.dumps(problem))"
    )
    project.answer()
    subprocess.run([sys.executable, "-c", "import pickle; pickle.load(open('p', 'rb'))"], cwd=project.folder, check=True)


@pytest.mark.parametrize(
    ("script", "flags", "said"),
    [
        ("print(1)", [], "saw no solve. It knows PuLP"),
        ("1 / 0", [], "ZeroDivisionError: division by zero (model.py:1)"),
        ("import sys; sys.modules['gurobipy'] = sys", [], "cannot record gurobipy"),
        (BAD + "solve()", ["-I"], "without -I"),
    ],
)
def test_no_solve_is_explained(project, script, flags, said):
    done = project.write(script).infeas("run", "--json", "--", sys.executable, *flags, "model.py")
    assert (done.returncode, done.stdout) == (2, "") and said in done.stderr


def test_the_script_goes_on_if_recording_fails(project):
    project.write(BAD + "import _infeas.libraries.pulp as hook; hook.Model = None; print('status', solve().status)")
    done = project.infeas("run", "model.py")
    assert (done.returncode, done.stdout) == (2, "status -1\n") and "recording it failed: TypeError" in done.stderr
    project.write(BAD + "import _infeas.imports as recorder; recorder.folder = '/no/such'; print('status', solve().status)")
    done = project.infeas("run", "model.py")
    assert done.stdout == "status -1\n" and "could not be written: FileNotFoundError" in done.stderr


def test_old_solves_make_room_but_the_failed_one_stays(project):
    project.write(GOOD + "import _infeas.log as log; log.LARGEST_FILE = 1\n    for need in (1, 20, 2, 3, 4, 5): solve(need)")
    answer = project.answer()
    assert answer["status"] == "infeasible" and "3 early solves had to go" in answer["warnings"][0]


def test_memory_names_the_changed_line_although_lines_have_moved(project):
    first = project.write(GOOD + "solve()").infeas("run", "model.py")
    history = project.folder / "cache/infeas/history"
    assert str(history) in first.stderr and "--no-history" in first.stderr
    assert {stat.S_IMODE(path.stat().st_mode) for path in (history, *history.iterdir())} == {0o700, 0o600}
    project.write("\n    # one line more" + BAD + "solve()")
    for _ in range(2):  # a failing run leaves the memory as it is
        answer = project.answer()
        assert [(c["line"], c["was"], c["now"]) for c in answer["source_changes"]] == [
            (1, "", "# one line more"),
            (3, "LIMIT = 9", "LIMIT = 3"),
        ]
        assert [edit["name"] for edit in answer["causes"][0]["edits"]] == ["line7[]"]
        assert "model.py:3  LIMIT = 9 → LIMIT = 3" in answer["report"]
    assert "earlier_status" not in project.answer("--no-history", "model.py")
    assert project.infeas("run", "--clear-history").returncode == 0
    project.write(GOOD + "solve()").answer("--no-history", "model.py")
    assert not history.exists()


def test_memory_blames_the_data_or_another_module(project):
    project.write(GOOD + "import settings, sys; solve(settings.NEED + int(sys.argv[1]))").write("NEED = 1", "settings.py").answer(
        "model.py", "0"
    )
    answer = project.answer("model.py", "50")
    assert answer["source_changes"] == [] and "so its data" in " ".join(answer["report"].split())
    changes = project.write("NEED = 100", "settings.py").answer("--save=plan.capture", "model.py", "0")["source_changes"]
    assert [(c["file"], c["now"]) for c in changes] == [("settings.py", "NEED = 100")]
    assert "NEED = 100" not in (project.folder / "plan.capture").read_text()


def test_the_ampl_route_from_pyomo(project):
    pytest.importorskip("pyomo")
    project.write("""
        import pyomo.environ as pyo
        m = pyo.ConcreteModel()
        m.x = pyo.Var(bounds=(3, 9))
        m.disc = pyo.Constraint(expr=m.x**2 <= 4)
        solver = pyo.SolverFactory("infeas")
        result = solver.solve(m, tee=True, symbolic_solver_labels=True)
        print(solver.available(), result.solver.termination_condition, m.x.value, "|", result.solver.message)""")
    done = subprocess.run([sys.executable, "model.py"], cwd=project.folder, env=project.env, capture_output=True, text=True)
    assert done.stdout.endswith("True infeasible None | infeas finds the model infeasible.\n"), done.stdout + done.stderr
    assert done.stdout.count("Why ") == 1


def test_the_sample_script_has_its_unit_named(project):
    answer = project.write((PACKAGE.parent / "sample-models/bakery.py").read_text()).answer()
    assert answer["causes"][0]["likely"] and "multiplied by 60" in answer["causes"][0]["summary"]


def test_pip_installs_the_package_from_a_clone(project):
    shutil.copytree(PACKAGE, project.folder / "clone", ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info"))
    offline = ["--no-build-isolation", "--no-index", "--no-cache-dir", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *offline, "--target", "site", "./clone"], cwd=project.folder, check=True)
    assert (project.folder / "site/infeas/py.typed").exists()
    project.env["PYTHONPATH"] = str(project.folder / "site")
    # A script may use the package while it is recorded.
    project.write(BAD + "import infeas; print('clash', *infeas.explain(solve()))")
    done = project.infeas("run", "model.py")
    assert "clash x <= 3" in done.stdout and done.stdout.count("model.py:6  problem += x <= LIMIT") >= 2
