import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1]
sys.path.insert(0, str(PACKAGE))

import infeas  # noqa: E402, F401  It must come before the libraries' functions are imported.


@pytest.fixture(scope="session", autouse=True)
def binary(tmp_path_factory):
    """The program named by INFEAS, or else one built from this clone."""
    if "INFEAS" not in os.environ:
        os.environ["INFEAS"] = str(tmp_path_factory.mktemp("bin") / "infeas")
        subprocess.run(["go", "build", "-o", os.environ["INFEAS"], "."], cwd=PACKAGE.parent, check=True)
    return os.environ["INFEAS"]


class Project:
    """A folder with a script, and a cache of its own."""

    def __init__(self, folder, binary):
        self.folder, self.binary = folder, binary
        self.env = {**os.environ, "XDG_CACHE_HOME": str(folder / "cache")}
        self.env["PATH"] = os.pathsep.join([os.path.dirname(sys.executable), os.path.dirname(binary), os.environ["PATH"]])
        del self.env["PYTEST_CURRENT_TEST"]

    def write(self, text, name="model.py"):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(textwrap.dedent(text).lstrip("\n"))
        return self

    def infeas(self, *args, **options):
        return subprocess.run([self.binary, *args], cwd=self.folder, env=self.env, capture_output=True, text=True, timeout=120, **options)

    def answer(self, *args):
        done = self.infeas("run", "--json", *(args or ["model.py"]))
        assert done.stdout, done.stderr
        return json.loads(done.stdout)

    def clashing(self, *args):
        """The line of each row of the first conflict, by name."""
        return {m["name"]: m["source"]["line"] for m in self.answer(*args)["conflicts"][0]["members"] if m["kind"] == "row"}


@pytest.fixture
def project(tmp_path, binary):
    return Project(tmp_path, binary)
