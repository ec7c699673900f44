"""Plans which landmark a search-and-rescue UAV signals, and where it meets the person.

The names in `__all__` are the public Python API; every submodule is internal.
"""

from importlib import import_module
from pkgutil import extend_path
from typing import TYPE_CHECKING, Any

from tacitsar_ros._version import __version__ as __version__

# Run from a checkout, this folder would otherwise hide the generated tacitsar_ros.msg.
__path__ = extend_path(__path__, __name__)

if TYPE_CHECKING:
    from tacitsar_ros._api import *  # noqa: F403

__all__ = [  # noqa: F405
    "Cancelled",
    "Candidate",
    "Evaluation",
    "Graph",
    "Grid",
    "Guidance",
    "InvalidInput",
    "LandmarkUnreachable",
    "Mission",
    "Option",
    "OutsideMap",
    "Place",
    "Plan",
    "Planner",
    "Rescue",
    "Rescuee",
    "Scenario",
    "Settings",
    "Signal",
    "TacitsarError",
    "Uav",
    "evaluate",
    "load_scenario",
    "paper_candidates",
    "plan",
    "simulate",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that message types and `tacitsar --help` do not wait for Numba.
    if name in __all__:
        return getattr(import_module("tacitsar_ros._api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
