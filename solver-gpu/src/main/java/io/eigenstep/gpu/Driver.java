package io.eigenstep.gpu;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.JCudaDriver.cuDeviceGet;
import static jcuda.driver.JCudaDriver.cuDeviceGetAttribute;
import static jcuda.driver.JCudaDriver.cuDeviceGetCount;
import static jcuda.driver.JCudaDriver.cuDeviceGetName;
import static jcuda.driver.JCudaDriver.cuDeviceTotalMem;
import static jcuda.driver.JCudaDriver.cuDriverGetVersion;
import static jcuda.driver.JCudaDriver.cuInit;

import io.eigenstep.internal.work.Accelerator;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.CudaException;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;

/** Initializes the CUDA driver, checks its version, and lists the GPUs that are visible to this process. */
final class Driver {
    /**
     * Oldest CUDA version that the driver must support, encoded as 1000 · major + 10 · minor. An older driver lacks
     * functions that JCuda calls, and calling one would terminate the process.
     */
    private static final int MIN_CUDA_VERSION = 11_000;

    private static final int MAX_NAME_BYTES = 256;

    private Driver() {}

    static List<CudaDevice> devices() {
        NativeLibraries.DRIVER.require();
        try {
            int count = count();
            if (count == 0) {
                throw new CudaUnavailableException(
                        "the NVIDIA driver shows no device; see nvidia-smi and CUDA_VISIBLE_DEVICES");
            }
            NativeLibraries.BLAS.require();
            NativeLibraries.SOLVER.require();
            return IntStream.range(0, count).mapToObj(Driver::describe).toList();
        } catch (Accelerator.DeviceException | CudaException fault) {
            throw new CudaUnavailableException("the NVIDIA driver does not work: " + fault.getMessage());
        }
    }

    static CUdevice handle(int index) {
        CUdevice device = new CUdevice();
        Status.driver("cuDeviceGet", cuDeviceGet(device, index));
        return device;
    }

    private static int count() {
        int[] answer = {0};
        Status.driver("cuDriverGetVersion", cuDriverGetVersion(answer));
        if (answer[0] < MIN_CUDA_VERSION) {
            throw new CudaUnavailableException("the NVIDIA driver supports CUDA " + answer[0] / 1000 + "."
                    + answer[0] % 1000 / 10 + ", and 11.0 or later is needed");
        }
        int status = cuInit(0);
        if (status == CUresult.CUDA_ERROR_NO_DEVICE) {
            return 0;
        }
        Status.driver("cuInit", status);
        Status.driver("cuDeviceGetCount", cuDeviceGetCount(answer));
        return answer[0];
    }

    private static CudaDevice describe(int index) {
        CUdevice device = handle(index);
        byte[] name = new byte[MAX_NAME_BYTES];
        long[] memory = {0};
        Status.driver("cuDeviceGetName", cuDeviceGetName(name, name.length, device));
        Status.driver("cuDeviceTotalMem", cuDeviceTotalMem(memory, device));
        String capability = attribute(device, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR) + "."
                + attribute(device, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        return new CudaDevice(
                index, new String(name, StandardCharsets.US_ASCII).split("\0", 2)[0], memory[0], capability);
    }

    private static int attribute(CUdevice device, int which) {
        int[] value = {0};
        Status.driver("cuDeviceGetAttribute", cuDeviceGetAttribute(value, which, device));
        return value[0];
    }
}
