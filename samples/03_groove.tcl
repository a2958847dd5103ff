# Sweeps a groove along a curve on a part. It needs part.step, as sample 1 does.
pload MODELING DATAEXCHANGE
package require shapespline
testreadstep part.step part

spsurface path part {1.6 0.4  2.4 0.7  3.1 1.3  3.9 1.5  4.6 1.3} -uv -face 7
mkcurve curve path
cvalue curve 0 x y z dx dy dz
circle section x y z dx dy dz 0.05
mkedge section section
wire section section
wire spine path
mksweep spine
addsweep section
buildsweep cutter -S
bcut result part cutter
puts [checkshape result]
save result groove.brep
