"""Time OpenBLAS's dgemm on one core, for BenchmarkUpdateBesideOpenBLAS.

Prints the name of the kernels that OpenBLAS chose. Then, for each line it reads,
computes C -= A B' once and prints the seconds that took.
"""

import ctypes
import ctypes.util
import os
import random
import sys
import time

COLUMN_MAJOR, AS_IS, TRANSPOSED = 102, 111, 112

os.environ["OPENBLAS_NUM_THREADS"] = "1"
blas = ctypes.CDLL(ctypes.util.find_library("openblas") or "libopenblas.so.0")
blas.openblas_get_corename.restype = ctypes.c_char_p

n = int(sys.argv[1])
a, b, c = ((ctypes.c_double * (n * n))(*(random.random() for _ in range(n * n))) for _ in range(3))
print(blas.openblas_get_corename().decode(), flush=True)

for _ in sys.stdin:
    start = time.perf_counter()
    blas.cblas_dgemm(COLUMN_MAJOR, AS_IS, TRANSPOSED, n, n, n,
                     ctypes.c_double(-1), a, n, b, n, ctypes.c_double(1), c, n)
    print(time.perf_counter() - start, flush=True)
