/* The stand-in for cuBLAS: handles and daxpy. Scalar arguments must be in host memory. */
#include "machine.h"

static cublasStatus_t status(bool valid) {
    return valid ? 0 : CUBLAS_STATUS_EXECUTION_FAILED;
}

cublasStatus_t cublasCreate_v2(cublasHandle_t *handle) {
    LOCKED;
    struct resource *made = fails(__func__) ? NULL : create(BLAS_HANDLE, 0);
    *handle = made ? (cublasHandle_t)made->address : NULL;
    return status(made);
}

cublasStatus_t cublasDestroy_v2(cublasHandle_t handle) {
    LOCKED;
    return status(destroy(BLAS_HANDLE, (uintptr_t)handle) && !fails(__func__));
}

cublasStatus_t cublasSetStream_v2(cublasHandle_t handle, cudaStream_t stream) {
    LOCKED;
    return status(!fails(__func__) && bind_stream(BLAS_HANDLE, (uintptr_t)handle, (uintptr_t)stream));
}

static void add_multiple(const struct work *work) {
    const double *x = (const double *)work->touches[0].data;
    double *y = (double *)work->touches[1].data;
    for (long k = 0; k < work->count; k++) {
        y[k * work->strides[1]] += work->factor * x[k * work->strides[0]];
    }
}

static bool touch_strided(struct touch *result, const double *vector, long count, long stride, bool writes) {
    return REQUIRE(count > 0 && stride > 0 && (uintptr_t)vector % sizeof *vector == 0) &&
           touch(result, DEVICE_MEMORY, (uintptr_t)vector, (1 + (count - 1) * stride) * sizeof *vector, writes);
}

cublasStatus_t cublasDaxpy_v2(cublasHandle_t handle, int n, const double *alpha, const double *x, int incx, double *y,
                              int incy) {
    LOCKED;
    struct resource *owner = fails(__func__) ? NULL : find(BLAS_HANDLE, (uintptr_t)handle);
    struct work work = {.perform = add_multiple, .count = n, .strides = {incx, incy}, .factor = *alpha};
    return status(owner && touch_strided(&work.touches[0], x, n, incx, false) &&
                  touch_strided(&work.touches[1], y, n, incy, true) && enqueue(owner->stream, work));
}
