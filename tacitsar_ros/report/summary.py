"""A plan as plain words, and as JSON."""

from typing import Any

from tacitsar_ros.core.game.plan import Plan
from tacitsar_ros.core.terrain.base import Place
from tacitsar_ros.settings.coordinates import grid_reference


def duration(seconds: float) -> str:
    """
    >>> duration(42.04), duration(1500)
    ('42 s', '25 min')
    """
    return f"{round(seconds, 6):.3g} s" if seconds < 180 else f"{round(seconds / 60, 1):g} min"


def chance(share: float) -> str:
    """A percentage, never rounded up."""
    return f"{int(share * 1000 + 1e-9) / 10:g}%"


def assurance(guaranteed: bool, probability: float, bound: float) -> str:
    if guaranteed:
        return "Guaranteed, if she follows the signal and the model holds."
    return f"The chance of meeting is {chance(probability)}; the lower bound is {chance(bound)}."


def verdict(plan: Plan) -> str:
    if plan.doubts:
        return "Not guaranteed."
    return assurance(plan.guaranteed, plan.meet_probability, plan.meet_probability_bound)


def _first(plan: Plan) -> list[str]:
    if plan.approach is None:
        return []
    (x, y), seconds = plan.approach.path[-1], plan.approach.seconds
    return [
        f"First fly into her sight, to ({x:.0f}, {y:.0f}), which takes about {duration(seconds)}. "
        "The times below run from the signal there."
    ]


def _for_the_radio(plan: Plan) -> list[str]:
    places = {"the meeting": plan.rendezvous, f"'{plan.signal}'": plan.landmark}
    known = [(name, at.lat, at.lon) for name, at in places.items()]
    said = [
        f"{name} is at {grid_reference(lat, lon)}"
        for name, lat, lon in known[: 2 - plan.at_landmark]
        if lat is not None and lon is not None
    ]
    return [f"In USNG/MGRS, {', and '.join(said)}."] if said else []


def words(plan: Plan) -> str:
    """Describe a plan and the options that lost to it."""
    where = "at the landmark" if plan.at_landmark else "on her way"
    lines = [
        *_first(plan),
        f"Signal '{plan.signal}' and meet her {where}, at {plan.rendezvous}.",
        *_for_the_radio(plan),
        f"The UAV is there within {duration(plan.uav_arrival)}; she takes "
        f"{duration(plan.rescuee_earliest)} to {duration(plan.rescuee_latest)}.",
        " ".join([verdict(plan), *plan.doubts]),
    ]
    if plan.methods:
        methods = ", ".join(f"{walker} ({method})" for walker, method in plan.methods.items())
        lines.append(f"Chosen on {plan.samples} drawn terrains, with the routes of: {methods}.")
    for option in sorted(plan.options.values(), key=lambda option: option.cost):
        where = "at the landmark" if option.at_landmark else f"at {option.rendezvous}"
        lines.append(f"  {option.signal}: cost {option.cost:.6g}, {where}")
    for name, candidates in (plan.candidates or {}).items():
        lines.append(f"Candidates for '{name}':")
        lines += [f"  {each.place}: index {each.index:.3g}" for each in candidates]
    return "\n".join(lines)


def place_record(place: Place) -> dict[str, Any]:
    if place.node is not None:
        return {"node": place.node}
    degrees = {} if place.lat is None else {"lat": place.lat, "lon": place.lon}
    return {"x": place.x, "y": place.y, **degrees}


def _grid_record(place: Place) -> dict[str, str]:
    if place.lat is None or place.lon is None:
        return {}
    return {"rendezvous_mgrs": grid_reference(place.lat, place.lon)}


def record(plan: Plan, seconds: float) -> dict[str, Any]:
    """The object that `tacitsar plan --json` prints."""
    found = {
        "signal": plan.signal,
        "rendezvous": place_record(plan.rendezvous),
        "at_landmark": plan.at_landmark,
        "cost": plan.cost,
        "guaranteed": plan.guaranteed,
        "meet_probability": plan.meet_probability,
        "meet_probability_bound": plan.meet_probability_bound,
        "uav_arrival": plan.uav_arrival,
        "rescuee_earliest": plan.rescuee_earliest,
        "rescuee_latest": plan.rescuee_latest,
        "samples": plan.samples,
        "methods": dict(plan.methods),
        "options": {
            name: {
                "rendezvous": place_record(option.rendezvous),
                "at_landmark": option.at_landmark,
                "cost": option.cost,
            }
            for name, option in plan.options.items()
        },
        **_grid_record(plan.rendezvous),
        "doubts": list(plan.doubts),
        "warnings": list(plan.warnings),
        "seconds": seconds,
    }
    if plan.approach:
        x, y = plan.approach.path[-1]
        found["approach"] = {"x": x, "y": y, "seconds": plan.approach.seconds}
    if plan.candidates is not None:
        found["candidates"] = {
            name: [place_record(each.place) | {"index": each.index} for each in candidates]
            for name, candidates in plan.candidates.items()
        }
    return found
