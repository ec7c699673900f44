"""Times SciPy's Dijkstra on a stored matrix. Run as a script, beside the newest SciPy alone."""

import statistics
import sys
import time

import scipy
from scipy.sparse.csgraph import dijkstra

if __name__ == "__main__":
    matrix, source, times = scipy.sparse.load_npz(sys.argv[1]), int(sys.argv[2]), list[float]()
    while len(times) < 5 or sum(times) < 0.5:
        began = time.process_time()
        dijkstra(matrix, indices=source)
        times.append(time.process_time() - began)
    print(scipy.__version__, statistics.median(times))
