"""How kernels are compiled, and where the compiled code is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they run without Numba's reference counting, which would
# otherwise cost atomic operations at each use of an array that is held in a tuple.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy"}


def _cache_folder() -> str | None:
    """Find a writable folder outside the install, named after the kernels' source.

    Numba notices a change only in a kernel's own file, not in the helpers that it inlines.
    """
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        if b"search.jit import" in (text := source.read_bytes()) or source.stem in (
            "jit",
            "lanes",
            "arrays",
        ):
            digest.update(text)
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for base in (os.environ.get("NUMBA_CACHE_DIR"), os.path.join(home, "tacitsar")):
        if base:
            folder = os.path.join(base, digest.hexdigest()[:16])
            try:
                os.makedirs(folder, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return folder
    return None


_CACHE_FOLDER = _cache_folder()


def kernel(function: Function) -> Function:
    """Compile a hot loop that Python calls: cached on disk, and releasing the GIL."""
    others = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _CACHE_FOLDER or others
    try:
        return cast(Function, numba.njit(cache=bool(_CACHE_FOLDER), **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = others


def inline(function: Function) -> Function:
    """Compile a helper into the kernels that call it."""
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))
