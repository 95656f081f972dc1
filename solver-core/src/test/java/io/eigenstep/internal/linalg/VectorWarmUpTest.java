package io.eigenstep.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Tests when a {@link VectorWarmUp} hands over to the vector kernel, with simulated kernels and clock. */
class VectorWarmUpTest implements VectorWarmUp.Trial {
    private static final long FIRST_TRIAL = 1000;

    private long now;
    private long vectorTime = 400;
    private int trials;
    private boolean hasOptimizingCompiler = true;

    private final VectorWarmUp warmUp = new VectorWarmUp(this, FIRST_TRIAL, 1, () -> now);

    @Override
    public void runPlain() {
        now++;
    }

    @Override
    public void runVector() {
        trials++;
        now += vectorTime;
    }

    @Override
    public boolean canSucceed() {
        return hasOptimizingCompiler;
    }

    @Test
    void withoutAnOptimizingCompilerThereAreNoTrials() {
        hasOptimizingCompiler = false;
        vectorTime = 1;
        warmUp.count(2 * FIRST_TRIAL);
        assertThat(trials).isZero();
        assertThat(warmUp.isDone()).isFalse();
    }

    @Test
    void aShortRunNeverCallsTheVectorKernel() {
        warmUp.count(FIRST_TRIAL - 1);
        assertThat(trials).isZero();
    }

    @Test
    void aVectorKernelThatStaysSlowIsOnlyTriedAtIntervals() {
        warmUp.count(FIRST_TRIAL + 10_000);
        assertThat(warmUp.isDone()).isFalse();
        assertThat(trials)
                .isBetween(
                        VectorWarmUp.TRAINING_TRIALS,
                        VectorWarmUp.TRAINING_TRIALS + 10_000 / VectorWarmUp.CHECKING_SLOWDOWN);
    }

    @Test
    void theVectorKernelTakesOverOnceItIsFast() {
        warmUp.count(2 * FIRST_TRIAL);
        vectorTime = 2;
        warmUp.count(4 * VectorWarmUp.CHECKING_SLOWDOWN);
        assertThat(warmUp.isDone()).isTrue();
    }

    @Test
    void oneFastTrialIsNotEnough() {
        warmUp.count(2 * FIRST_TRIAL);
        vectorTime = 2;
        warmUp.count(VectorWarmUp.CHECKING_SLOWDOWN);
        vectorTime = 400;
        warmUp.count(FIRST_TRIAL);
        assertThat(warmUp.isDone()).isFalse();
    }
}
