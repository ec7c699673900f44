import re

from support import EXAMPLES
from support.autopilot import Autopilot
from support.flown_rescue import ORIGIN

from tacitsar_ros.cli.main import main


def check(capsys, px4):
    with px4.running():
        status = main(
            ["preflight", str(EXAMPLES / "jacksboro.yaml"), "--connection", px4.connection]
        )
    assert px4.commands == px4.setpoint_times == []
    return status, capsys.readouterr().out


def test_the_values_that_it_asks_for_satisfy_it(capsys):
    status, text = check(capsys, Autopilot(ORIGIN))
    wanted = dict(re.findall(r"(\w+) is [\d.]+; set it to (\d+)", text))
    assert status == 1 and int(wanted["RTL_RETURN_ALT"]) > 60
    assert {"COM_LOW_BAT_ACT", "COM_OBL_RC_ACT", "GF_MAX_HOR_DIST"} < wanted.keys()
    assert [wanted[name] for name in ("MAV_1_FORWARD", "COM_RC_OVERRIDE", "EKF2_DRAG_CTRL")] == [
        "1",
        "3",
        "1",
    ]
    assert "BAT_AVRG_CURRENT is PX4's default" in text and "lost RC link starts Return" in text
    px4 = Autopilot(ORIGIN)
    px4.endurance_s, px4.parameters["BAT_AVRG_CURRENT"] = 800, 22.0
    px4.parameters |= {name: type(px4.parameters[name])(value) for name, value in wanted.items()}
    status, text = check(capsys, px4)
    assert status == 0, text


def test_it_finds_a_wrong_height_datum(capsys):
    assert "35 m above" in check(capsys, Autopilot((*ORIGIN[:2], ORIGIN[2] + 35)))[1]
