/* The stand-in for cuSOLVER: dense LU (getrf and getrs), for square matrices and one right-hand side. */
#include "machine.h"
#include <complex.h>
#include <math.h>
#include <string.h>

/* Indices into work.touches. OTHER is the workspace of a factorization, or the right-hand side of a solve. */
enum { MATRIX, PIVOTS, INFO, OTHER };

#define SCALAR double
#define SIZE fabs
#define NAME(verb) verb##_real
#include "lu.h"

#define SCALAR double complex
#define SIZE cabs
#define NAME(verb) verb##_complex
#include "lu.h"

static cusolverStatus_t status(bool valid) {
    return valid ? 0 : CUSOLVER_STATUS_EXECUTION_FAILED;
}

cusolverStatus_t cusolverDnCreate(cusolverDnHandle_t *handle) {
    LOCKED;
    struct resource *made = fails(__func__) ? NULL : create(SOLVER_HANDLE, 0);
    *handle = made ? (cusolverDnHandle_t)made->address : NULL;
    return status(made);
}

cusolverStatus_t cusolverDnDestroy(cusolverDnHandle_t handle) {
    LOCKED;
    return status(destroy(SOLVER_HANDLE, (uintptr_t)handle) && !fails(__func__));
}

cusolverStatus_t cusolverDnSetStream(cusolverDnHandle_t handle, cudaStream_t stream) {
    LOCKED;
    return status(!fails(__func__) && bind_stream(SOLVER_HANDLE, (uintptr_t)handle, (uintptr_t)stream));
}

/* The arguments common to all getrf and getrs calls: the function's name, the handle and the matrix. */
struct matrix {
    const char *call;
    cusolverDnHandle_t handle;
    size_t entry_bytes;
    long n, lda;
    const void *entries;
};

static struct resource *accept(struct matrix a, struct work *work, bool writes) {
    struct resource *owner = fails(a.call) ? NULL : find(SOLVER_HANDLE, (uintptr_t)a.handle);
    work->rows = a.n;
    work->strides[0] = a.lda;
    size_t bytes = a.lda * a.n * a.entry_bytes;
    bool valid = owner && REQUIRE(a.n > 0 && a.lda >= a.n && (uintptr_t)a.entries % a.entry_bytes == 0) &&
                 touch(&work->touches[MATRIX], DEVICE_MEMORY, (uintptr_t)a.entries, bytes, writes);
    return valid ? owner : NULL;
}

static cusolverStatus_t measure(struct matrix a, int m, int *entries) {
    LOCKED;
    struct work unused = {0};
    *entries = (int)(a.n * a.n);
    return status(accept(a, &unused, false) && REQUIRE(m == a.n));
}

static cusolverStatus_t submit(struct matrix a, struct work work, const int *pivots, void *other, long entries,
                               int *info) {
    struct resource *owner = accept(a, &work, work.is_factorization);
    if (!owner ||
        !touch(&work.touches[PIVOTS], DEVICE_MEMORY, (uintptr_t)pivots, a.n * sizeof *pivots, work.is_factorization) ||
        !touch(&work.touches[INFO], DEVICE_MEMORY, (uintptr_t)info, sizeof *info, true) ||
        !touch(&work.touches[OTHER], DEVICE_MEMORY, (uintptr_t)other, entries * a.entry_bytes, true)) {
        return status(false);
    }
    struct CUctx_st *context = &machine.contexts[owner->device];
    ++*(work.is_factorization ? &context->factorizations : &context->solves);
    return status(enqueue(owner->stream, work));
}

static cusolverStatus_t factor(struct matrix a, int m, void *workspace, int *pivots, int *info) {
    LOCKED;
    struct work work = {.perform = a.entry_bytes == sizeof(double) ? factor_real : factor_complex};
    work.is_factorization = true;
    return REQUIRE(m == a.n) ? submit(a, work, pivots, workspace, a.n * a.n, info) : status(false);
}

static cusolverStatus_t solve(struct matrix a, int trans, int sides, const int *pivots, void *b, int ldb, int *info) {
    LOCKED;
    struct work work = {.perform = a.entry_bytes == sizeof(double) ? solve_real : solve_complex};
    return REQUIRE(trans == CUBLAS_OP_N && sides == 1 && ldb >= a.n) ? submit(a, work, pivots, b, a.n, info)
                                                                    : status(false);
}

#define OPERANDS (struct matrix){__func__, handle, sizeof *a, n, lda, a}

cusolverStatus_t cusolverDnDgetrf_bufferSize(cusolverDnHandle_t handle, int m, int n, double *a, int lda,
                                             int *entries) {
    return measure(OPERANDS, m, entries);
}

cusolverStatus_t cusolverDnZgetrf_bufferSize(cusolverDnHandle_t handle, int m, int n, cuDoubleComplex *a, int lda,
                                             int *entries) {
    return measure(OPERANDS, m, entries);
}

cusolverStatus_t cusolverDnDgetrf(cusolverDnHandle_t handle, int m, int n, double *a, int lda, double *workspace,
                                  int *pivots, int *info) {
    return factor(OPERANDS, m, workspace, pivots, info);
}

cusolverStatus_t cusolverDnZgetrf(cusolverDnHandle_t handle, int m, int n, cuDoubleComplex *a, int lda,
                                  cuDoubleComplex *workspace, int *pivots, int *info) {
    return factor(OPERANDS, m, workspace, pivots, info);
}

cusolverStatus_t cusolverDnDgetrs(cusolverDnHandle_t handle, cublasOperation_t trans, int n, int sides, const double *a,
                                  int lda, const int *pivots, double *b, int ldb, int *info) {
    return solve(OPERANDS, trans, sides, pivots, b, ldb, info);
}

cusolverStatus_t cusolverDnZgetrs(cusolverDnHandle_t handle, cublasOperation_t trans, int n, int sides,
                                  const cuDoubleComplex *a, int lda, const int *pivots, cuDoubleComplex *b, int ldb,
                                  int *info) {
    return solve(OPERANDS, trans, sides, pivots, b, ldb, info);
}
