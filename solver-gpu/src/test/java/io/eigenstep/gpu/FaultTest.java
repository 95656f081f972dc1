package io.eigenstep.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Integrator;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Injects failures into the simulated CUDA libraries, and tests that each is reported and that no device resource
 * leaks.
 */
class FaultTest {
    private static final Problem DECAY = Problem.of((t, y, dy) -> dy[0] = -y[0], new double[] {1});

    @BeforeEach
    void resetStandIns() {
        StandIns.reset(2);
    }

    @AfterEach
    void assertNoViolationsOrLeaks() {
        StandIns.assertClean();
    }

    private static Solver solver(String method) {
        return CudaContract.onDevices(method).build();
    }

    /**
     * Makes each CUDA call of a run fail in turn, from the first to the last, and checks that every failure is reported
     * without a leak.
     */
    @ParameterizedTest
    @CsvSource({"mrk3, false", "mrk3, true", "radau5, false"})
    void noStatusGoesUnchecked(String method, boolean sticky) {
        Solver solver = CudaContract.onDevices(method)
                .backend(CudaBackend.all().withHost(ForkJoinBackend.common()))
                .tolerances(1e-2, 1e-2)
                .build();
        Problem problem = DECAY.withDiagonalMassMatrix(2);
        long before = StandIns.count("calls", 0);
        assertThat(solver.solve(problem, 0, 1).endState()[0]).isCloseTo(Math.exp(-0.5), within(1e-2));
        long calls = StandIns.count("calls", 0) - before;
        assertThat(calls).isGreaterThan(200);
        for (long nth = 1; nth <= calls; nth++) {
            StandIns.reset(2);
            CudaBackend.devices();
            StandIns.fail("", nth, sticky);
            assertThat(catchThrowable(() -> solver.solve(problem, 0, 1)))
                    .as("call %d", nth)
                    .isInstanceOfAny(
                            IllegalArgumentException.class, IntegrationException.class, IllegalStateException.class)
                    .hasMessageContainingAll("GPU", "_FAILED on cuda:");
            StandIns.assertClean();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cusolverDnDgetrs", "cuStreamSynchronize", "cuCtxPushCurrent_v2", "cuCtxPopCurrent_v2"})
    void aDeviceFailureInMidRunKeepsTheSolutionAndReleasesAllResources(String call) {
        Integrator run = solver("mrk").start(DECAY, 0);
        run.advanceTo(1);
        StandIns.fail(call, 9, false);
        IntegrationException failure = catchThrowableOfType(IntegrationException.class, () -> run.advanceTo(9));
        assertThat(failure.reason()).isEqualTo(FailureReason.DEVICE_FAILED);
        assertThat(failure.solution().endState()[0]).isCloseTo(Math.exp(-failure.time()), within(1e-5));
        assertThat(StandIns.unreleasedCount()).isZero();
        run.close();
    }

    @Test
    void anIntegrationFailureReleasesAllResources() {
        Integrator run = solver("mrk").start(Problem.of((t, y, dy) -> dy[0] = 1 + y[0] * y[0], new double[1]), 0);
        assertThatExceptionOfType(IntegrationException.class).isThrownBy(() -> run.advanceTo(3));
        assertThat(StandIns.unreleasedCount()).isZero();
    }

    @Test
    void aSingularBlockMakesTheStepRetry() {
        try (Integrator run = solver("mrk").start(DECAY, 0)) {
            StandIns.forceInfo(1);
            run.advanceTo(1);
            assertThat(run.statistics().rejectedSteps()).isEqualTo(1);
            assertThat(run.state()[0]).isCloseTo(Math.exp(-1), within(1e-5));
        }
    }

    @Test
    void anInvalidArgumentIsNotMistakenForASingularBlock() {
        Solver solver = solver("mrk");
        StandIns.forceInfo(-4);
        assertThatExceptionOfType(IntegrationException.class)
                .isThrownBy(() -> solver.solve(DECAY, 0, 1))
                .withMessageContaining("getrf refused its argument 4");
    }

    /**
     * Checks that a run is rejected at its start if it does not fit in GPU memory. The Jacobian, the two iteration
     * matrices and their workspaces need 1.6 MB on a single device, or 0.96 MB on each of two devices. With 1 MB per
     * device, only the run on two devices may start.
     */
    @Test
    void memoryIsCheckedBeforeAnyIsTaken() {
        Problem problem = TestProblem.named("nonlocal", 200).problem();
        StandIns.reset(2, 1_000_000, 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Solver.builder().backend(CudaBackend.on(1)).build().start(problem, 0))
                .withMessageContainingAll("need 2 MB on cuda:1", "has 1 MB free", "add a device");
        solver("mrk").start(problem, 0).close();
    }

    @Test
    void anAllocationFailureAfterTheMemoryCheckLeaksNothing() {
        Problem problem = TestProblem.named("nonlocal", 200).problem();
        for (long left = 1000; left < 960_000; left += 100_000) {
            StandIns.reset(2, 2_000_000, 2_000_000 - left);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver("mrk").start(problem, 0))
                    .withMessageContaining("CUDA_ERROR_OUT_OF_MEMORY");
            StandIns.assertClean();
        }
    }

    @Test
    void theApplicationMayHaveTurnedOnJcudasExceptions() {
        Solver solver = solver("mrk");
        StandIns.fail("cuMemsetD32Async", 3, false);
        JCudaDriver.setExceptionsEnabled(true);
        try {
            assertThat(catchThrowableOfType(IntegrationException.class, () -> solver.solve(DECAY, 0, 1))
                            .reason())
                    .isEqualTo(FailureReason.DEVICE_FAILED);
        } finally {
            JCudaDriver.setExceptionsEnabled(false);
        }
    }
}
