"""The package and the workbench's objects, in the real FreeCAD without its window."""
import math
import shutil
from pathlib import Path

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import shapespline as ss
from shapespline_freecad import objects

SQUARE = [Vector(2, 3, 10), Vector(2, 0, 8), Vector(6, 0, 8), Vector(6, 3, 10)]
TURNED = Placement(Vector(5, -7, 3), Rotation(Vector(1, 2, 3), 40))


def computed(obj):
    obj.Document.recompute()
    assert obj.isValid(), obj.getStatusString()
    assert obj.Shape.isValid()
    return obj.Shape


def test_curves_become_edges_and_wires():
    edge = ss.interpolate([Vector(0, 0, 0), Vector(1, 2, 0), Vector(3, 3, 1)]).to_freecad()
    assert isinstance(edge, Part.Edge) and edge.Vertexes[1].Point == Vector(3, 3, 1)
    bend = ss.interpolate([(0, 0), (1, 0), (2, 0), (3, 1), (3, 2), (3, 3)])
    assert [type(e.Curve) for e in bend.to_freecad().Edges] == [Part.Line, Part.BSplineCurve, Part.Line]
    own = Part.BSplineCurve()
    own.buildFromPolesMultsKnots([Vector(*pole) for pole in bend.poles], bend.multiplicities.tolist(), bend.knots.tolist(),
                                 bend.periodic, bend.degree)
    assert own.length() == pytest.approx(bend.to_freecad(split_runs=False).Length)
    assert ss.approximate(Part.makeCircle(5)).to_freecad().Length == pytest.approx(10 * math.pi, rel=1e-4)


def test_a_fit_has_lines_and_sweeps(data):
    wire = ss.fit(ss.read_points(data / "bracket.txt")[0], within=0.06).to_freecad()
    assert sum(isinstance(edge.Curve, Part.Line) for edge in wire.Edges) >= 2
    first = wire.OrderedEdges[0]
    profile = Part.makeCircle(2, first.valueAt(first.FirstParameter), first.tangentAt(first.FirstParameter))
    pipe = wire.makePipe(Part.Face(Part.Wire(profile)))
    assert pipe.isValid() and abs(pipe.Volume) == pytest.approx(4 * math.pi * wire.Length, rel=1e-3)


def test_shapes_come_back_as_freecads():
    box = Part.makeBox(10, 10, 10)
    box.Placement = TURNED
    cut = ss.trim(box, [TURNED.multVec(point) for point in SQUARE], closed=True, corner_angle=1)
    assert isinstance(cut.shape, Part.Solid) and cut.shape.isValid() and cut.shape.Volume == pytest.approx(1000)
    assert cut.left.Area == pytest.approx(20) and len(box.Faces) == 6
    assert sum(cut.shape.Faces[i].Area for i in cut.left_faces) == pytest.approx(20)
    assert ss.shortest_path(Part.makeBox(1, 1, 1), (0, 0, 0), (1, 1, 1)).wire.Length == pytest.approx(math.sqrt(5))
    can = ss.Support(Part.makeCylinder(10, 30))
    label = ss.wrap(can, Part.makeCircle(6), at=(0, 10, 15), towards=(-1, 0, 0))
    assert label.to_freecad().Length == pytest.approx(12 * math.pi)
    assert ss.trim(can, curves=label).left.Area == pytest.approx(36 * math.pi, rel=1e-4)
    overhang = ss.wrap(Part.makeBox(10, 10, 10), Part.makeCircle(2), at=(10, 5, 20), along=(0, 0, -1), clip=True)
    assert ss.trim(Part.makeBox(10, 10, 10), curves=overhang).left.Area == pytest.approx(2 * math.pi, rel=1e-4)
    assert ss.wrap_points(can, [(5 * math.pi, 2)], at=(0, 10, 15), towards=(-1, 0, 0))[0] == pytest.approx([-10, 0, 17])


def build(document, data):
    """One of each object."""
    box = document.addObject("Part::Box", "Box")
    ring = document.addObject("Part::Circle", "Ring")
    ring.Radius = 2
    ring.Placement = TURNED
    objects.make(objects.Curve, Sources=[(box, ["Vertex1", "Vertex4", "Vertex7"])], Points=[Vector(20, 0, 0)])
    objects.make(objects.Fit, Points=[Vector(*point) for point in ss.read_points(data / "bracket.txt")[0]], Within=0.06)
    objects.make(objects.CurveOnPart, Part=box, Points=[Vector(0, 0, 0), Vector(10, 10, 10)], Kind="Shortest path")
    loop = objects.make(objects.CurveOnPart, Part=box, Points=SQUARE, Closed=True, CornerAngle=45)
    wrap = objects.make(objects.Wrap, Part=box, Sketch=ring, At=Vector(9, 7, 10))
    objects.make(objects.Split, Part=box, Curves=[loop, wrap], Keep="Left")
    document.recompute()


