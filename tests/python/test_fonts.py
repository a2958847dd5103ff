"""Text in real fonts, from their outlines to a cut solid. The areas are those that FreeType's renderer covers."""
from pathlib import Path

import FreeCAD
import numpy as np
import Part
import pytest

import shapespline

BasePen = pytest.importorskip("fontTools.pens.basePen").BasePen
TTFont = pytest.importorskip("fontTools.ttLib").TTFont
Image, ImageDraw, ImageFont = (pytest.importorskip("PIL." + name) for name in ("Image", "ImageDraw", "ImageFont"))

FONTS = {
    "sans": "truetype/dejavu/DejaVuSans-Bold.ttf",
    "serif": "truetype/dejavu/DejaVuSerif.ttf",
    "script": "opentype/dancingscript/DancingScript-Bold.otf",
    "variable": "truetype/inter-vf/Inter-roman.var.ttf",  # Its letters are strokes that overlap.
}
EM = 8
PIXELS = 2000  # to the em


class WirePen(BasePen):
    """Draws a letter's contours as wires, from `left` ems on."""

    def __init__(self, font, left):
        super().__init__(font.getGlyphSet())
        self.place = lambda p: FreeCAD.Vector(p[0] / font["head"].unitsPerEm + left, p[1] / font["head"].unitsPerEm) * EM
        self.wires = []

    def _moveTo(self, point):
        self.start, self.edges = point, []

    def _curveToOne(self, *points):
        curve = Part.BezierCurve()
        curve.setPoles([self.place(p) for p in (self._getCurrentPoint(), *points)])
        if curve.length() > 0:
            self.edges.append(curve.toShape())

    _lineTo = _qCurveToOne = _curveToOne

    def _closePath(self):
        self._lineTo(self.start)
        self.wires += [Part.Wire(self.edges)] if self.edges else []


def check_text(name, text, pitch):
    path = Path("/usr/share/fonts") / FONTS[name]
    if not path.exists():
        pytest.skip(f"{path} is not installed")
    font, wires = TTFont(path), []
    image = Image.new("L", (int((2 + pitch * len(text)) * PIXELS), 2 * PIXELS))
    for k, letter in enumerate(text):
        pen = WirePen(font, k * pitch)
        pen.glyphSet[font.getBestCmap()[ord(letter)]].draw(pen)
        wires += pen.wires
        corner = ((0.5 + k * pitch) * PIXELS, 1.4 * PIXELS)
        ImageDraw.Draw(image).text(corner, letter, 255, ImageFont.truetype(str(path), PIXELS), anchor="ls")
    can = Part.makeCylinder(20, 40)
    cut = shapespline.trim(can, curves=shapespline.wrap(can, Part.Compound(wires), at=(20, 0, 15), towards=(0, 1, 0)))
    assert cut.shape.isValid()
    inked = np.asarray(image).sum() / 255 * (EM / PIXELS) ** 2
    assert shapespline.measure_size(cut.left).area == pytest.approx(inked, rel=0.01), text


@pytest.mark.parametrize("font", FONTS)
def test_letters_cover_what_the_renderer_covers(font):
    for letter in "ABHQRekx48@&#$çØ":
        check_text(font, letter, 1)


@pytest.mark.parametrize("font", FONTS)
def test_letters_that_run_into_each_other_are_united(font):
    check_text(font, "Bo&gel", 0.4)
