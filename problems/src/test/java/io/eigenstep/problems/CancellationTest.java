package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Integrator;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that an interrupt or a time limit ends a run within the setup or within the first step. */
class CancellationTest {
    private static final int SIZE = 300;

    private final AtomicInteger evaluations = new AtomicInteger();

    /** Returns y′ = −y without a Jacobian, whose f interrupts the calling thread in the given evaluation. */
    private Problem interruptingAt(int evaluation) {
        double[] start = new double[SIZE];
        Arrays.fill(start, 1);
        return Problem.of(
                (t, y, f) -> {
                    if (evaluations.incrementAndGet() == evaluation) {
                        Thread.currentThread().interrupt();
                    }
                    Arrays.setAll(f, i -> -y[i]);
                },
                start);
    }

    /** Returns a problem with a full Jacobian, whose evaluation interrupts the calling thread. */
    private Problem interruptingInJacobian() {
        return interruptingAt(0).withJacobian((t, y, jacobian) -> {
            for (int i = 0; i < SIZE; i++) {
                Arrays.fill(jacobian[i], -1e-6);
                jacobian[i][i] = -1;
            }
            Thread.currentThread().interrupt();
        });
    }

    private static void assertInterruptedInFirstStep(Integrator run) {
        IntegrationException failure = catchThrowableOfType(IntegrationException.class, () -> run.stepToward(1));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(failure.reason()).isEqualTo(FailureReason.INTERRUPTED);
        assertThat(run.statistics().steps()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "DENSE, bdf, 1",
        "DENSE, radau5, 2",
        "DENSE, mrk, 4",
        "BAND, radau5, 1",
        "SPARSE, mrk, 2",
        "KRYLOV, radau5, 2"
    })
    void anInterruptEndsTheLinearAlgebra(LinearSolver kind, String method, int threads) {
        Solver solver = Solver.builder()
                .method(Method.named(method))
                .linearSolver(kind)
                .backend(ForkJoinBackend.withThreads(threads))
                .build();
        try (Integrator run = solver.start(interruptingInJacobian(), 0)) {
            assertInterruptedInFirstStep(run);
            assertThat(run.statistics().newtonIterations()).isLessThanOrEqualTo(kind == LinearSolver.KRYLOV ? 1 : 0);
        }
    }

    /** With {@code DENSE} the interrupt falls in a finite-difference Jacobian, with {@code SPARSE} in the detection. */
    @ParameterizedTest
    @CsvSource({"DENSE", "SPARSE"})
    void anInterruptEndsTheEvaluationsOfF(LinearSolver kind) {
        try (Integrator run = Solver.builder().linearSolver(kind).build().start(interruptingAt(20), 0)) {
            assertInterruptedInFirstStep(run);
            assertThat(evaluations).hasValue(20);
        }
    }

    @Test
    void theThreadThatTakesOverARunIsTheOneWatched() throws Exception {
        try (Integrator run = Solver.builder().build().start(interruptingAt(20), 0)) {
            FutureTask<Void> step = new FutureTask<>(() -> assertInterruptedInFirstStep(run), null);
            new Thread(step).start();
            step.get();
        }
    }

    @Test
    void aTimeLimitDuringTheSymbolicAnalysisFailsTheFirstStep() {
        Solver solver = Solver.builder()
                .linearSolver(LinearSolver.SPARSE)
                .timeLimit(Duration.ofNanos(1))
                .build();
        try (Integrator run = solver.start(TestProblem.named("cube", 14).problem(), 0)) {
            assertThat(run.statistics().linearSolver()).isEqualTo("not chosen yet");
            IntegrationException failure = catchThrowableOfType(IntegrationException.class, () -> run.stepToward(1));
            assertThat(failure.reason()).isEqualTo(FailureReason.TIME_LIMIT);
        }
    }
}
