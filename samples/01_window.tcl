# Cuts a window in a free-form face. Run it in a folder with part.step, a copy of OCCT's linkrods.step.
pload MODELING DATAEXCHANGE
package require shapespline
testreadstep part.step part

# Seen from outside, these points run anticlockwise, so the window is on their left.
sptrim cut part {-2.9 0.5  -2.6 0.3  -1.4 0.28  -1 0.5  -1.3 0.72  -2.5 0.7} -uv -face 24 -closed
explode cut Sh
reshape result cut_1 -remove cut_left
puts [checkshape result]
save result window.brep
