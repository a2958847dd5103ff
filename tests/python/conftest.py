"""CTest puts the package and the addon on PYTHONPATH, and names OCCT's sample models in OCCT_SAMPLES."""
import os
import sys
from pathlib import Path

import pytest

sys.path.append(os.environ.get("FREECAD_LIBRARY", ""))


@pytest.fixture
def data():
    return Path(__file__).resolve().parents[2] / "samples" / "data"


@pytest.fixture
def linkrods():
    return Path(os.environ["OCCT_SAMPLES"]) / "step" / "linkrods.step"
