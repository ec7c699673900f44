import math
from itertools import pairwise

import numpy as np
import pytest

from tacitsar_ros import Grid, InvalidInput, Mission, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.mission.inputs import ABORT, REPLAN, START, Briefing, Sighting
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.sim.trial import Conditions, Trial


def signals(rescue):
    return list({each.showing: each.signal for each in rescue.decisions}.values())


def test_a_follower_keeps_her_signal_and_the_goal_does_not_jitter(field):
    rescue = field(noise=5)
    rescue.walk("east")
    rescue.until("met")
    assert signals(rescue) == ["east"] and rescue.now.belief.heading["east"] > 0.95
    assert len({each.rendezvous for each in rescue.decisions}) <= 2
    assert rescue.her.at(rescue.time)[0] < 1400


def test_the_meeting_moves_earlier_as_the_uncertainty_shrinks(field):
    rescue = field(begun=False)
    first = rescue.step(sightings=(Sighting(0, 1010, 610, (6400, 0, 6400)),)).rendezvous
    rescue.walk("east")
    assert rescue.until("met").rendezvous[0] < first[0] - 100


def test_the_belief_learns_her_speed_and_tells_standing_from_wandering(field):
    rescue = field(noise=5, patience=1e4, clear_m=590)
    rescue.walk("east", 0.6)
    rescue.run(600)
    low, speed, high = rescue.now.belief.speed
    assert low < 0.6 * 1.125 < high and speed < 0.8  # she pays the middle of each cost's range
    rescue.walk(tuple(rescue.her.at(rescue.time) + 0.1))
    rescue.run(400)
    assert rescue.now.belief.standing > 0.95
    rescue.walk((1300, 100))
    rescue.run(400)
    assert rescue.now.belief.wandering > 0.8


def test_she_is_met_on_the_way_that_she_chose_if_that_is_better(field):
    rescue = field(noise=5)
    rescue.walk("west")
    met = rescue.until("met")
    assert signals(rescue) == ["east"] and met.expected == "west" and met.rendezvous[0] > 500


def test_a_new_signal_is_shown_only_from_within_her_sight(field):
    landmarks = {"east": (1610.0, 610.0), "far": (10.0, 1590.0)}
    rescue = field(landmarks=landmarks, clear_m=1e4)
    rescue.walk("far")
    rescue.until("returning")
    assert math.dist(rescue.now.uav, rescue.now.her) > 300 and rescue.last.showing == 0
    shown = rescue.until(lambda: rescue.last.showing == 1)
    assert shown.signal == "east" and math.dist(rescue.now.uav, rescue.now.her) <= 100
    rescue.walk("east")
    assert rescue.until("met").rendezvous == landmarks["east"]


def test_a_costly_signal_is_not_changed(field):
    landmarks = {"east": (1610.0, 610.0), "far": (10.0, 1590.0)}
    rescue = field(landmarks=landmarks, clear_m=1e4, signal_price=5000)
    rescue.walk("far")
    assert rescue.until("met").expected == "far" and signals(rescue) == ["east"]


def test_someone_who_stands_is_signalled_again_but_not_for_ever(field):
    rescue = field(noise=5)
    rescue.run(3000)
    assert signals(rescue) == ["east"] * 4


def test_the_signal_whose_misreading_costs_least_is_preferred(field):
    assert field(confusion={"east": {"west": 0.5}}).last.signal != "east"
    with pytest.raises(InvalidInput, match="'eastt' is no landmark; did you mean 'east'"):
        field(confusion={"eastt": {"west": 0.5}})


def test_the_fallback_goes_along_her_route_and_then_to_each_landmark_by_belief(field):
    others = {"west": {"east": 0.4}, "north": {"east": 0.4}}
    rescue = field(confusion={"east": {"north": 0.04, "west": 0.01}, **others})
    plan = rescue.last.plan
    rescue.walk("west")
    back = rescue.until("searching", seen=False)
    assert back.time > plan.rescuee_latest
    assert all(a[0] >= b[0] for a, b in pairwise(back.path[1:]))
    assert 10 < math.dist(back.path[-1], (1010, 610)) < 40, "near her last place, and not over it"
    rescue.until(lambda: math.dist(rescue.now.uav, rescue.her.at(rescue.time)) < 50, seen=False)
    assert [each.reason.split("'")[1] for each in rescue.decisions[2:]] == ["east", "north", "west"]
    assert math.dist(rescue.until("met").rendezvous, (210, 610)) <= 40, "the contact radius"


def test_stay_is_signalled_only_where_they_can_meet_and_only_if_it_is_allowed(field):
    assert field(clear_m=0).last.kind == "go" and field(stay=True).last.kind == "go"
    rescue = field(clear_m=0, stay=True)
    assert rescue.last.kind == "stay"
    assert rescue.until("met").time < 20


def test_if_she_does_not_stay_she_gets_a_landmark(field):
    rescue = field(clear_m=0, stay=True)
    rescue.uav = rescue.uav.standing((1010, 520))
    rescue.walk("north", 1.4)
    rescue.until(lambda: rescue.last.kind == "go")
    assert rescue.last.showing > rescue.decisions[0].showing


