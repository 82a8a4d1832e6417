"""Prints the seconds of `relief` for a case whose curve has been solved before."""

import sys
import time

import gearstiff

gearstiff.curve(sys.argv[1])
start = time.perf_counter()
gearstiff.relief(sys.argv[1])
print(time.perf_counter() - start)
