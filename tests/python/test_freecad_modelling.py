"""The workbench's objects as people model with them: in containers and Bodies, on links, and through edits upstream."""
import math
import shutil
from pathlib import Path

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from shapespline_freecad import naming, objects

SQUARE = [Vector(2, 3, 10), Vector(2, 0, 8), Vector(6, 0, 8), Vector(6, 3, 10)]
ON_TOP = [Vector(2, 2, 10), Vector(6, 2, 10), Vector(6, 5, 10), Vector(2, 5, 10)]
ON_SIDE = [Vector(10, 2, 2), Vector(10, 8, 2), Vector(10, 8, 6), Vector(10, 2, 6)]
LOOP = [Vector(0, 0, 0), Vector(10, -2, 0), Vector(14, 6, 0), Vector(6, 12, 0), Vector(-2, 7, 0)]
TURNED = Placement(Vector(105, -7, 3), Rotation(Vector(1, 2, 3), 40))

needs_names = pytest.mark.skipif(not naming.HAS_ELEMENT_MAPS, reason="FreeCAD 0.20 has no names for elements")


def computed(obj):
    obj.Document.recompute()
    assert obj.isValid(), obj.getStatusString()
    assert obj.Shape.isValid()
    return obj.Shape


def fails(obj, words):
    obj.Document.recompute()
    return not obj.isValid() and words in obj.getStatusString()


def polygon_on(part, points, **values):
    return objects.make(objects.CurveOnPart, Part=part, Points=points, Closed=True, CornerAngle=45, **values)


def shown(obj):
    """Its shape where FreeCAD shows it, by FreeCAD's own way down the tree."""
    path = ""
    while obj.getParentGeoFeatureGroup() is not None:
        obj, path = obj.getParentGeoFeatureGroup(), f"{obj.Name}.{path}"
    return Part.getShape(obj, path)


def assert_on(curve, part):
    assert computed(curve).Length == pytest.approx(18)
    skin = Part.Compound(shown(part).Faces)
    assert max(vertex.distToShape(skin)[0] for vertex in shown(curve).Vertexes) < 1e-6


def element_at(shape, kind, point):
    elements = {"Face": shape.Faces, "Edge": shape.Edges}[kind]
    [number] = [i + 1 for i, element in enumerate(elements) if element.distToShape(Part.Vertex(point))[0] < 1e-6]
    return f"{kind}{number}"


@pytest.fixture
def body(document):
    """A drilled box. `notch` moves its hole into a side, which gives the faces other numbers."""
    own = document.addObject("PartDesign::Body", "Body")
    own.newObject("PartDesign::AdditiveBox", "Box")
    hole = own.newObject("PartDesign::SubtractiveCylinder", "Hole")
    hole.Radius, hole.Height, hole.Placement = 1, 30, Placement(Vector(8, 8, 0), Rotation())
    document.recompute()
    return own


def notch(body):
    body.Document.Hole.Placement = Placement(Vector(0, 8, 0), Rotation())


@pytest.mark.parametrize("on_link", [False, True])
@pytest.mark.parametrize("inside", ["part", "curve", "both"])
def test_curves_stay_on_their_parts_as_containers_move(document, inside, on_link):
    part = document.addObject("Part::Box", "Box")
    part.Placement = TURNED
    if on_link:
        part = document.addObject("App::Link", "Link")
        part.LinkedObject, part.LinkTransform, part.Placement = document.Box, True, TURNED
    outer, inner = (document.addObject("App::Part", "Group") for _ in range(2))
    outer.addObject(inner)
    inner.Placement = TURNED
    curve = polygon_on(part, SQUARE)
    patch = objects.make(objects.Split, Part=part, Curves=[curve], Keep="Left")
    assert_on(curve, part)
    inner.addObjects({"part": [part], "curve": [curve], "both": [part, curve]}[inside])
    assert_on(curve, part)
    outer.Placement = TURNED
    assert_on(curve, part)
    assert computed(patch).Area == pytest.approx(20) and shown(patch).Vertexes[0].distToShape(shown(curve))[0] < 1e-6


def test_a_support_is_prepared_again_only_for_a_changed_part(document, body):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = body, TURNED
    for part in (body, link):
        curve = polygon_on(part, SQUARE)
        computed(curve)
        support = curve.Proxy.support(curve)
        curve.Points = ON_TOP
        computed(curve)
        assert curve.Proxy.support(curve) is support
        document.Box.Length = document.Box.Length.Value + 1
        computed(curve)
        assert curve.Proxy.support(curve) is not support


