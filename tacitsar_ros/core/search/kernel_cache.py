"""Where compiled kernels are kept.

Numba's own cache needs a writable folder even to be read, and is tied to the source's path and
date. It notices a change only in a kernel's own file, and not in the helpers that it inlines.
"""

import hashlib
import os
import shutil
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

from tacitsar_ros.core import compiling

_CORE = Path(__file__).resolve().parents[1]
_INSTALLED = _CORE / "search" / "__pycache__" / "kernels"
_SHARED = Path("/var/tmp")  # unlike /tmp, it outlasts a reboot


@cache
def _version() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {sys.version_info[:2]}".encode())
    for source in sorted(_CORE.rglob("*.py")):
        text = source.read_bytes()
        if source.stem in ("jit", "lanes", "arrays") or b"search.jit " + b"import" in text:
            digest.update(text)
    return digest.hexdigest()[:16]


def _private(folder: Path) -> list[Path]:
    """Kernels are code, so a folder among other users' counts only if it is this user's alone."""
    with suppress(OSError, AttributeError):
        folder.mkdir(0o700, exist_ok=True)
        if (own := folder.lstat()).st_uid == os.getuid() and own.st_mode & 0o77 == 0:
            return [folder]
    return []


def _writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


@cache
def folders() -> list[Path]:
    """Where to look. New kernels go in the last."""
    if named := os.environ.get("NUMBA_CACHE_DIR"):
        bases = [Path(named)]
    else:
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        bases = [_INSTALLED, Path(home, "tacitsar")]
    if not _writable(bases[-1] / _version()):
        bases += _private(_SHARED / f"tacitsar-{os.getuid() if os.name == 'posix' else ''}")
    return [base / _version() for base in bases]


def install() -> Path | None:
    """Copy the kernels beside the package, if it may be written to. Returns where they are."""
    installed, *others = folders()
    if installed.parent == _INSTALLED and _writable(installed):
        for stale in set(_INSTALLED.iterdir()) - {installed}:
            shutil.rmtree(stale, ignore_errors=True)
        for other in filter(Path.is_dir, others):
            shutil.copytree(other, installed, copy_function=shutil.copyfile, dirs_exist_ok=True)
    return next((each for each in folders() if any(each.glob("*.nbi"))), None)


@cache
def _cache_in(folder: Path) -> Any:
    class Locator(caching._CacheLocator):
        def __init__(self, function: Any, path: str) -> None:
            self._py_file, self._line = path, function.__code__.co_firstlineno

        def get_cache_path(self) -> str:
            return str(folder)

        def get_source_stamp(self) -> str:
            return _version()

        def get_disambiguator(self) -> str:
            return str(self._line)

        @classmethod
        def from_function(cls, function: Any, path: str) -> "Locator":
            return cls(function, path)

    class Results(caching.CompileResultCacheImpl):
        _locator_classes = (Locator,)

    class Cache(caching.FunctionCache):
        _impl_class = Results

    return Cache


class KernelCache(caching.NullCache):
    """One kernel's entries in all the folders."""

    def __init__(self, function: Any) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        for folder in folders():
            # A power cut may have left half a file. It is then compiled and written again.
            with suppress(Exception):
                own = _cache_in(folder)(self._function)
                # Unlike `load_overload`, this does not first import the whole compiler.
                if (found := own._load_overload(signature, context)) is not None:
                    return found
        compiling.report(self._function.__name__)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        own = _cache_in(folders()[-1])(self._function)
        with suppress(OSError):
            try:
                own.save_overload(signature, compiled)
            except Exception:
                own.flush()
                own.save_overload(signature, compiled)