def check(document):
    assert computed(document.Curve).distToShape(document.Box.Shape.Vertexes[6])[0] < 1e-7
    assert computed(document.Fit).Length == pytest.approx(100 + 10 * math.pi, rel=1e-2)
    assert document.Fit.Inflections == 0 and 0 < document.Fit.Distance.Value <= 0.06
    assert computed(document.CurveOnPart).Length == pytest.approx(10 * math.sqrt(5))
    assert computed(document.CurveOnPart001).Length == pytest.approx(18)
    assert computed(document.Split).Area == pytest.approx(20 + math.pi * document.Ring.Radius.Value ** 2, rel=1e-5)


def test_objects_follow_their_inputs(document, data):
    build(document, data)
    check(document)
    document.Ring.Radius = 1.5
    document.Box.Placement = TURNED
    check(document)
    document.Split.Keep = "Both"
    assert computed(document.Split).common(document.Box.Shape).Volume == pytest.approx(1000)


def test_a_saved_document_opens_and_recomputes(document, data, tmp_path):
    build(document, data)
    document.saveAs(str(tmp_path / "new.FCStd"))
    FreeCAD.closeDocument(document.Name)
    # The documents of released versions are kept as they were saved.
    for path in [tmp_path / "new.FCStd", *sorted(Path(__file__).parent.glob("version_*.FCStd"))]:
        opened = FreeCAD.openDocument(str(shutil.copy(path, tmp_path / "copy.FCStd")))
        assert opened.Split.Version == objects.VERSION and len(opened.Split.Shape.Faces) == 4
        for obj in opened.Objects:
            obj.touch()
        opened.Ring.Radius = 1.2
        check(opened)
        FreeCAD.closeDocument(opened.Name)


def test_points_from_a_file_beside_the_document(document, data, tmp_path):
    shutil.copy(data / "step.txt", tmp_path)
    document.saveAs(str(tmp_path / "step.FCStd"))
    curve = objects.make(objects.Curve, File="step.txt", Monotone="y")
    assert computed(curve).Vertexes[-1].X == ss.read_points(data / "step.txt")[0][-1, 0]


def test_an_error_marks_the_object_and_goes_with_its_cause(document, data):
    build(document, data)
    loop = document.CurveOnPart001
    for name, wrong, words in [("Points", SQUARE[:2] + [Vector(50, 0, 0)], "point 3"), ("Faces", [9], "no Face9"),
                               ("Part", None, "no part"), ("File", "missing.txt", "missing.txt"), ("Points", [], "at least 3"),
                               ("Version", objects.VERSION + 1, "later shapespline")]:
        right = getattr(loop, name)
        setattr(loop, name, wrong)
        document.recompute()
        assert not loop.isValid() and words in loop.getStatusString() and loop.Shape.Length == pytest.approx(18)
        setattr(loop, name, right)
        check(document)


@pytest.mark.parametrize("name, value", [("xstep.cascade.unit", "M"), ("write.step.unit", "INCH"), ("write.iges.unit", "INCH")])
def test_freecads_units_do_not_matter(name, value, tmp_path):
    box = Part.makeBox(10, 10, 10)
    box.exportStep(str(tmp_path / "its.step"))
    box.exportIges(str(tmp_path / "its.iges"))
    Part.setStaticValue(name, value)
    try:
        for extension in ("step", "iges"):
            assert ss.measure_size(tmp_path / f"its.{extension}").area == pytest.approx(600)
            ss.Shape(box).write(tmp_path / f"ours.{extension}")
    finally:
        Part.setStaticValue(name, "MM")
    for extension in ("step", "iges"):
        assert Part.read(str(tmp_path / f"ours.{extension}")).Area == pytest.approx(600)
    assert "INCH" not in (tmp_path / "ours.step").read_text()


def test_a_path_goes_round_or_across_a_hole():
    plate = Part.makeBox(40, 40, 5, Vector(-20, -20, -5)).cut(Part.makeCylinder(3, 5, Vector(0, 0, -5)))
    ends = [(-5, 0, 0), (5, 0, 0)]
    top = ss.find_face(plate, ends)
    assert ss.shortest_path(ss.Support(plate, [top], across_holes=True), *ends).length == pytest.approx(10)
    assert ss.shortest_path(ss.Support(plate, top, across_holes=False), *ends).length == pytest.approx(8 + 6 * math.asin(0.6))


def test_the_advice_to_sew_works():
    loose = Part.Compound([face.copy() for face in Part.makeBox(10, 10, 10).Faces])
    with pytest.raises(ss.Error, match="sew them"):
        ss.shortest_path(loose, SQUARE[0], SQUARE[1])
    assert ss.shortest_path(ss.sew(loose), SQUARE[0], SQUARE[1]).length == pytest.approx(5)


def test_an_open_curve_is_imprinted(document):
    box = document.addObject("Part::Box", "Box")
    line = objects.make(objects.CurveOnPart, Part=box, Points=SQUARE[:2])
    marked = computed(objects.make(objects.Split, Part=box, Curves=[line], Imprint=True))
    assert len(marked.Faces) == 6 and sum(edge.Length for edge in marked.Edges) == pytest.approx(120 + 5)
    assert sum(edge.Length for edge in ss.trim(box.Shape, SQUARE[:2], imprint=True).shape.Edges) == pytest.approx(120 + 5)
