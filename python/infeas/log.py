"""Write solves to capture files. Each process has its own, and no write is buffered, so a crash loses nothing."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from typing import BinaryIO

from . import imports
from .model import Json, Model, Unsupported, described, encode
from .origin import is_own
from .statements import Site, source

# A file is closed at this size. Only the last two are kept, and that of the last failed solve.
LARGEST_FILE = 128 << 20
_LARGEST_SOURCE = 1 << 20


class Capture:
    """One capture file."""

    def __init__(self, path: str) -> None:
        self.path, self.size = path, 0
        self._sources: set[str] = set()
        self._file: BinaryIO = open(path, "xb", buffering=0)  # noqa: SIM115
        self.write({"infeas_capture": 1})

    def close(self) -> None:
        self._file.close()

    def __del__(self) -> None:
        with contextlib.suppress(AttributeError):  # it was never opened
            self.close()

    def write(self, record: Json, model: bytes = b"") -> None:
        rest = memoryview(b"%s\n%s" % (encode(record).encode(), model))
        self.size += len(rest)
        while rest:
            rest = rest[self._file.write(rest) :]

    def write_sources(self, files: Iterable[str]) -> None:
        for file in sorted(set(files) - self._sources):
            self._sources.add(file)
            if 0 < len(source(file)) <= _LARGEST_SOURCE:
                self.write({"source": {"file": file, "text": source(file)}})

    def write_solve(self, about: dict[str, Json], site: Site, read: Callable[[], Model]) -> None:
        """Write a solve with its model, or with the reason why there is none."""
        about = {**about, "time": time.time_ns(), "at": described(site)}
        try:
            model = read()
            text = model.line(site)
        except Unsupported as part:
            self.write({"solve": {**about, "refusal": f"{part} is not supported"}})
            return
        except Exception as error:
            self.write({"solve": {**about, "refusal": "recording it failed: " + _describe(error)}})
            return
        self.write_sources({site[0], *model.files()})
        self.write(
            {"solve": {**about, "name": model.name, "rows": len(model.rows), "columns": len(model.columns), "size": len(text)}}, text
        )


class _Log:
    """The captures of this process."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self._captures: list[Capture] = []
        self._last_failed: Capture | None = None
        self._solves = 0
        # The user's modules are listed again only when more have been imported.
        self._modules_seen = 0
        self._script = ""

    def capture(self) -> Capture:
        if not self._captures or self._captures[-1].size > LARGEST_FILE:
            self._captures.append(Capture(os.path.join(imports.folder or "", f"{os.getpid()}-{time.time_ns()}.capture")))
            self._modules_seen = 0
            for old in self._captures[:-2]:
                if old is not self._last_failed:
                    self._captures.remove(old)
                    old.close()
                    os.remove(old.path)
        return self._captures[-1]

    def solve(self, about: dict[str, Json], site: Site, read: Callable[[], Model]) -> None:
        capture = self.capture()
        if self._modules_seen != len(sys.modules):
            self._modules_seen, self._script = len(sys.modules), _script()
            capture.write_sources(_own_files())
        self._solves += 1
        test = os.environ.get("PYTEST_CURRENT_TEST", "").rpartition(" ")[0]
        capture.write_solve({**about, "count": self._solves, "script": self._script, "test": test}, site, read)
        if not about["solved"]:
            self._last_failed = capture


def _own_files() -> Iterable[str]:
    for name, module in list(sys.modules.items()):
        # Asking a lazy module for an attribute would load it.
        with contextlib.suppress(AttributeError):
            file = object.__getattribute__(module, "__dict__").get("__file__")
            if isinstance(file, str) and "site-packages" not in file and file.endswith(".py") and is_own(file, name):
                yield os.path.abspath(file)


def _script() -> str:
    """Return what tells this program from others. A launcher such as pytest serves many, so the folder counts too."""
    main = str(getattr(sys.modules.get("__main__"), "__file__", "<command>"))
    return os.path.abspath(main) if is_own(main, "") else os.getcwd() + " " + main


def _describe(error: BaseException) -> str:
    where = "".join(f" ({os.path.basename(frame.filename)}:{frame.lineno})" for frame in traceback.extract_tb(error.__traceback__)[-1:])
    return f"{type(error).__name__}: {str(error)[:300]}".removesuffix(": ") + where


_log = _Log()
_troubles: set[str] = set()


def _start_afresh() -> None:
    global _log
    _log = _Log()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)


def solve(about: dict[str, Json], site: Site, read: Callable[[], Model]) -> None:
    try:
        with _log.lock:
            _log.solve(about, site, read)
    except OSError as error:
        # The file may end in half a record, so nothing more goes into it.
        _start_afresh()
        trouble("a solve could not be written", error)


def trouble(what: str, error: BaseException) -> None:
    """Report a failure of the recorder, once for each kind."""
    if what not in _troubles:
        _troubles.add(what)
        if imports.folder is None or not _note({"trouble": f"{what}: {_describe(error)}"}):
            print(f"infeas: {what}: {_describe(error)}", file=sys.stderr)


def ending(unhooked: list[str], crash: BaseException | None) -> None:
    _note({"ending": {"unhooked": unhooked, "crash": "" if crash is None else _describe(crash)}})


def _note(record: Json) -> bool:
    with contextlib.suppress(OSError), _log.lock:
        _log.capture().write(record)
        return True
    return False
