"""Where she is led, and where she is not."""

import numpy as np
import pytest
import rasterio
import yaml
from rasterio.transform import Affine
from support.leading import EAST, HER, NORTH, UAV, scenario

from tacitsar_ros import Mission
from tacitsar_ros.mission.inputs import Briefing
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.sim.trial import Conditions, Trial

BANK = -0.8 * np.clip(EAST - 200, 0, 40)  # 39°, right across her way
RAMP = -0.2 * np.clip(EAST - 140, 0, 160)  # the same descent, gently


def first(case, **settings):
    given = {f"mission.{key}": value for key, value in settings.items()}
    return Mission(case, {"mission.mode": "guide"} | given).step(0, (145, 250, 30), HER)


def test_steep_ground_needs_the_operators_leave():
    answer = first(scenario(elevation=BANK))
    assert (answer.state, answer.signal.kind, answer.ground_team) == ("stranded", "stay", HER)
    assert first(scenario(elevation=BANK), allow_steep=True).signal.kind == "follow"


def test_someone_who_walks_off_from_stay_is_shown_it_anew():
    mission = Mission(scenario(elevation=BANK))
    answers = [mission.step(time, (145, 250, 30), (100, 250 + time)) for time in range(30)]
    assert {each.signal.kind for each in answers} == {"stay"}
    assert answers[-1].signal.showing > answers[0].signal.showing
    assert answers[-1].ground_team[1] > 262


def test_no_leave_takes_her_over_a_cliff():
    answer = first(scenario(elevation=-20.0 * (EAST > 200)), allow_steep=True)
    assert (answer.state, answer.signal.kind) == ("stranded", "stay")


@pytest.mark.parametrize("knows", [None, ["hut"]])
def test_nor_is_she_sent_across_it_alone(knows):
    case = scenario(landmarks={"hut": (650, 250)}, knows=knows, elevation=-BANK)
    assert first(case, landmark="hut").signal.kind == "stay"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("allow_steep", [False, True])
def test_she_is_led_the_long_way_round_even_with_that_leave(seed, allow_steep):
    blend = np.clip((NORTH - 330) / 60, 0, 1)
    case = scenario(elevation=(1 - blend) * BANK + blend * RAMP)
    settings = MissionSettings(sensor_range=150, allow_steep=allow_steep)
    briefing = Briefing(case, settings, flown=True)
    conditions = Conditions(misread=0, walkers=["stranger"])
    outcome = Trial(briefing, conditions, seed, 0).play(StateMachine(briefing))
    assert outcome.met and outcome.led.steep_m < 5 and not outcome.led.first_brink


def test_someone_on_a_tower_stays_for_a_ground_team_in_any_mode(tmp_path):
    height = 500.0 + 40 * (np.hypot(EAST - HER[0], NORTH - HER[1]) < 30)
    pose = Affine(5, 0, 500_000, 0, -5, 5_200_500)
    with rasterio.open(
        tmp_path / "dem.tif", "w", "GTiff", 140, 100, 1, "EPSG:32632", pose, "float32"
    ) as raster:
        raster.write(height[::-1].astype("float32"), 1)
    document = {
        "terrain": {"elevation": "dem.tif", "level_is_water": False},
        "uav": {"at": list(UAV)},
        "rescuee": {"at": list(HER)},
        "landmarks": {"hut": [650, 250]},
    }
    (path := tmp_path / "scenario.yaml").write_text(yaml.safe_dump(document))
    answer = Mission(path).step(0, (*UAV, 570), HER)
    assert (answer.state, answer.signal.kind, answer.ground_team) == ("stranded", "stay", HER)
