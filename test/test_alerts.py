from tacitsar_ros.alerts.table import PARTS, TABLE


def test_no_key_names_two_alerts():
    assert len(TABLE) == sum(map(len, PARTS))
