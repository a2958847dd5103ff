#!/usr/bin/env bash
# Prints a NACA 2412 airfoil in Selig's layout, from the formula, rounded to four places as printed tables are.
set -euo pipefail
LC_ALL=C awk 'BEGIN {
  print "NACA 2412"
  for (i = 0; i <= 48; i++) {
    x = (1 + cos(atan2(0, -1) * i / 24)) / 2
    half = 0.6 * (0.2969 * sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1015 * x))))
    scale = x < 0.4 ? 0.02 / 0.16 : 0.02 / 0.36
    camber = scale * (0.8 * x - x * x + (x < 0.4 ? 0 : 0.2))
    slope = atan2(scale * (0.8 - 2 * x), 1)
    side = i < 24 ? half : -half
    printf "%.4f %.4f\n", x - side * sin(slope), camber + side * cos(slope)
  }
}'
