"""SciPy's df-sane on the problems of the suite monotone, with no constraint. Prints: name, calls (0 for a failure), seconds."""
import sys
import time
import warnings

import numpy as np
from scipy.optimize import root

warnings.simplefilter("ignore")
for line in open(sys.argv[1]):
    label, name, *start = line.split()
    n = len(start)
    sides = lambda x: np.r_[0, x[:-1]] + np.r_[x[1:], 0]
    f = {
        "exponential": lambda x: np.exp(x) - 1,
        "sine": lambda x: 2 * x - np.sin(abs(x)),
        "logarithm": lambda x: np.log(x + 1) - x / n,
        "exponential-linear": lambda x: np.exp(x) + x - 1,
        "graded": lambda x: np.arange(1, n + 1) / n * np.exp(x) - 1,
        "cosine": lambda x: x - np.exp(np.cos((x + sides(x)) / (n + 1))),
        "shifted-sine": lambda x: x - np.sin(abs(x - 1)),
        "laplacian": lambda x: 2 * x - sides(x) + np.exp(x) - 1,
        "tridiagonal": lambda x: sides(x) + 2.5 * x - 1,
        "min-max": lambda x: np.minimum(np.minimum(abs(x), x * x), np.maximum(abs(x), x**3)),
    }[name]
    x0 = np.array(start, float)
    begun = time.perf_counter()
    result = root(f, x0, method="df-sane", options={"fatol": 1e-6, "ftol": 0, "maxfev": 10000})
    print(label, result.nfev if result.success else 0, time.perf_counter() - begun)