def test_points_follow_their_faces_edges_and_vertices(document):
    box, can = document.addObject("Part::Box", "Box"), document.addObject("Part::Cylinder", "Can")
    loop = polygon_on(box, ON_TOP)
    path = objects.make(objects.CurveOnPart, Part=box, Points=[Vector(0, 0, 0), Vector(10, 10, 10)], Kind="Shortest path")
    rim = objects.make(objects.CurveOnPart, Part=box, Points=[Vector(3, 0, 10), Vector(3, 0, 4)], Kind="Shortest path")
    arc = objects.make(objects.CurveOnPart, Part=can, Points=[Vector(0, 2, 5), Vector(-2, 0, 5)])
    ring = document.addObject("Part::Circle", "Ring")
    decal = objects.make(objects.Wrap, Part=box, Sketch=ring, At=Vector(5, 5, 10))
    document.recompute()
    for height, radius in [(15, 7), (6, 1), (10, 2)]:
        box.Height, can.Radius = height, radius
        assert computed(loop).CenterOfMass.distanceToPoint(Vector(4, 3.5, height)) < 1e-6
        assert computed(path).Length == pytest.approx(min(math.hypot(20, height), math.hypot(10, 10 + height)))
        assert computed(rim).Length == pytest.approx(height - 4)
        assert computed(arc).Length == pytest.approx(math.pi / 2 * radius)
        assert computed(decal).Vertexes[0].Z == pytest.approx(height)
    assert loop.Points == ON_TOP


@needs_names
def test_chosen_faces_and_points_follow_through_a_renumbering(document, body):
    number = int(element_at(body.Shape, "Face", Vector(10, 5, 5))[4:])
    curve = polygon_on(body, ON_SIDE, Faces=[number])
    computed(curve)
    notch(body)
    document.Box.Length = 13
    assert computed(curve).CenterOfMass.distanceToPoint(Vector(13, 5, 4)) < 1e-6
    assert [f"Face{face}" for face in curve.Faces] == [element_at(body.Shape, "Face", Vector(13, 5, 5))] != [f"Face{number}"]


@needs_names
def test_a_chosen_face_that_is_gone_is_an_error(document, body):
    bore = int(element_at(body.Shape, "Face", Vector(7, 8, 5))[4:])
    curve = objects.make(objects.CurveOnPart, Part=body, Faces=[bore], Points=[Vector(7, 8, 2), Vector(8, 7, 6)])
    computed(curve)
    document.Hole.Placement = Placement(Vector(50, 8, 0), Rotation())
    assert fails(curve, "no longer has its Face")


def test_a_curve_in_a_body_is_padded_from_its_own_plane(document):
    body = document.addObject("PartDesign::Body", "Body")
    body.Placement = TURNED
    curve = objects.make(objects.Curve, Points=[TURNED.multVec(point) for point in LOOP], Closed=True)
    body.addObject(curve)
    area = Part.Face(Part.Wire(computed(curve))).Area
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = curve, 3
    assert computed(pad).Volume == pytest.approx(3 * area, rel=1e-3)


@needs_names
def test_a_fillet_on_a_padded_curve_keeps_its_edge_or_fails(document):
    body = document.addObject("PartDesign::Body", "Body")
    curve = objects.make(objects.Curve, Points=LOOP, Closed=True, Corners=[1, 4])
    body.addObject(curve)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile = curve
    edge = element_at(computed(pad), "Edge", Vector(6, 12, 5))
    fillet = body.newObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (pad, [edge]), 0.5
    computed(fillet)
    moved = LOOP[:3] + [Vector(7, 13, 0)] + LOOP[4:]
    for points, corners, place in [(LOOP, [1, 3, 4], Vector(6, 12, 5)), (moved, [2, 4, 5], Vector(7, 13, 5)),
                                   (moved[:1] + [Vector(5, -2, 0)] + moved[1:], [1, 4, 5], Vector(7, 13, 5))]:
        curve.Points, curve.Corners = points, corners
        computed(fillet)
        assert fillet.Base[1] == [element_at(pad.Shape, "Edge", place)]
    curve.Corners = [1, 4]
    assert fails(fillet, "")


def padded_patches(document, body, loops, place):
    """A split that is a feature of the Body, and a Pad of its face at a place."""
    curves = [polygon_on(document.Hole, points) for points in loops]
    split = objects.make(objects.Split, Part=document.Hole, Curves=curves)
    body.addObjects([*curves, split])
    face = element_at(computed(split), "Face", place)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = (split, [face]), 1
    return split, pad


