"""The reference material that may lie beside the checkout."""

import importlib
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def shared(relative):
    """The path of a reference file; skips the test when it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is absent")
    return path


def bench(name="airtest"):
    """One of the independent benchmark scripts, as a module."""
    folder = str(shared(f"bench/{name}.py").parent)
    if folder not in sys.path:
        sys.path.append(folder)
    sys.dont_write_bytecode = True
    return importlib.import_module(name)
