package io.eigenstep.gpu;

import static jcuda.driver.JCudaDriver.cuMemcpyDtoHAsync;
import static jcuda.driver.JCudaDriver.cuMemcpyHtoDAsync;
import static jcuda.driver.JCudaDriver.cuMemsetD32Async;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Tests the simulated CUDA libraries themselves. They must defer queued work until a synchronization, and detect leaks,
 * buffer overruns, use of the wrong context, races between streams, and asynchronous copies from unpinned memory.
 */
class StrictnessTest {
    private final DeviceResources resources = new DeviceResources();
    private Context context;
    private CUstream stream;
    private CUdeviceptr memory;

    @BeforeEach
    void createContext() {
        StandIns.reset(2);
        context = new Context(CudaBackend.devices().get(0), resources);
        stream = context.createStream();
        memory = context.allocate(8);
    }

    @AfterEach
    void clearViolations() {
        if (context != null) {
            StandIns.reset(1);
        }
    }

    private static void assertCaught(String violation) {
        assertThatThrownBy(StandIns::assertClean).hasMessageContaining(violation);
    }

    @Test
    void workIsDoneOnlyAtASynchronization() {
        Pointer pinned = context.allocatePinned(8);
        context.run(() -> {
            cuMemsetD32Async(memory, 7, 2, stream);
            cuMemcpyDtoHAsync(pinned, memory, 8, stream);
        });
        assertThat(pinned.getByteBuffer().getDouble(0)).isNaN();
        context.await(stream);
        assertThat(pinned.getByteBuffer().getInt(4)).isEqualTo(7);
        assertCaught("things still held");
        resources.release();
        StandIns.assertClean();
    }

    @Test
    void aBufferOverrunIsDetected() {
        context.run(() -> cuMemsetD32Async(memory, 0, 3, stream));
        assertCaught("address + bytes <=");
    }

    @Test
    void useInTheWrongContextIsDetected() {
        new Context(CudaBackend.devices().get(1), resources).run(() -> cuMemsetD32Async(memory, 0, 2, stream));
        assertCaught("of device 0 is used in the context of 1");
    }

    @Test
    void aRaceBetweenStreamsIsDetected() {
        CUstream other = context.createStream();
        context.run(() -> {
            cuMemsetD32Async(memory, 0, 2, stream);
            cuMemsetD32Async(memory, 1, 1, other);
        });
        assertCaught("two streams race");
    }

    @Test
    void aCopyFromUnpinnedMemoryIsDetected() {
        context.run(() -> cuMemcpyHtoDAsync(memory, Pointer.to(ByteBuffer.allocateDirect(8)), 8, stream));
        assertCaught("there is no pinned memory");
    }
}
