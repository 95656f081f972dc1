package io.eigenstep.internal.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Tests when {@link SwitchingKernel} and {@link VectorWarmUp} change kernels, with simulated kernels and clock. */
class SwitchingKernelTest {
    /** The number of floating-point operations in one call of {@link #multiply}. */
    private static final long OPERATIONS = 2L * 1000 * 500 * 100;

    private long now;
    private long vectorNanos = 400;
    private int trials;
    private int plainProducts;
    private int vectorProducts;

    private final VectorWarmUp warmUp = new VectorWarmUp(
            kernel(() -> now++),
            () -> kernel(() -> {
                trials++;
                now += vectorNanos;
            }),
            () -> now);

    private final UpdateKernel switching =
            new SwitchingKernel(kernel(() -> plainProducts++), kernel(() -> vectorProducts++), warmUp);

    private static UpdateKernel kernel(Runnable action) {
        return (a, rowFrom, rowTo, termFrom, termTo, columnFrom, columnTo) -> action.run();
    }

    private void multiply(long times) {
        for (int k = 0; k < times; k++) {
            switching.subtractProduct(new double[0][], 0, 1000, 0, 500, 0, 100);
        }
    }

    @Test
    void aShortRunNeverCallsTheVectorKernel() {
        multiply(VectorWarmUp.START_OPERATIONS / OPERATIONS - 1);
        assertThat(trials + vectorProducts).isZero();
    }

    @Test
    void aVectorKernelThatStaysSlowIsOnlyTriedAtIntervals() {
        multiply(1000);
        assertThat(vectorProducts).isZero();
        assertThat((long) trials)
                .isBetween(
                        (long) VectorWarmUp.TRAINING_TRIALS,
                        VectorWarmUp.TRAINING_TRIALS + 1000 * OPERATIONS / VectorWarmUp.CHECKING_INTERVAL);
    }

    @Test
    void theVectorKernelTakesOverOnceItIsFast() {
        multiply(1000);
        vectorNanos = 2;
        multiply(1000);
        assertThat(plainProducts + vectorProducts).isEqualTo(2000);
        assertThat(plainProducts).isBetween(1001, 1010);
    }

    @Test
    void oneFastTrialIsNotEnough() {
        multiply(1000);
        vectorNanos = 2;
        multiply(1);
        vectorNanos = 400;
        multiply(1000);
        assertThat(vectorProducts).isZero();
    }

    @Test
    void theTrialsFitTheRealKernels() {
        VectorWarmUp real = Kernels.isVector(1e9)
                ? new VectorWarmUp(new PlainKernel(), () -> new VectorKernel(100), () -> now++)
                : new VectorWarmUp(new PlainKernel(), PlainKernel::new, () -> now++);
        real.count(2 * VectorWarmUp.START_OPERATIONS);
        assertThat(real.isDone()).isTrue();
    }
}
