"""Keeps PROJ from reaching for the network while a file is read."""

from pyproj import network


def keep_offline() -> None:
    """PROJ may be set to download its grids. This holds for the calling thread."""
    if network.is_network_enabled():  # type: ignore[attr-defined]
        network.set_network_enabled(False)  # type: ignore[attr-defined]
