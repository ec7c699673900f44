"""The briefing in plain words, for a rescue leader in a hurry."""

import math

from tacitsar_ros.alerts.alert import Severity
from tacitsar_ros.mission.decision import Point
from tacitsar_ros.mission.guide.passing import BOTH, ON, Passing
from tacitsar_ros.mission.guide.profile import AS_STEEP_DEG
from tacitsar_ros.runtime.assessment import Action, Assessment, Route, Verdict
from tacitsar_ros.settings.coordinates import grid_reference

VERDICTS = {
    Verdict.GO: "GO",
    Verdict.CAUTION: "GO, WITH CAUTIONS",
    Verdict.DO_NOT_LEAD: "DO NOT LEAD",
}


def minutes(*seconds: float) -> str:
    """One time or a range, no finer than it is known.

    >>> minutes(20), minutes(200), minutes(110, 250)
    ('under 1 min', '3 min', '1 to 5 min')
    """
    if seconds[-1] < 60:
        return "under 1 min"
    if len(seconds) == 1:
        return f"{seconds[0] / 60:.0f} min"
    return f"{max(math.floor(seconds[0] / 60), 1)} to {math.ceil(seconds[1] / 60)} min"


def where(found: Assessment, at: Point) -> str:
    if earth := found.grid.georeference:
        return "{:.5f}, {:.5f}".format(*earth.to_lat_lon(*at))
    return "({:.0f}, {:.0f})".format(*at)


def places(found: Assessment) -> list[tuple[str, str, Point]]:
    """The role, name and position of each place that the crew must know."""
    named = [("rescuee", "she is here", found.her), ("uav", "launch", found.launch)]
    named += [("wait", f"wait {n}", each.at) for n, each in enumerate(found.waits, 1)]
    return named + ([("rendezvous", "meeting", found.meeting)] if found.meeting else [])


def first_move(found: Assessment) -> str:
    if found.action is Action.STAY:
        if found.first_flight:
            return "The UAV tells her to stay, and stays with her while it can."
        return "The UAV has no time to stay with her, and goes home."
    return {
        Action.LEAD: "The UAV flies to her and leads her to the meeting place.",
        Action.COME: "The UAV tells her to stay, and comes to her.",
        Action.SEND: f"The UAV sends her to '{found.landmark}', and meets her on the way or there.",
    }[found.action]


def figures(route: Route) -> str:
    climb = route.profile.climb_m
    return f"{route.profile.length_m:.0f} m" + (
        ", {:.0f} m up and {:.0f} m down".format(*climb) if climb else ""
    )


def flights(found: Assessment) -> str:
    return f"{found.flights} flight" + "s" * (found.flights > 1)


def route_summary(found: Assessment, route: Route) -> str:
    if found.route:
        goal = f" to '{found.landmark}'" * bool(found.landmark)
        return f"Her route{goal}: {figures(route)}."
    short = f" It ends {found.short_of_her_m:.0f} m short of her." * (found.short_of_her_m > 1)
    return f"The ground team's route, which may not be safe: {figures(route)}.{short}"


def walk_summary(found: Assessment) -> str:
    return f"Her walk to the meeting: {minutes(*found.times.walk)}, in {flights(found)}."


def passing(each: Passing) -> str:
    if each.side == ON:
        return (
            f"{each.hazard}, on it for {math.ceil(each.on_m)} m, first at {each.nearest_at_m:.0f} m"
        )
    side = "on both sides" if each.side == BOTH else f"to the {each.side}"
    return f"{each.hazard} {side}, {math.floor(each.distance_m)} m off at {each.nearest_at_m:.0f} m"


def headline(found: Assessment) -> str:
    """What a pilot's ground station has room for. The verdict comes first."""
    verdict = VERDICTS[found.verdict]
    if not found.meeting:
        return f"{verdict}. Ground team to {where(found, found.her)}. {found.findings[0].words}"
    if found.route:
        move = "Lead her" if found.action is Action.LEAD else "Send her"
        text = f"{move} {found.route.profile.length_m:.0f} m to {where(found, found.meeting)}"
        text += f": {minutes(*found.times.walk)}, {flights(found)}."
    else:
        text = f"She stays; the UAV comes to {where(found, found.meeting)}."
    return " ".join([f"{verdict}. {text}", *(each.words for each in found.findings)])


def _route_lines(found: Assessment, route: Route) -> list[str]:
    lines = ["", route_summary(found, route)]
    if steepest := route.profile.steepest:
        lines.append(
            f"  Steepest ground: {steepest.slope_deg:.0f}°, at {where(found, steepest.at)}; "
            f"within {AS_STEEP_DEG:.0f}° of that for {steepest.to_m - steepest.from_m:.0f} m, "
            f"from {steepest.from_m:.0f} m along."
        )
    spans = [f"{each.from_m:.0f}-{each.to_m:.0f} m" for each in route.passed]
    lines += [
        f"  {span:>{max(map(len, spans))}}  {passing(each)}"
        for span, each in zip(spans, route.passed, strict=True)
    ]
    return lines if spans else [*lines, "  The map shows no hazard near it."]


def _time_lines(found: Assessment) -> list[str]:
    times = found.times
    lines = ["", walk_summary(found)] if found.route else [""]
    lines.append(
        f"The UAV: {minutes(times.out)} to her, {minutes(times.home)} to get home and land."
    )
    if math.isfinite(times.flight_time):
        left = "no time" if times.for_her_walk <= 0 else minutes(times.for_her_walk)
        lines.append(
            f"The battery: {minutes(times.flight_time)}, which leaves {left} with her, "
            f"after a reserve of {times.reserve:.0f} s."
        )
    return lines + [
        f"  Flight {n} leaves her at wait {n}, {each.along_m:.0f} m along, "
        + f"on a slope of {each.slope_deg:.0f}°, " * math.isfinite(each.slope_deg)
        + f"for {minutes(each.alone_s)} and the battery change."
        for n, each in enumerate(found.waits, 1)
    ]


def words(found: Assessment) -> str:
    lines = [f"{VERDICTS[found.verdict]}. {first_move(found)}"]
    for each in found.findings:
        mark = "-" if each.code.row.severity is Severity.INFO else "!"
        lines.append(f"  {mark} {each.words}")
        lines += [f"    {each.code.row.advice}"] * bool(each.code.row.advice)
    lines.append("")
    named = places(found)
    if found.ground_route:
        named.append(("", "team starts", found.ground_route.profile.point(0)))
    for _, name, at in named:
        earth = found.grid.georeference
        radio = f"  (MGRS {grid_reference(*earth.to_lat_lon(*at))})" if earth else ""
        lines.append(f"{name.capitalize() + ':':<13}{where(found, at)}{radio}")
    if found.route:
        lines += _route_lines(found, found.route)
    if found.ground_route:
        lines += _route_lines(found, found.ground_route)
    elif found.action is Action.STAY:
        lines += [
            "",
            "The map has no route on foot to her. The team may need ropes or a helicopter.",
        ]
    return "\n".join(lines + _time_lines(found))
