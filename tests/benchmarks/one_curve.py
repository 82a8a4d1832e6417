"""One FE curve in a process of its own, so that a release can be timed like the checkout.

python one_curve.py CASE.json METHOD POSITIONS prints the seconds, and the peak resident MB.
"""

import json
import resource
import sys
import time

import gearstiff

SMALL = {"teeth": 17, "bore_diameter_mm": 10}
# Imports and the start of gmsh are not counted; this pair shares no gear with those timed.
gearstiff.curve(
    {"module_mm": 1, "face_width_mm": 1, "force_N": 50, "pinion": SMALL, "gear": SMALL},
    sys.argv[2],
    1,
)
start = time.perf_counter()
gearstiff.curve(sys.argv[1], sys.argv[2], int(sys.argv[3]))
seconds = time.perf_counter() - start
print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
