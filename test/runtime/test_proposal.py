from support.leading import HER, UAV, scenario

from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.runtime.assessment import assess
from tacitsar_ros.runtime.proposal import Proposer


def test_the_briefing_is_renewed_as_the_battery_drains_and_counts_on_a_full_one_next():
    idle = StateMachine(Briefing(scenario(), MissionSettings(auto_start=False)))
    proposer = Proposer()

    def flights_at(time):
        tick = Tick(time, (*UAV, 30), (Sighting(time, *HER),), flight_time=1500 - time, home=UAV)
        idle.step(tick)
        trial = proposer.news(idle, tick, lambda: False)
        return trial and assess(trial, trial.decision).flights

    assert [flights_at(time) for time in (0, 30, 90, 1200)] == [1, None, 1, 2]
