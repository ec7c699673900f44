import random

import pytest
from pyproj import Geod, Proj

from tacitsar_ros import InvalidInput
from tacitsar_ros.settings.coordinates import grid_reference, to_place

SYDNEY = -33.8575, 151.215


@pytest.mark.parametrize(
    "text",
    [
        "-33.8575, 151.215",
        "-33.8575,151.215",
        "−33,8575; 151,215",
        "-33,8575 151,215",
        "-33,8575, 151,215",
        "(-33.8575 151.215)",
        "geo:-33.8575,151.215",
        "Lat: -33.8575, Lon: 151.215",
        "lon 151.215 lat -33.8575",
        "33.8575° S, 151.215° E",
        "151.215E 33.8575S",
        "33°51'27\"S 151°12'54\"E",
        "33°51′27″S151°12′54″E",
        "33 deg 51' 27.00\" S, 151 deg 12' 54.00\" E",
        "33d 51' 27'' South 151d 12' 54'' East",
        "S33 51.450 E151 12.900",
        "33-51.45S 151-12.9E",
        "-33 51 27 151 12 54",
        "335127S1511254E",
        "3351.45,S,15112.9,E",
    ],
)
def test_spellings_of_one_place(text):
    assert to_place(text, "at") == pytest.approx(SYDNEY, abs=1e-9)


def test_grid_references_agree_with_the_projection_everywhere():
    for draw in map(random.Random, range(200)):
        lat, lon = draw.uniform(-79, 55), draw.uniform(-180, 180)
        zone, band = int((lon + 180) / 6) + 1, "CDEFGHJKLMNPQRSTUVWX"[int((lat + 80) / 8)]
        east, north = Proj(proj="utm", zone=zone, south=lat < 0, datum="WGS84")(lon, lat)
        spoken = grid_reference(lat, lon)
        assert abs(int(spoken.split()[2]) - east % 1e5) < 1.1 and spoken[2] == band
        utm = f"{zone}{band} {east:.0f}mE {north:.0f}mN"
        for text in (utm, spoken, spoken.replace(" ", "").lower()):
            found = to_place(text, "at")
            assert Geod(ellps="WGS84").inv(lon, lat, found.lon, found.lat)[2] < 1.6, text


def test_a_short_reference_is_the_middle_of_its_square():
    assert grid_reference(*to_place("18S UJ 234 064", "at")) == "18S UJ 23450 06450"
    assert to_place("56S 334873 6252266", "at").lat < 0 < to_place("18S 323400 4306400", "at").lat


@pytest.mark.parametrize(
    "text",
    [
        "36.5",
        "36,5,84",
        "36 84 2",
        "36N 84N",
        "12T VM 665 0797",
        "12T VI 66580 07979",
        "12C 465859 4607683",
        "61T 465859 4607683",
        "hut",
    ],
)
def test_what_is_no_place_is_refused(text):
    with pytest.raises(InvalidInput, match=r"^at"):
        to_place(text, "at")
