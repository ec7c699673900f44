import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

ONE_KERNEL = """
import numpy as np
from tacitsar_ros.cli.compile import showing_progress
from tacitsar_ros.core.search import kernel_cache
from tacitsar_ros.core.terrain.grid import Grid
kernel_cache._SHARED = kernel_cache.Path("var_tmp").resolve()
with showing_progress():
    assert Grid(np.ones((2, 2))).walking.forward.moves.any()
"""


@pytest.fixture
def compiles(tmp_path):
    """Runs a copy of the package with some home, and tells whether it said that it compiled."""
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "tacitsar_ros", tmp_path / "tacitsar_ros", ignore=ignored)
    (tmp_path / "var_tmp").mkdir()

    def run(home, then=""):
        own = {"XDG_CACHE_HOME": str(home), "NUMBA_CACHE_DIR": "", "PYTHONDONTWRITEBYTECODE": "1"}
        words = [sys.executable, "-c", ONE_KERNEL + then]
        done = subprocess.run(
            words, cwd=tmp_path, env=os.environ | own, capture_output=True, check=True
        )
        return b"Compiling" in done.stderr

    return run


def test_kernels_are_compiled_once_and_again_only_if_their_files_are_damaged(tmp_path, compiles):
    before = set((tmp_path / "tacitsar_ros").rglob("*"))
    assert [compiles(tmp_path / "home") for _ in range(2)] == [True, False]
    for path in (tmp_path / "home").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert [compiles(tmp_path / "home") for _ in range(2)] == [True, False]
    assert set((tmp_path / "tacitsar_ros").rglob("*")) == before


def test_they_outlast_a_home_that_cannot_be_written_or_is_another(tmp_path, compiles):
    assert [compiles(os.devnull), compiles(os.devnull, "kernel_cache.install()")] == [True, False]
    shutil.rmtree(tmp_path / "var_tmp")
    assert not compiles(os.devnull) and not compiles(tmp_path / "new home")
