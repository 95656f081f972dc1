package io.eigenstep.gpu;

import io.eigenstep.internal.work.Accelerator;
import jcuda.driver.CUresult;
import jcuda.jcublas.cublasStatus;
import jcuda.jcusolver.cusolverStatus;

/**
 * Checks the status codes of CUDA driver, cuBLAS and cuSOLVER calls, and throws a device exception on failure. JCuda
 * can throw exceptions itself, but that setting is global and is therefore left to the application.
 */
final class Status {
    private Status() {}

    static void driver(String call, int status) {
        if (status != CUresult.CUDA_SUCCESS) {
            throw failure(call, CUresult.stringFor(status));
        }
    }

    static void blas(String call, int status) {
        if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            throw failure(call, cublasStatus.stringFor(status));
        }
    }

    static void solver(String call, int status) {
        if (status != cusolverStatus.CUSOLVER_STATUS_SUCCESS) {
            throw failure(call, cusolverStatus.stringFor(status));
        }
    }

    private static Accelerator.DeviceException failure(String call, String status) {
        return new Accelerator.DeviceException(call + " returned " + status);
    }
}
