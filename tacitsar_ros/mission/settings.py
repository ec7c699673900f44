"""How a rescue goes on after the first signal."""

from dataclasses import dataclass
from typing import Any, ClassVar

from tacitsar_ros.settings.coordinates import to_place
from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.section import Section, setting
from tacitsar_ros.settings.values import Choice, Flag, Number, Text, shown, to_numbers
from tacitsar_ros.settings.yaml_text import parse

MODES = ("closed_loop", "one_signal", "landmark", "guide")
Table = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Confusion:
    """A mapping of mappings, or its text in YAML, as a ROS parameter must give it."""

    def read(self, value: Any, key: str) -> Table:
        table = (parse(value) if value.strip() else {}) if isinstance(value, str) else value
        if not isinstance(table, dict) or not all(isinstance(row, dict) for row in table.values()):
            raise InvalidInput(f"{key}: expected {self}, but got {shown(value)}.")
        found = {
            name.strip(): {
                other.strip(): Number(0, 1).read(chance, f"{key}.{name}.{other}")
                for other, chance in row.items()
            }
            for name, row in table.items()
        }
        for name, row in found.items():
            if sum(row.values()) > 1 + 1e-9:
                raise InvalidInput(f"{key}.{name}: the chances add up to more than 1.")
        return found

    def __str__(self) -> str:
        return "a table such as {west: {east: 0.2}}"


@dataclass(frozen=True)
class Position:
    """Degrees stay text, as only the terrain can place them."""

    def read(self, value: Any, key: str) -> tuple[float, ...] | str:
        if not isinstance(value, str):
            return tuple(to_numbers(value, key, 2, str(self)))
        return "{:.8f}, {:.8f}".format(*to_place(value, key))

    def __str__(self) -> str:
        return '[x, y], or a text such as "lat, lon"'


@dataclass(frozen=True, kw_only=True)
class MissionSettings(Section):
    prefix: ClassVar[str] = "mission."

    mode: str | None = setting(
        None,
        Choice(MODES),
        "Send her to a landmark and react to what she does; keep to one plan, as the paper does; "
        "wait at the best landmark; or lead her. auto: `guide` with no landmarks, else `closed_loop`.",
    )
    fallback: bool | None = setting(
        None, Flag(), "Search for her when she is overdue. auto: in `closed_loop` and `guide`."
    )
    auto_start: bool = setting(
        True, Flag(), "Begin when all inputs are in, and not only when `start` is called."
    )
    landmark: str = setting("", Text(), "The operator's choice of landmark to send her to.")
    meeting_place: tuple[float, ...] | str | None = setting(
        None,
        Position(),
        "The operator's choice of place to lead her to. Landmarks are then not used.",
    )
    allow_steep: bool = setting(
        False,
        Flag(),
        "Lead her over steep ground, if there is no other way. Otherwise she stays for a ground team.",
    )
    sensor_range: float = setting(
        0.0,
        Number(0, 1e5),
        "The UAV sees her only this near, so it stays with her. 0: sightings come wherever it is.",
        "m",
    )
    sight_range: float = setting(100.0, Number(1, 1e5), "She can read a signal from this far.", "m")
    signal_price: float = setting(
        60.0,
        Number(0, 1e5),
        "A new signal must save this, beyond the flight back and a fifth of the cost.",
        "s",
    )
    patience: float = setting(
        180.0,
        Number(1, 1e5),
        "If she stands or wanders this long, she is signalled again or, if led, taken to be hurt.",
        "s",
    )
    confusion: Table | None = setting(
        None, Confusion(), "For each signal, the chance that she takes it for each other one."
    )
    stay: bool = setting(
        False, Flag(), "Tell her to stay where the UAV can meet her. `guide` always may."
    )
    flight_time: float = setting(
        0.0, Number(0, 1e7), "What the UAV has left when the mission begins. 0: no limit.", "s"
    )
    after_meeting: str = setting(
        "hold",
        Choice(("hold", "deliver", "return")),
        "Stay until it is time to go home; release the load beside her first; or go at once.",
    )
    delivery_height: float = setting(
        8.0, Number(2, 200), "Above the ground, from which the load is released.", "m"
    )
    reserve: float = setting(
        60.0, Number(0, 1e5), "Flight time to have left when it has landed.", "s"
    )
    sighting_timeout: float = setting(
        20.0,
        Number(0.1, 1e5),
        "An older sighting is not used, and with no newer one she is out of sight.",
        "s",
    )
