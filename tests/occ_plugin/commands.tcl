# The DRAW commands. Run by run_draw.sh, in a folder with the sample data.
pload MODELING DATAEXCHANGE
package require shapespline

proc expect {condition} {
  if {![uplevel [list expr $condition]]} {error "not so: $condition"}
}
proc refused {script words} {
  if {![catch {uplevel $script} message] || [string first $words $message] < 0} {error "$script gave: $message"}
}
proc valid {name} {
  expr {[string match "*seems to be valid*" [uplevel #0 [list checkshape $name]]]}
}

set made [spinterpolate c {-1 0 0  1 2 0  3 3 1  6 3 1} -method l1]
cvalue c [lindex [dict get $made parameters] 2] x y z
expect {abs([dval x] - 3) + abs([dval z] - 1) < 1e-12 && [dict get $made poles] == 8}

spinterpolate c {{0 0 0} {1 2 0} {3 3 1} {6 3 1}} -corners {2 3} -tangent {first:-1 1 0}
spwire w c
expect {[llength [explode w E]] == 3}
spinterpolate c {0 0 0  1 0 0  2 0 0  3 1 0  3 2 0  3 3 0}
spwire w c -split-runs
expect {[llength [explode w E]] == 3}
sp2dinterpolate flat foil.dat -plot foil.svg
set made [spfit fair bracket.txt -within 0.08 -exact-points {first last}]
cvalue fair 0 x y z
expect {[dict get $made inflections] == 0 && [dict get $made distance] <= 0.08 && [dict get $made poles] < 30}
expect {[dict get [sp2dfit fair2d bracket.txt] within_source] eq "noise"}
refused {spfit fair bracket.txt -within -1} "positive"
expect {[string match "*2d curve*" [whatis flat]] && [file size foil.svg] > 1000}
expect {[dict get [spcheck flat foil.dat] passes]}
spinterpolate rough step.txt -method cardinal -alpha 0.5
expect {![dict get [spcheck rough step.txt] passes]}
spcomb comb rough
expect {[llength [explode comb E]] > 100}

expect {[dict get [sphermite helix frames.txt -z 0.5 -c 0.5] degree] == 3}
ellipse oval 0 0 0 5 2
expect {[dict get [spapproximate cubic oval -tolerance 1e-5] deviation] <= 1e-5}

sphere ball 2
expect {abs([dict get [spgeodesic arc ball {2 0 0  0 0 2}] length] - acos(-1)) < 1e-9 && [valid arc]}
expect {abs([dict get [spgeodesic arc ball {0 0} -uv -direction {0 1 1} -length 9] length] - 9) < 1e-9}

testreadstep part.step part
explode part F
expect {[llength [spfaces part]] == 37}
foreach method {intrinsic vd nu} {
  expect {[dict get [spsurface edge part path.xyz -method $method] face] == 24 && [valid edge]}
}
spsurface edge part_24 window.xyz -closed
expect {[dict get [spcheck edge window.xyz -on part_24 -closed] passes]}
spcomb comb edge -on part_24
set byEdge [sptrim cut part -with edge]
set byPoints [sptrim cut part window.xyz -closed -face 24]
expect {[valid cut] && [valid cut_left] && [llength [explode cut F]] == 38}
expect {abs([dict get $byEdge left_area] - [dict get $byPoints left_area]) < 1e-9}

savehistory history
modified pieces history part_24
expect {[llength [explode pieces F]] == 2}

dset a 2 b 3
spinterpolate c {a 0 0  a+b sqrt(b*b+16) 0  -a 1e1 atan2(0,1)} -tangent {1:a b*0 0}
cvalue c 0 x y z dx dy dz
expect {[dval x] == 2 && [dval dx] > 0 && abs([dval dy]) < 1e-12}
expect {[dict get [spcheck c {2 0 0  5 5 0  -2 10 0}] points] == 3}
foreach bad {nobody 2a a+ nosuch(1) (a a/0} {
  refused [list spinterpolate c [list 0 0 0 1 $bad 0]] "point 2"
}

rename spinterpolate through
expect {[dict get [through c {0 0 0  1 1 0  2 0 0}] points] == 3}
rename through spinterpolate

box block 30 12 12
expect {abs([dict get [spgeodesic e block {0 6 11  30 6 1}] length] - 40) < 1e-9}
expect {[llength [dict get [spgeodesic e block {0 6 11  30 6 1} -face {1 2 6}] on_faces]] == 3}
set report [sptrim cut block {2 3 12  2 0 11  6 0 11  6 3 12} -closed -corner-angle 45]
expect {abs([dict get $report left_area] - 16) < 1e-6 && [dict get $report right_faces] == 6}
expect {[string match "*seems to be valid*" [checkshape cut]] && [string match "*SHELL*" [whatis cut_left]]}
spcomb comb e -on block
expect {abs([dict get [spwrap decal block {0 0  4 0  4 5  0 5} -at {2 9 12} -closed -corner-angle 45 -keep inside] left_area] - 20) < 1e-6}
circle ring 15 6 2
expect {[dict get [spwrap e block ring -along {0 0 -1}] on_faces] == 6}

dsetsignal 1
expect {[dict get [spgeodesic e block {0 0 0  30 12 12}] edges] == 2}
expect {[dict get [spinterpolate c {0 0 0  1 0 0  2 0 0  2 1 0  2 2 0}] points] == 5}
expect {[dict get [sptrim cut part window.xyz -closed] left_faces] == 1}
dsetsignal 0

set title "\[error no\] \$x \{ \""
set file [open odd.txt w]
puts $file "$title\n0 0\n1 1"
close $file
expect {[dict get [spinterpolate c odd.txt] title] eq $title}

refused {spinterpolate c {0 0 0}} "at least 2"
refused {spinterpolate c {0 0 0  1 NaN 0}} "point 2"
refused {spinterpolate c {0 0 0  1 1}} "do not make points"
refused {spinterpolate c {0 0 0  1 1 0  2 0 0} -parameters {0 2 1}} "parameter 3"
refused {spinterpolate c {0 0 0  1 1 0} -bogus} "no option -bogus"
refused {spinterpolate c {0 0 0  1 1 0} -continuity 2} "of -method l1"
refused {spinterpolate c} "usage"
refused {spsurface e nothing {0 0 0  1 1 1}} "nothing is neither"
refused {spsurface e part path.xyz -face 7} "point 1"
foreach {command help} [array get ::Draw_Helps sp*] {
  if {[string match "*-closed*" $help]} {incr documented}
}
expect {$documented == 9}
