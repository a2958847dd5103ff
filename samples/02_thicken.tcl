# Trims a patch out of a free-form face and thickens it into a solid. It needs part.step, as sample 1 does.
pload MODELING DATAEXCHANGE
package require shapespline
testreadstep part.step part

sptrim patch part {-2.9 0.5  -2.6 0.3  -1.4 0.28  -1 0.5  -1.3 0.72  -2.5 0.7} -uv -face 24 -closed -keep left
offsetshapesimple result patch 0.03 solid
solidorientation result
puts [checkshape result]
save result badge.brep