def test_a_split_is_a_feature_of_a_body(document, body):
    split, pad = padded_patches(document, body, [ON_SIDE], Vector(10, 5, 5))
    body.Placement = TURNED
    assert computed(body).Volume - document.Hole.Shape.Volume == pytest.approx(24) and pad.BaseFeature is split
    split.Keep = "Left"
    assert fails(split, "must be a solid")


@needs_names
def test_a_pad_on_a_split_keeps_its_face_or_fails(document, body, tmp_path):
    below = [Vector(10, 2, 7), Vector(10, 4, 7), Vector(10, 4, 9), Vector(10, 2, 9)]
    split, pad = padded_patches(document, body, [ON_TOP, below, ON_SIDE], Vector(10, 5, 5))
    document.recompute()
    document.saveAs(str(tmp_path / "body.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "body.FCStd"))
    split, pad = document.Split, document.Pad

    def added():
        return computed(pad).Volume - split.Shape.Volume

    notch(document.Body)
    document.Box.Length = 12
    assert added() == pytest.approx(24)
    split.Curves = split.Curves[::-1]
    document.Box.Length = 11
    assert added() == pytest.approx(24)
    split.Curves[0].Points = [point + Vector(0, 1, -1) for point in split.Curves[0].AnchoredPlaces]
    assert added() == pytest.approx(24) and pad.Shape.isInside(Vector(11.5, 8.5, 1.5), 0, False)
    split.Curves = split.Curves[1:]
    assert fails(pad, "")


@needs_names
def test_a_reference_to_a_split_holds_when_its_part_moves(document):
    box = document.addObject("Part::Box", "Box")
    split = objects.make(objects.Split, Part=box, Curves=[polygon_on(box, ON_TOP)])
    binder = document.addObject("PartDesign::SubShapeBinder", "Binder")
    binder.Support = [(split, element_at(computed(split), "Face", Vector(4, 3, 10)))]
    computed(binder)
    box.Placement = TURNED
    assert computed(binder).Faces[0].CenterOfMass.distanceToPoint(TURNED.multVec(Vector(4, 3.5, 10))) < 1e-6


def test_a_split_unites_crossing_loops_and_takes_an_overhang(document):
    box, sketch = document.addObject("Part::Box", "Box"), document.addObject("Part::Feature", "Sketch")
    sketch.Shape = Part.Compound([Part.makeCircle(2), Part.makeCircle(2, Vector(1, 0, 0))])
    decal = objects.make(objects.Wrap, Part=box, Sketch=sketch, At=Vector(5, 5, 10))
    split = objects.make(objects.Split, Part=box, Curves=[decal], Keep="Left")
    assert computed(split).Area == pytest.approx(8 * math.pi - 8 * math.acos(0.25) + math.sqrt(15) / 2, rel=1e-4)
    sketch.Shape = Part.makeCircle(2)
    decal.At, decal.Along, decal.Clip = Vector(10, 5, 20), Vector(0, 0, -1), True
    assert computed(split).Area == pytest.approx(2 * math.pi, rel=1e-4)


def test_warnings_reach_the_report_view_in_its_terms(document, monkeypatch):
    printed = []
    monkeypatch.setattr(FreeCAD.Console, "PrintWarning", printed.append)
    curve = objects.make(objects.Curve, Points=[(0, 0, 0), (3, 1, 0), (2, 3, 0), (1, 1, 0), (4, 0, 0)])
    computed(curve)
    assert len(printed) == 1 and printed[0].startswith("Curve: the curve crosses itself") and "spans 1 and 4" in printed[0]
    curve.Points = [(round(100 * math.cos(i / 300), 2), round(100 * math.sin(i / 300), 2), 0) for i in range(300)]
    computed(curve)
    assert "rounding" in printed[1] and "wrong_turning" not in printed[1]


def test_points_of_version_1_follow_the_first_edit(document, tmp_path):
    opened = FreeCAD.openDocument(str(shutil.copy(Path(__file__).parent / "version_1.FCStd", tmp_path)))
    opened.Box.Height = 12
    assert computed(opened.Wrap).BoundBox.ZMax == pytest.approx(12)


@needs_names
def test_stored_names_of_elements_still_hold(document, tmp_path):
    """A document stores its references by the names that `naming` gave, so those must not change."""
    opened = FreeCAD.openDocument(str(shutil.copy(Path(__file__).parent / "body_version_2.FCStd", tmp_path)))
    stored = set(opened.Split.Shape.ElementMap)
    for obj in opened.Objects:
        obj.touch()
    assert set(computed(opened.Split).ElementMap) == stored
    notch(opened.Body)
    opened.Box.Length = 12
    assert computed(opened.Pad).Volume - opened.Split.Shape.Volume == pytest.approx(24)
