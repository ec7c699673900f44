"""The briefing as JSON. docs/briefing.md lists the keys."""

import math
from typing import Any

from tacitsar_ros.mission.decision import Point
from tacitsar_ros.report import briefing
from tacitsar_ros.runtime.assessment import Assessment, Route
from tacitsar_ros.settings.coordinates import grid_reference


def _place(found: Assessment, at: Point) -> dict[str, float | str]:
    place: dict[str, float | str] = {"x": round(at[0], 2), "y": round(at[1], 2)}
    if earth := found.grid.georeference:
        lat, lon = map(float, earth.to_lat_lon(*at))
        place |= {"lat": round(lat, 7), "lon": round(lon, 7), "mgrs": grid_reference(lat, lon)}
    return place


def _rounded(**figures: float) -> dict[str, float | None]:
    return {key: round(each, 1) if math.isfinite(each) else None for key, each in figures.items()}


def _route(found: Assessment, route: Route) -> dict[str, Any]:
    profile, steepest = route.profile, route.profile.steepest
    ascent, descent = profile.climb_m or (math.nan, math.nan)
    return {
        **_rounded(length_m=profile.length_m, ascent_m=ascent, descent_m=descent),
        "steepest": steepest
        and {
            **_rounded(from_m=steepest.from_m, to_m=steepest.to_m, slope_deg=steepest.slope_deg),
            "at": _place(found, steepest.at),
        },
        "hazards": [
            {
                "hazard": each.hazard,
                "side": each.side,
                **_rounded(
                    from_m=each.from_m,
                    to_m=each.to_m,
                    nearest_at_m=each.nearest_at_m,
                    distance_m=each.distance_m,
                    on_m=each.on_m,
                ),
                "at": _place(found, each.at),
            }
            for each in route.passed
        ],
        "points": [_place(found, (x, y)) for x, y in profile.corners.tolist()],
    }


def record(found: Assessment) -> dict[str, Any]:
    """None of its keys is one of a plan's, so that one object can hold both."""
    times, route = found.times, found.route
    return {
        "verdict": found.verdict.value,
        "reasons": [
            {
                "code": each.code.key,
                "severity": each.code.row.severity.name.lower(),
                "words": each.words,
                "advice": each.code.row.advice,
            }
            for each in found.findings
        ],
        "action": found.action.value,
        "sent_to": found.landmark or None,
        "rescuee": _place(found, found.her),
        "launch": _place(found, found.launch),
        "meeting_place": found.meeting and _place(found, found.meeting),
        "route": route and _route(found, route),
        "ground_team_route": found.ground_route and _route(found, found.ground_route),
        **_rounded(ground_team_short_m=found.short_of_her_m),
        "time": _rounded(
            walk_low_s=times.walk[0],
            walk_high_s=times.walk[1],
            flight_out_s=times.out,
            flight_home_s=times.home,
            flight_time_s=times.flight_time,
            reserve_s=times.reserve,
            with_her_s=times.for_her_walk,
        ),
        "flights": found.flights,
        "waiting_places": [
            _place(found, each.at)
            | _rounded(along_m=each.along_m, slope_deg=each.slope_deg, alone_s=each.alone_s)
            for each in found.waits
        ],
        "text": briefing.words(found),
    }
