import os
import pickle
import pydoc
import random
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import shapespline as ss

STEP = [(0, 0), (4, 0.05), (5, 0.3), (6.4, 2.9), (12, 3.1)]


def circle(count, radius=10.0):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def refused(code, words, call, *arguments, **options):
    with pytest.raises(ss.Error, match=words) as caught:
        call(*arguments, **options)
    assert caught.value.code.name == code
    return caught.value


@pytest.mark.parametrize("method", ["tension", "l1", "g1", "cardinal", "vd", "nu"])
@pytest.mark.parametrize("closed", [False, True])
def test_scipy_evaluates_the_same_curve(method, closed):
    curve = ss.interpolate(STEP, method=method, closed=closed, corners=[2] if closed else None)
    assert curve.poles.shape[1] == 2 and curve.periodic == closed and len(curve.knots) == len(curve.multiplicities)
    assert np.allclose(curve(curve.parameters), STEP, atol=1e-12)
    t = np.linspace(curve.knots[0], curve.knots[-1], 101)[1:-1] + 1e-3
    for order in (0, 1, 2):
        assert np.allclose(curve.to_scipy()(t, order), curve(t, order), atol=1e-9)


def test_a_loop_without_tension_is_scipys_periodic_spline():
    points = circle(9) * (2, 1)
    curve = ss.interpolate(points, closed=True)
    theirs = CubicSpline(np.append(curve.parameters, curve.knots[-1]), np.vstack([points, points[0]]), bc_type="periodic")
    t = np.linspace(-50, 150, 77)
    assert not curve.tightened_spans and np.allclose(curve(t), theirs(t), atol=1e-10)


def test_points_come_in_any_layout():
    points = np.array([(x, y, x * y) for x, y in STEP])
    poles = ss.interpolate(points).poles
    for same in (np.asfortranarray(points), np.repeat(points, 2, axis=0)[::2], points.tolist(), map(tuple, points),
                 points.astype(">f8")):
        assert np.array_equal(ss.interpolate(same).poles, poles)
    assert ss.interpolate(np.array([[0, 0], [1, 2], [3, 3]])).degree == 3


def test_options_reach_the_library():
    curve = ss.interpolate(STEP, monotone="y", tangents={0: (1, 0), -1: np.array([1, 0])}, corners=np.array([2]))
    assert np.all(np.diff(curve(np.linspace(0, curve.knots[-1], 500))[:, 1]) > -1e-9)
    assert curve.corners == [2] and abs(curve(curve.knots[-1], 1)[1]) < 1e-12
    assert ss.interpolate(STEP, tangents={0: (1, 0, 1)}).poles.shape[1] == 3
    assert ss.interpolate(STEP, method="l1", continuity=3).degree == 7
    assert ss.interpolate(STEP, method="vd", degrees=5).degrees == [5] * 4
    assert ss.interpolate(STEP, method="cardinal", alpha=0.5, before=(-1, 0)).alpha == 0.5
    assert list(ss.interpolate(STEP, parametrisation="uniform").parameters) == [0, 1, 2, 3, 4]
    assert list(ss.interpolate(STEP, parameters=np.arange(5.0) ** 2).parameters) == [0, 1, 4, 9, 16]
    assert [c.degree for c in ss.interpolate_all([STEP, circle(5)], method="l1", continuity=2)] == [5, 5]


def test_errors_have_the_code_and_the_index():
    error = refused("NOT_FINITE", "point 1 ", ss.interpolate, [(0, 0), (np.nan, 1), (2, 2)])
    assert error.index == 1 and "point 2 " in error.message_from_one
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.code, copy.index, str(copy)) == (error.code, 1, str(error))
    refused("TOO_FEW_POINTS", "at least 2", ss.interpolate, [])
    refused("INVALID_GEOMETRY", "two numbers", ss.interpolate, [(0, 0), (1, 1, 1)])
    refused("INVALID_GEOMETRY", "shape is", ss.interpolate, np.zeros((4, 5)))
    refused("UNSUPPORTED_OPTION", "alpha is not an option of the method tension", ss.interpolate, STEP, alpha=1)
    refused("INVALID_OPTION", "method is", ss.interpolate, STEP, method="akima")
    refused("INVALID_OPTION", "index -9", ss.interpolate, STEP, corners=[-9])
    refused("INVALID_PARAMETERS", "outside", ss.interpolate(STEP), -1)
    refused("FILE", "missing.step", ss.Shape, "missing.step")
    with pytest.raises(TypeError, match="corners takes indices"):
        ss.interpolate(STEP, corners=[1.5])


def test_the_codes_are_those_of_the_header():
    header = (Path(__file__).resolve().parents[2] / "core/include/shapespline/error.hpp").read_text()
    names = re.findall(r"^  (\w+),? +///<", header, re.MULTILINE)
    assert [name.upper() for name in names] == [code.name.replace("_", "") for code in ss.ErrorCode]


def test_fit_and_the_advice_that_leads_to_it():
    points = np.round(circle(360, 40), 2)
    assert ss.check_rounding(points, closed=True).matters
    fit = ss.fit(points, closed=True, exact_points=[0])
    assert fit.within_source == "rounding" and fit.keeps_promise and fit.inflections == [] and len(fit.poles) < 30
    assert np.isclose(np.linalg.norm(fit(fit.parameters) - points, axis=1).max(), fit.distance)
    assert np.allclose(fit(0), points[0], atol=1e-9)


