# Embosses a word on a bottle, across its seam.
pload MODELING
package require shapespline

polyline profile 0 0 0  25 0 0  25 0 70  9 0 90  9 0 105  0 0 105  0 0 0
mkplane profile profile
revol bottle profile 0 0 0  0 0 1  360

foreach {name radius} {outer 10 inner 6} {
  circle $name -6 0 0 $radius
  mkedge $name $name
}
polyline i 8 -10 0  12 -10 0  12 10 0  8 10 0  8 -10 0
polyline l 16 -10 0  28 -10 0  28 -6 0  20 -6 0  20 10 0  16 10 0  16 -10 0
compound outer inner i l word

spwrap cut bottle word -at {25 0 38} -towards {0 1 0} -cut
copy cut result
foreach piece [explode cut_left F] {
  offsetshapesimple raised $piece 1.5 solid
  solidorientation raised
  bfuse result result raised
}
if {[llength [explode result So]] != 1} {error "the letters are loose"}
puts [checkshape result]
save result bottle.brep
