import math

import numpy as np
import pytest

from tacitsar_ros.mission.inputs import Sighting


@pytest.fixture
def rescue(field):
    rescue = field()
    rescue.walk("east")
    rescue.run(100)
    return rescue


def test_a_wild_or_disordered_sighting_changes_nothing(rescue):
    for sighting, fault in [
        (Sighting(rescue.time, 300, 1400), "farther off"),
        (Sighting(rescue.time - 10, 1100, 650), "out of order"),
    ]:
        her = rescue.now.her
        assert rescue.step(sightings=(sighting,)) is None
        assert rescue.now.her == her and fault in str(rescue.now.faults[-1])
    rescue.run(10)
    assert rescue.now.faults == []


def test_a_late_sighting_is_not_used_and_stale_ones_put_her_out_of_sight(rescue):
    rescue.run(60, seen=False)
    rescue.step(sightings=(Sighting(rescue.time - 40, 1130, 610),))
    assert not rescue.now.in_sight and "too late" in str(rescue.now.faults[-1])
    assert rescue.last.state == "meeting"


def test_a_jump_that_lasts_is_believed(rescue):
    rescue.her = rescue.her.standing((1100, 1100))
    rescue.run(6)
    assert rescue.now.her == (1100, 1100) and "jumped" in str(rescue.now.faults[-1])
    assert rescue.last.her == (1100, 1100) and rescue.last.plan


def test_a_clock_that_jumps_back_loses_neither_her_nor_the_time(rescue):
    rescue.step(clock=-90)
    assert "clock jumped back" in str(rescue.now.faults[0]) and rescue.now.time >= 100
    assert rescue.until("met", clock=-90).showing == 0


def test_a_paused_clock_decides_nothing(rescue):
    tick = rescue.tick(seen=False)
    assert not any(rescue.runner.step(tick) for _ in range(2000))


def test_a_new_map_moves_the_meeting_and_keeps_the_signal(rescue):
    cost = np.ones((80, 100))
    cost[24:, 62:68] = np.inf
    rescue.brief(terrain=rescue.ground(cost))
    moved = rescue.step()
    assert (moved.signal, moved.showing) == ("east", 0) and moved.rendezvous[1] < 520


def test_a_map_that_closes_her_route_brings_a_new_signal(rescue):
    cost = np.ones((80, 100))
    cost[:, 75] = np.inf
    rescue.brief(terrain=rescue.ground(cost))
    shown = rescue.until(lambda: rescue.last.showing == 1)
    assert shown.signal != "east" and math.dist(rescue.now.uav, rescue.now.her) <= 100


def test_a_failed_plan_keeps_the_last_goal_and_is_tried_again(rescue):
    cost, last = np.ones((80, 100)), rescue.last
    cost[:, [52, 70]] = cost[60] = np.inf
    rescue.brief(terrain=rescue.ground(cost))
    rescue.run(30)
    assert rescue.last is last and "No landmark is usable" in rescue.runner.mission.error
    rescue.brief(terrain=rescue.ground())
    assert rescue.step().signal == "east" and not rescue.runner.mission.error