def test_with_too_little_flight_time_a_ground_team_gets_the_place(field):
    assert field(flight_time=900).last.state == "meeting"
    last = field(flight_time=300).last
    assert (last.state, last.signal, last.ground_team) == ("out_of_time", "east", (1610, 610))
    assert last.path[-1] == (1010, 570)


def test_it_is_home_before_the_flight_time_runs_out(field):
    rescue = field(flight_time=900, patience=1e4)
    rescue.until("out_of_time")
    rescue.until(lambda: rescue.now.uav == (1010, 570))
    assert 700 < rescue.time < 900 - 60


def test_a_report_of_the_flight_time_is_believed(field):
    rescue = field()
    rescue.run(60)
    assert rescue.step(flight_time=100.0).state == "out_of_time"


def test_a_short_sighted_uav_keeps_her_in_view(field):
    rescue = field(noise=5, sensor_range=150)
    rescue.walk("north")
    gaps = []
    rescue.until(
        lambda: gaps.append(math.dist(rescue.now.uav, rescue.now.her)) or rescue.last.state == "met"
    )
    assert max(gaps) < 150 and rescue.time < 330


def test_the_papers_mode_sends_one_signal_and_never_reacts(field):
    rescue = field(mode="one_signal")
    rescue.walk("west")
    rescue.run(3000)
    assert len(rescue.decisions) == 1


def test_start_abort_and_plan_again(field):
    rescue = field(auto_start=False)
    assert rescue.decisions == [] and rescue.step(command=START).signal == "east"
    assert rescue.step(command=REPLAN).plan and rescue.last.showing == 0
    aborted = rescue.step(command=ABORT)
    assert (aborted.state, aborted.kind, aborted.path) == ("aborted", "none", ())
    rescue.run(2000)
    assert rescue.last is aborted and rescue.step(command=START).showing == 1


def test_it_goes_for_the_best_chance_when_her_latest_arrival_would_not_fit(field):
    rescue = field(flight_time=500)
    first = rescue.last
    assert first.state == "meeting" and 0.5 < first.probability < 1 and not first.plan.guaranteed
    assert f"within the flight time is {int(100 * first.probability)}%" in first.reason
    rescue.walk("east")
    assert rescue.until("met").time < 500 - 60


def test_the_stated_chance_is_near_the_share_that_come_in_time(field):
    stated, met = field(flight_time=440).last.probability, 0
    for speed in np.linspace(0.8, 1.4, 13)[1::2]:
        rescue = field(flight_time=440)
        rescue.walk("east", speed / 1.125)  # at the middle of each cost's range
        rescue.until(lambda rescue=rescue: rescue.last.state in ("met", "out_of_time"))
        met += rescue.last.state == "met"
    assert 0.1 < stated <= met / 6 < 1


def open_ground(landmarks, **options):
    settings = Settings.for_rescue(600, 5, samples=16, contact_radius=40)
    grid = Grid(np.ones((120, 120)), uncertainty=0.25, resolution=5, **options)
    return Scenario(grid, Uav((130, 300)), Rescuee((100, 300)), landmarks, settings)


def test_a_waiting_uav_does_not_run_from_her():
    briefing = Briefing(open_ground({"hut": (470, 300)}), flown=True)
    mission, goals = StateMachine(briefing), []

    def step(tick):
        if decision := mission.step(tick):
            goals.append((decision.rendezvous, math.dist(tick.uav[:2], decision.rendezvous) < 2))
        return decision

    conditions = Conditions(misread=0, speed_error=0, noise=0.5, walkers=["vector"])
    assert Trial(briefing, conditions, 0, 0).play(mission, step).met
    waited_at = next(place for place, there in goals if there)
    assert goals[-1][0] == waited_at and waited_at[0] < 400


def test_a_uav_that_the_wind_holds_off_its_goal_still_meets_her(field):
    rescue = field()
    rescue.uav = rescue.uav.standing(np.add(rescue.last.rendezvous, (3, -4)))
    rescue.walk("east")
    rescue.until(lambda: rescue.last.state == "met" or rescue.time > 400)
    assert rescue.last.state == "met" and rescue.last.rendezvous[0] < 1400


@pytest.mark.parametrize("degrees", [45, 60, -60])
def test_a_poor_start_is_not_taken_for_a_misread_signal(degrees):
    landmarks = {"hut": (570, 300), "north": (300, 590), "south": (300, 10)}
    meet = np.tile(np.arange(120) > 100, (120, 1))
    table = {"north": {"hut": 0.9}, "south": {"hut": 0.9}, "hut": {"north": 0.08, "south": 0.08}}
    mission = Mission(open_ground(landmarks, meet=meet), {"mission.confusion": table})
    answer, turn = mission.step(0, (130, 300, 30), (100, 300)), np.exp(1j * math.radians(degrees))
    for time in range(1, 100):
        at = 100 + 300j + time * turn
        answer = mission.step(time, answer.path[-1], (at.real, at.imag))
        assert answer.signal.landmark == "hut" and "heading for" not in answer.reason
