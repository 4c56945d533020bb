"""Start the recorder in a Python that `infeas run` has launched, and then the sitecustomize that this file hides."""

import importlib
import os
import sys


def _start() -> None:
    folder = os.path.dirname(os.path.abspath(__file__))
    try:
        importlib.import_module("_infeas.imports").record(folder)
    except Exception as error:  # the script must run all the same
        sys.stderr.write("infeas: this Python cannot be recorded: " + repr(error) + "\n")
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != folder]
    own = sys.modules.pop("sitecustomize")
    try:
        importlib.import_module("sitecustomize")
    except ImportError as error:
        if error.name != "sitecustomize":
            raise
    finally:
        sys.modules.setdefault("sitecustomize", own)


_start()
