"""The time of a call from Python over that of the same call in the C++ benchmark. Usage: python_bench.py BUILD"""
import json
import statistics
import subprocess
import sys
import timeit

import numpy as np

sys.path.insert(0, f"{sys.argv[1]}/python")
import shapespline  # noqa: E402


def time_in_cpp():
    output = subprocess.check_output([f"{sys.argv[1]}/bin/shapespline_bench", "--benchmark_format=json",
                                      "--benchmark_filter=tension_smooth/1000/"],
                                     env={"MALLOC_TRIM_THRESHOLD_": "100000000"})  # Fresh pages would slow it.
    return json.loads(output)["benchmarks"][0]["real_time"] * 1e-6


steps = np.arange(1000.0)
angles = 0.2 * steps + 0.05 * np.sin(steps)
points = np.column_stack([10 * np.cos(angles), 10 * np.sin(angles), 0.3 * angles])
for name, given in (("array", points), ("list", points.tolist())):
    ratios = [statistics.median(timeit.repeat(lambda: shapespline.interpolate(given), number=20, repeat=21)) / 20 / time_in_cpp()
              for _ in range(5)]
    print(f"{name}: {statistics.median(ratios):.2f}")