def test_the_other_features_in_space():
    points = circle(8)
    hermite = ss.interpolate_hermite(points, points[:, ::-1] * (-1, 1), -points / 100, closed=True)
    assert np.allclose(np.linalg.norm(hermite(np.linspace(0, hermite.knots[-1], 99)), axis=1), 10, atol=0.01)
    assert ss.approximate(ss.interpolate(points, method="l1", continuity=3), tolerance=1e-3).deviation <= 1e-3
    assert ss.check_shape(ss.interpolate(STEP).to_brep(), STEP).failing_spans == []
    report = ss.check_shape(ss.interpolate(STEP, method="cardinal", alpha=1), STEP)
    assert report.failing_spans == [span.point for span in report.spans if not span.passes] != []
    assert len(ss.find_self_crossings(ss.interpolate([(0, 0), (3, 1), (2, 3), (1, 1), (4, 0)]))) == 1
    values = ss.interpolate_values([0, 1, 2, 3], [[0, 5], [1, 5], [2, 5], [3, 5]])
    assert np.allclose(values([0.5, 2.5]), [[0.5, 5], [2.5, 5]]) and np.allclose(values(1.0, 1), [1, 0])


def test_on_a_part_from_a_file_to_a_file(linkrods, data, tmp_path, capfd):
    part = ss.Support(linkrods)
    [points] = ss.read_points(data / "patch.xyz")
    curve = ss.interpolate_on_surface(part, points, closed=True)
    assert len(set(curve.faces)) == 5 and curve.pcurve is None and curve.exact(0).face == curve.faces[0]
    assert ss.check_shape(curve, points, on=part, closed=True).failing_spans == []
    assert ss.project_points(part, curve(np.linspace(0, curve.knots[-1], 50))).distances.max() < 1e-4

    cut = ss.trim(part, points, closed=True)
    before = ss.measure_size(linkrods)
    after = ss.measure_size(cut.shape)
    assert np.allclose([after.areas[pieces].sum() for pieces in cut.pieces], before.areas, rtol=1e-6)
    area = ss.measure_size(cut.left).area
    assert np.isclose(after.areas[cut.left_faces].sum(), area)
    assert np.isclose(ss.measure_size(ss.trim(part, curves=curve).left).area, area)
    assert np.isclose(ss.measure_size(ss.trim(part, points, closed=True, within=0.002).left).area, area, rtol=0.1)
    cut.shape.write(tmp_path / "cut.step")
    assert np.isclose(ss.measure_size(tmp_path / "cut.step").volume, before.volume, rtol=1e-6)
    assert capfd.readouterr() == ("", "")


def test_on_one_face_and_as_text(linkrods, data):
    text = ss.Shape(linkrods).to_brep()
    [points] = ss.read_points(data / "window.xyz")
    assert ss.find_face(text, points) == 23
    face = ss.Support(text, 23)
    curve = ss.interpolate_on_surface(face, ss.project_points(face, points).uv, uv=True, closed=True, method="vd")
    assert isinstance(curve.wire, str) and np.allclose(curve.pcurve(0), curve.exact(0).uv)
    assert isinstance(ss.trim(text.encode(), points, closed=True).shape, bytes)
    path = ss.shortest_path(face, points[0], points[3])
    traced = ss.trace_geodesic(face, points[0], path.start_direction, length=path.length)
    assert np.allclose(traced(traced.length), path(path.length), atol=1e-6)
    assert ss.geodesic_polygon(face, points[[0, 3, 0]]).length == pytest.approx(2 * path.length)
    assert refused("POINT_OFF_FACE", "point 1", ss.shortest_path, face, points[0], (9, 9, 9)).index == 1
    refused("INVALID_OPTION", "no face 99", ss.Support, text, [99])


def test_damaged_brep_text_is_an_error(linkrods):
    text = ss.Shape(linkrods).to_brep()
    seeded = random.Random(1)
    for cut in [0, 30] + [seeded.randrange(len(text) - 10) for _ in range(20)]:
        refused("FILE", "BREP", ss.Shape, text[:cut])
    start = text.index("TShapes")
    numbers = [found.span() for found in re.finditer(r"(?<![\d.])\d+(?![\d.])", text[start:])]
    errors = 0
    for first, last in seeded.sample(numbers, 60):
        try:
            ss.measure_size(text[:start + first] + seeded.choice(["99999", "", "x"]) + text[start + last:])
        except ss.Error:
            errors += 1
    assert errors > 30


def wave(count):
    x = np.arange(float(count))
    return np.column_stack([x / 2, 10 * np.sin(x / 16)])


@pytest.mark.parametrize("name, arguments", [
    ("fit", lambda: [wave(400_000) + np.random.default_rng(1).uniform(-0.001, 0.001, (400_000, 2))]),
    ("interpolate_all", lambda: [[np.random.default_rng(1).normal(size=(20_000, 3))] * 200]),
    ("check_shape", lambda: [ss.interpolate(wave(1_000_000)), wave(1_000_000)]),
    ("find_self_crossings", lambda: [ss.interpolate(wave(1_000_000))]),
])
def test_a_long_call_lets_other_threads_run_and_stops_for_a_signal(name, arguments):
    given = arguments()
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()  # This needs the interpreter's lock.
    with pytest.raises(KeyboardInterrupt) as caught:
        getattr(ss, name)(*given)
    assert caught.traceback[-1].name == name


def test_all_is_documented_and_imports_no_host():
    assert all(pydoc.getdoc(getattr(ss, name)) for name in ss.__all__)
    program = "import shapespline, sys; assert not {'scipy', 'FreeCAD'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
