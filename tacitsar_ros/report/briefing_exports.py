"""What a briefing puts on a team's map or GPS unit."""

import math

import numpy as np

from tacitsar_ros.report import briefing
from tacitsar_ros.report.exports import Drawing, Item
from tacitsar_ros.runtime.assessment import Assessment


def drawing_of(found: Assessment) -> Drawing:
    headline = briefing.headline(found)
    items = [
        Item(role, name, at, {"verdict": found.verdict.value}, headline)
        if role in ("rescuee", "rendezvous")
        else Item(role, name, at)
        for role, name, at in briefing.places(found)
    ]
    items += [
        Item("landmark", name, at, {"signalled": name == found.landmark})
        for name, at in found.landmarks.items()
    ]
    for role, name, route in (
        ("rescuee_route", "her route", found.route),
        ("ground_team_route", "ground team's route", found.ground_route),
    ):
        if route is None:
            continue
        corners = route.profile.corners
        track = corners if len(corners) > 1 else corners[[0, 0]]
        more = {"length_m": round(route.profile.length_m)}
        items.append(Item(role, name, track, more, briefing.figures(route)))
        items += [
            Item(
                "hazard",
                f"{number} {each.hazard}",  # a GPS unit needs each name to be its own
                each.at,
                {"along_m": round(each.nearest_at_m), "distance_m": math.floor(each.distance_m)},
                briefing.passing(each),
            )
            for number, each in enumerate(route.passed, 1)
        ]
    flight = np.array(found.first_flight)
    if len(flight) > 1:
        items.append(Item("uav_route", "the UAV's first flight", flight))
    return Drawing(briefing.VERDICTS[found.verdict], items, flight)
