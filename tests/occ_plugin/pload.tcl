# The other way to load the plugin.
pload MODELING
pload -ShapeSpline
spinterpolate c {0 0 0  1 2 0  3 3 1}
mkedge e c
puts [checkshape e]
