#!/usr/bin/env bash
# Makes the manual's pictures again, in docs/pictures.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh

install_packages xvfb xauth libgl1-mesa-dri
scripts/demo.sh > /dev/null
pictures=$PWD/docs/pictures
samples=$PWD/samples
mkdir -p "$pictures"
cd build/demo
prefix/bin/shapespline curve step.txt -o step.brep --plot "$pictures/step.svg" --compare --quiet
prefix/bin/shapespline fit bracket.txt --within 0.06 -o bracket.brep --plot "$pictures/fit.svg" --compare --quiet
prefix/bin/shapespline surface part.step path.xyz -o edge.brep --plot "$pictures/on_a_face.svg" --quiet
prefix/bin/shapespline surface part.step patch.xyz --closed -o edge.brep --plot "$pictures/across.svg" --quiet
cat > trimmed.tcl << END
pload MODELING DATAEXCHANGE VISUALIZATION
package require shapespline
testreadstep part.step part
sptrim cut part patch.xyz -closed
vinit View1 -width 900 -height 420
vbackground -color WHITE
vrenderparams -msaa 4
vdefaults -autoTriang on -angDefl 5 -devCoeff 0.0002
foreach {side colour} {cut_left DODGERBLUE2 cut_right GRAY70} {
  vdisplay -dispMode 1 \$side
  vaspects \$side -setMaterial plastic -setColor \$colour -setFaceBoundaryDraw 1 -setFaceBoundaryColor GRAY20
}
vviewparams -proj -0.25 -1 0.45 -up 0 0 1
vfit
vdump {$pictures/trimmed.png}
END
TCLLIBPATH=$PWD/prefix/lib xvfb-run -a occt-draw -b -f trimmed.tcl > /dev/null
cat "$samples/04_emboss.tcl" - > bottle.tcl << END
pload VISUALIZATION
vinit View1 -width 500 -height 420
vbackground -color WHITE
vrenderparams -msaa 4
vdefaults -autoTriang on -angDefl 5 -devCoeff 0.0002
vdisplay -dispMode 1 result
vaspects result -setMaterial plastic -setColor DODGERBLUE1 -setFaceBoundaryDraw 1 -setFaceBoundaryColor GRAY20
vviewparams -proj 1 0.3 0.35 -up 0 0 1
vfit
vdump {$pictures/bottle.png}
END
TCLLIBPATH=$PWD/prefix/lib xvfb-run -a occt-draw -b -f bottle.tcl > /dev/null
ls "$pictures"
