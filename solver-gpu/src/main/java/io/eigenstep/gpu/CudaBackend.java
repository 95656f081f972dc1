package io.eigenstep.gpu;

import io.eigenstep.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A backend that factors and solves the linear systems of the Newton iteration on NVIDIA GPUs, by dense LU in double
 * precision. The decoupled systems (blocks) of a step are distributed round-robin: block i goes to device i modulo the
 * number of devices. Everything else, including the evaluation of f and the Jacobian, runs on the CPU.
 *
 * <p>An integration allocates all its device memory when it starts, and throws an {@link IllegalArgumentException} if
 * the matrices do not fit. It frees all the memory when it is closed or fails. The results agree with those on the CPU
 * to within the accuracy of the integration, but not bitwise.
 *
 * <p>This backend has been tested against simulated versions of NVIDIA's libraries, but not yet on real hardware.
 */
public final class CudaBackend extends Backend {
    private final List<CudaDevice> chosen;

    private CudaBackend(Backend host, List<CudaDevice> chosen) {
        super(host, shape -> new CudaBlocks(chosen, shape));
        this.chosen = chosen;
    }

    /**
     * Returns the CUDA devices that are visible to this process.
     *
     * @return an unmodifiable list of at least one device, in the order of their indices
     * @throws CudaUnavailableException if there is no device, the platform is unsupported, or the driver or a CUDA
     *     library is missing or unusable
     */
    public static List<CudaDevice> devices() {
        return Driver.devices();
    }

    /**
     * Returns a backend that uses all visible CUDA devices.
     *
     * @return a backend on all the {@link #devices}
     * @throws CudaUnavailableException if there is no device, the platform is unsupported, or the driver or a CUDA
     *     library is missing or unusable
     */
    public static CudaBackend all() {
        return new CudaBackend(Backend.serial(), devices());
    }

    /**
     * Returns a backend that uses the CUDA devices with the given indices.
     *
     * @param indices the indices in {@link #devices}, in the order in which the linear systems are assigned to the
     *     devices
     * @return a backend on those devices
     * @throws CudaUnavailableException if an index refers to no visible device, the platform is unsupported, or the
     *     driver or a CUDA library is missing or unusable
     * @throws IllegalArgumentException if no index is given, or an index is repeated
     */
    public static CudaBackend on(int... indices) {
        if (indices.length == 0 || Arrays.stream(indices).distinct().count() < indices.length) {
            throw new IllegalArgumentException(
                    "name at least one device, and none twice, not " + Arrays.toString(indices));
        }
        List<CudaDevice> visible = devices();
        for (int index : indices) {
            if (index < 0 || index >= visible.size()) {
                throw new CudaUnavailableException("there is no device " + index + ", only " + visible);
            }
        }
        return new CudaBackend(
                Backend.serial(), Arrays.stream(indices).mapToObj(visible::get).toList());
    }

    /**
     * Returns a backend on the same devices that uses the threads of another backend for the work on the CPU. Those
     * threads evaluate f and submit the linear systems to the devices. By default the calling thread does this work.
     *
     * @param host the backend whose threads to use, such as a {@code ForkJoinBackend}
     * @return the new backend; this one is unchanged
     * @throws NullPointerException if {@code host} is null
     */
    public CudaBackend withHost(Backend host) {
        return new CudaBackend(Objects.requireNonNull(host, "host"), chosen);
    }
}
