# The first seven rows of the classic suite in NumPy and SciPy, on 32-bit words in a file.
# Prints the seconds that they took, not counting start-up or reading, and then the statistics.
import sys
import time

import numpy as np
from scipy import stats

words = np.fromfile(sys.argv[1], dtype="<u4")
start = time.perf_counter()
u = words / 2.0**32
n = len(u)

chi = stats.chisquare(np.bincount((u * 1000).astype(np.int64), minlength=1000))
ks = stats.kstest(u, "uniform")
mean = (u.mean() - 0.5) * (12 * n) ** 0.5
variance = (u.var() - 1 / 12) * (180 * n) ** 0.5
lags = [(12 * (u[:-k] @ u[k:]) / (n - k) - 3) * (n - k) / (13 * n - 19 * k) ** 0.5 for k in range(1, 501)]
steps = np.diff(u)
ratio = (steps @ steps) / (n - 1) / u.var()
neumann = (ratio - 2 * n / (n - 1)) / (4 * n * n * (n - 2) / ((n + 1) * (n - 1) ** 3)) ** 0.5
up_down = (1 + np.count_nonzero(np.diff(steps > 0)) - (2 * n - 1) / 3) / ((16 * n - 29) / 90) ** 0.5
above = u >= 0.5
pairs = 2.0 * np.count_nonzero(above) * np.count_nonzero(~above)
sides = (np.count_nonzero(np.diff(above)) - pairs / n) / (pairs * (pairs - n) / (n * n * (n - 1))) ** 0.5
stats.norm.sf(np.abs([mean, variance, neumann, up_down, sides] + lags))

print(time.perf_counter() - start)
print(*("%.4g" % x for x in [chi.statistic, ks.statistic, mean, lags[0], neumann, up_down, sides]))
