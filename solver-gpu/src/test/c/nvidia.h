/*
 * The CUDA types and constants that the stand-ins use. With -DNVIDIA_HEADERS they come from NVIDIA's headers instead,
 * and the compiler checks every stand-in's signature, and every constant below, against those headers.
 */
#pragma once
#include <stddef.h>

#define NVIDIA_CODES(CODE)                                                                                             \
    CODE(CUDA_ERROR_INVALID_VALUE, 1)                                                                                  \
    CODE(CUDA_ERROR_OUT_OF_MEMORY, 2)                                                                                  \
    CODE(CUDA_ERROR_NO_DEVICE, 100)                                                                                    \
    CODE(CUDA_ERROR_LAUNCH_FAILED, 719)                                                                                \
    CODE(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, 75)                                                             \
    CODE(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, 76)                                                             \
    CODE(CU_MEMHOSTALLOC_PORTABLE, 1)                                                                                  \
    CODE(CU_STREAM_NON_BLOCKING, 1)                                                                                    \
    CODE(CUBLAS_OP_N, 0)                                                                                               \
    CODE(CUBLAS_STATUS_EXECUTION_FAILED, 13)                                                                           \
    CODE(CUSOLVER_STATUS_EXECUTION_FAILED, 6)

#ifdef NVIDIA_HEADERS
#include <cublas_v2.h>
#include <cuda.h>
#include <cusolverDn.h>
#define CHECK_CODE(name, value) _Static_assert(name == value, #name);
NVIDIA_CODES(CHECK_CODE)
#else
#define DEFINE_CODE(name, value) name = value,
enum { NVIDIA_CODES(DEFINE_CODE) };
typedef int CUresult, CUdevice, CUdevice_attribute, cublasStatus_t, cublasOperation_t, cusolverStatus_t;
typedef unsigned long long CUdeviceptr;
typedef struct CUctx_st *CUcontext;
typedef struct CUstream_st *CUstream, *cudaStream_t;
typedef struct cublasContext *cublasHandle_t;
typedef struct cusolverDnContext *cusolverDnHandle_t;
typedef struct {
    double x, y;
} cuDoubleComplex;
#endif
