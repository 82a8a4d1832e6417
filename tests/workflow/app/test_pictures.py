"""The drawing and the pattern show what was solved."""

import re
from base64 import b64decode
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

import gearstiff
from gearstiff.workflow.app import answers, charts
from gearstiff.workflow.app.mesh_view import loaded_teeth
from gearstiff.workflow.pair.pattern import pattern_beside
from support import case, ring_case

NUMBER = r"-?\d+\.?\d*"
CRACKED = case(pinion={"faults": [{"tooth": 2, "crack": {"depth_mm": 1}}]})


def on_the_screen(path, transform):
    x, y, degrees = map(float, re.findall(NUMBER, transform))
    points = np.reshape(list(map(float, re.findall(NUMBER, path))), (-1, 2)) @ [1, 1j]
    between = np.linspace(points[:-1], points[1:], 40).ravel()
    return complex(x, y) + between * np.exp(1j * np.radians(degrees))


@pytest.mark.parametrize("data", [case(gear={"teeth": 47}), ring_case(), CRACKED])
def test_the_marked_teeth_touch_where_their_share_is_written(data):
    answer = answers.solve(data)
    for row in range(3, len(answer.result.position), 1 + len(answer.result.position) // 7):
        marks = loaded_teeth(answer, row, answer.scene.close)[0]
        teeth = re.findall(r'class="loaded" d="(.*?)" transform="(.*?)"', marks)
        labels = re.findall(rf'<text x="({NUMBER})".*?>(\d+) %', marks)
        assert len(teeth) == 2 * len(labels) > 0
        assert sum(int(share) for _, share in labels) == pytest.approx(100, abs=1)
        for number, (x, _) in enumerate(labels):
            if answer.scene.path[0] < float(x) < answer.scene.path[1]:
                for tooth in teeth[2 * number : 2 * number + 2]:
                    assert abs(on_the_screen(*tooth) - float(x)).min() < 0.01
        # Each marked tooth is one of its gear's own.
        for wheel, tooth in zip(answer.scene.wheels, teeth, strict=False):
            transform = wheel.transform(answer.result.position[row])
            outline = on_the_screen(wheel.outline.partition("Z")[0], transform)
            assert abs(on_the_screen(*tooth)[::200, None] - outline).min(1).max() < 0.02


@pytest.mark.parametrize("data", [case(), CRACKED])
def test_the_pattern_is_that_of_the_public_call(data):
    checked = gearstiff.load_case(data)
    shown = pattern_beside(checked, gearstiff.curve(checked))
    assert shown.gear.pressure_MPa == pytest.approx(
        gearstiff.contact_pattern(data).gear.pressure_MPa
    )


def test_the_picture_is_darkest_where_the_pressure_peaks():
    # The gap grows towards +z, so the load gathers at -z, which is on the left.
    image = answers.solve(case(lead_mismatch_um=200)).patterns["pinion"]
    levels = np.array(Image.open(BytesIO(b64decode(image.address.partition(",")[2]))))
    assert levels[:, :20].max() > 250 and not levels[:, -20:].any() and not levels[-10:].any()
    height = (image.tip_diameter_mm - image.peak[1]) / (
        image.tip_diameter_mm - image.root_diameter_mm
    )
    assert levels[:, 0].argmax() / len(levels) == pytest.approx(height, abs=0.03)
    assert image.peak[0] < 0


def test_a_long_line_keeps_its_spikes():
    y = np.zeros(200_000)
    y[[77_777, 123_457]] = 5, -3
    points = np.array(charts.thinned(np.arange(len(y)) / 100, y))
    assert len(points) <= charts.MOST_POINTS and (np.diff(points[:, 0]) >= 0).all()
    assert (points[:, 1].min(), points[:, 1].max()) == (-3, 5)
