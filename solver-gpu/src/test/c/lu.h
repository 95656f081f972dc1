/*
 * A template for LU factorization with partial pivoting and its solve, in LAPACK's format: column-major, with pivot
 * indices counted from 1. Before including it, define SCALAR (the element type), SIZE (its absolute value function)
 * and NAME (a macro that forms the function names).
 */

static void NAME(factor)(const struct work *work) {
    SCALAR *a = (SCALAR *)work->touches[MATRIX].data;
    int *pivots = (int *)work->touches[PIVOTS].data;
    int *info = (int *)work->touches[INFO].data;
    long n = work->rows, lda = work->strides[0];
    memset(work->touches[OTHER].data, 0xff, work->touches[OTHER].bytes);
    *info = machine.forced_info;
    if (machine.forced_info != 0) {
        machine.forced_info = 0;
        memset(a, 0xff, work->touches[MATRIX].bytes);
        return;
    }
    for (long k = 0; k < n; k++) {
        SCALAR *column = a + k * lda;
        long best = k;
        for (long i = k + 1; i < n; i++) {
            best = SIZE(column[i]) > SIZE(column[best]) ? i : best;
        }
        pivots[k] = (int)best + 1;
        if (column[best] == 0) {
            *info = *info ? *info : (int)k + 1;
            continue;
        }
        for (long j = 0; j < n; j++) {
            SCALAR upper = a[k + j * lda];
            a[k + j * lda] = a[best + j * lda];
            a[best + j * lda] = upper;
        }
        for (long i = k + 1; i < n; i++) {
            column[i] /= column[k];
        }
        for (long j = k + 1; j < n; j++) {
            SCALAR *later = a + j * lda, top = later[k];
            for (long i = k + 1; top != 0 && i < n; i++) {
                later[i] -= column[i] * top;
            }
        }
    }
}

static void NAME(solve)(const struct work *work) {
    const SCALAR *a = (const SCALAR *)work->touches[MATRIX].data;
    const int *pivots = (const int *)work->touches[PIVOTS].data;
    SCALAR *b = (SCALAR *)work->touches[OTHER].data;
    long n = work->rows, lda = work->strides[0];
    *(int *)work->touches[INFO].data = 0;
    for (long k = 0; k < n; k++) {
        if (!REQUIRE(pivots[k] > k && pivots[k] <= n)) {
            return;
        }
        SCALAR upper = b[k];
        b[k] = b[pivots[k] - 1];
        b[pivots[k] - 1] = upper;
    }
    for (long k = 0; k < n; k++) {
        for (long i = k + 1; i < n; i++) {
            b[i] -= a[i + k * lda] * b[k];
        }
    }
    for (long k = n - 1; k >= 0; k--) {
        b[k] /= a[k + k * lda];
        for (long i = 0; i < k; i++) {
            b[i] -= a[i + k * lda] * b[k];
        }
    }
}

#undef SCALAR
#undef SIZE
#undef NAME
