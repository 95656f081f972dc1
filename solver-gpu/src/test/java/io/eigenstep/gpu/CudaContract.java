package io.eigenstep.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Backend;
import io.eigenstep.Event;
import io.eigenstep.FailureReason;
import io.eigenstep.HigherOrderProblem;
import io.eigenstep.IntegrationException;
import io.eigenstep.Integrator;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The tests that the CUDA backend must pass on both real and simulated devices. Results are compared with the CPU
 * backend and with known solutions.
 */
abstract class CudaContract {
    /**
     * A cache of the reference end states, by problem name and size. Computing a reference takes longer than the runs
     * that are compared with it.
     */
    private static final Map<String, double[]> REFERENCES = new HashMap<>();

    private static final double RTOL = 1e-6;

    static Solver.Builder onDevices(String method) {
        return Solver.builder().method(Method.named(method)).backend(CudaBackend.all());
    }

    static Solution solve(TestProblem test, String method, Backend backend) {
        return Solver.builder()
                .method(Method.named(method))
                .backend(backend)
                .linearSolver(LinearSolver.DENSE)
                .tolerances(RTOL, test.absoluteTolerance(RTOL))
                .build()
                .solveAt(test.problem(), test.startTime(), test.endTime());
    }

    private static double digits(TestProblem test, double[] end, double[] reference) {
        double floor = test.absoluteTolerance(RTOL) / RTOL;
        return -Math.log10(IntStream.range(0, end.length)
                .mapToDouble(i -> Math.abs(end[i] - reference[i]) / (floor + Math.abs(reference[i])))
                .max()
                .orElseThrow());
    }

    private static double[] reference(TestProblem test) {
        return test.reference()
                .orElseGet(() -> Solver.builder()
                        .method(Method.radau5())
                        .tolerances(1e-11, 1e-11)
                        .build()
                        .solveAt(test.problem(), test.startTime(), test.endTime())
                        .endState());
    }

    private static void assertLikeTheCpu(TestProblem test, String method) {
        Solution cpu = solve(test, method, Backend.serial());
        Solution gpu = solve(test, method, CudaBackend.all());
        double[] reference =
                REFERENCES.computeIfAbsent(test.name() + test.problem().size(), key -> reference(test));
        double digits = digits(test, gpu.endState(), reference);
        double cpuDigits = digits(test, cpu.endState(), reference);
        // Different roundoff error changes the steps of a long run, and digits beyond the tolerance are accidental, so
        // the comparison is loose.
        assertThat(digits).isGreaterThan(Math.max(3.5, Math.min(cpuDigits, 6) - 0.5));
        assertThat(gpu.statistics().steps()).isLessThan(cpu.statistics().steps() * 11 / 10 + 5);
        assertThat(gpu.statistics().newtonIterations())
                .isLessThan(cpu.statistics().newtonIterations() * 11 / 10 + 10);
        assertThat(gpu.statistics().linearSolver()).contains("cuSOLVER on cuda:0");
        assertThat(gpu.statistics().advice()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "mrk3", "li7", "bdf", "radau5"})
    void hiresAndNonlocalHaveTheAccuracyOfTheCpu(String method) {
        assertLikeTheCpu(TestProblem.named("hires"), method);
        assertLikeTheCpu(TestProblem.named("nonlocal", 200), method);
    }

    @ParameterizedTest
    @CsvSource({
        "mrk, transamp",
        "mrk3, transamp",
        "li7, transamp",
        "radau5, transamp",
        "mrk, chemakzo",
        "radau5, chemakzo"
    })
    void massMatrixProblemsHaveTheAccuracyOfTheCpu(String method, String problem) {
        assertLikeTheCpu(TestProblem.named(problem), method);
    }

    @ParameterizedTest
    @ValueSource(strings = {"li3", "li5", "bdf-like", "gbdf", "one-leg"})
    void theOtherMethodsAgreeWithTheCpu(String method) {
        Solution cpu = solve(TestProblem.named("hires"), method, Backend.serial());
        Solution gpu = solve(TestProblem.named("hires"), method, CudaBackend.all());
        assertThat(gpu.endState()).containsExactly(cpu.endState(), within(1e-6));
        assertThat(gpu.statistics().steps()).isLessThan(cpu.statistics().steps() * 11 / 10);
    }

    @Test
    void gbdfSolvesASecondOrderEquation() {
        Problem damped = HigherOrderProblem.of(
                        (t, y, top) -> top[0] = -1e4 * y[0][0] - 10_001 * y[1][0], new double[] {1}, new double[] {-1})
                .toProblem();
        Solution solution = onDevices("gbdf").tolerances(1e-8, 1e-10).build().solve(damped, 0, 2);
        assertThat(solution.endState()[0]).isCloseTo(Math.exp(-2), within(1e-6));
        assertThat(solution.statistics().factorizations()).isPositive();
        assertThat(solution.statistics().steps()).isLessThan(200);
    }

    /** With J = 2 and h = 0.5, the iteration matrix 1 − hJ of backward Euler is exactly zero. */
    @Test
    void aSingularBlockIsReportedAsOnTheCpu() {
        Problem growth =
                Problem.of((t, y, dy) -> dy[0] = 2 * y[0], new double[] {1}).withJacobian((t, y, j) -> j[0][0] = 2);
        Solver solver = onDevices("bdf").maxOrder(1).fixedStep(0.5).build();
        IntegrationException failure =
                catchThrowableOfType(IntegrationException.class, () -> solver.solve(growth, 0, 1));
        assertThat(failure.reason()).isEqualTo(FailureReason.SINGULAR_MATRIX);
    }

    /**
     * Checks that an overflow in the iteration matrix is reported as a singular matrix, because it would make the
     * Newton updates zero. In the first two cases the product of the step size and J overflows. In the last case the LU
     * factorization overflows.
     */
    @ParameterizedTest
    @CsvSource({"bdf, 1e300", "radau5, 1e300", "bdf, 1.5e298"})
    void anOverflowingBlockIsReportedAsSingular(String method, double rate) {
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            dy[0] = rate * (1e-20 * t - y[0] - y[1]);
                            dy[1] = rate * (y[0] - y[1]);
                        },
                        new double[2])
                .withJacobian((t, y, j) -> {
                    Arrays.fill(j[0], -rate);
                    j[1][0] = rate;
                    j[1][1] = -rate;
                });
        Solver solver = onDevices(method)
                .maxOrder(method.equals("bdf") ? 1 : 5)
                .fixedStep(1e10)
                .build();
        assertThat(catchThrowableOfType(IntegrationException.class, () -> solver.solve(problem, 0, 1e11))
                        .reason())
                .isEqualTo(FailureReason.SINGULAR_MATRIX);
    }

    @Test
    void eventsRestartTheMethod() {
        Problem sawtooth = Problem.of((t, y, dy) -> dy[0] = -y[0], new double[] {1})
                .withEvents(Event.when("half", (t, y) -> y[0] - 0.5).resetting((t, y) -> y[0] = 1));
        Solution solution = onDevices("mrk").build().solve(sawtooth, 0, 3);
        assertThat(solution.events()).hasSize(4);
        assertThat(solution.endState()[0]).isCloseTo(16 * Math.exp(-3), within(1e-4));
    }

    @Test
    void hostThreadsAndConcurrentRunsDoNotChangeTheResult() {
        TestProblem hires = TestProblem.named("hires");
        double[] alone = solve(hires, "mrk3", CudaBackend.all()).endState();
        Backend threaded = CudaBackend.all().withHost(ForkJoinBackend.withThreads(3));
        assertThat(IntStream.range(0, 4)
                        .parallel()
                        .mapToObj(run -> solve(hires, "mrk3", threaded).endState())
                        .toList())
                .allSatisfy(end -> assertThat(end).containsExactly(alone, within(1e-9)));
    }

    @Test
    void aRunMayMoveFromThreadToThread() {
        try (Integrator run =
                onDevices("mrk").build().start(Problem.of((t, y, dy) -> dy[0] = -y[0], new double[] {1}), 0)) {
            CompletableFuture.runAsync(() -> run.advanceTo(1), task -> new Thread(task).start())
                    .join();
            run.advanceTo(2);
            assertThat(run.state()[0]).isCloseTo(Math.exp(-2), within(1e-5));
        }
    }

    /**
     * Checks a run whose unsymmetric Jacobian is uploaded to the GPU in two chunks, because it is larger than the host
     * buffer for uploads. The Jacobian is sparse, so the run must also advise using the CPU.
     */
    @Test
    void aLargeSparseProblemIsSolvedWithAdviceToUseTheCpu() {
        double[] start = new double[1100];
        Arrays.fill(start, 1);
        Problem chain = Problem.of(
                (t, y, dy) -> Arrays.setAll(dy, i -> i == 0 ? -y[0] : 1e4 * (y[i - 1] - y[i]) - y[i]), start);
        Solution solution = onDevices("mrk").build().solveAt(chain, 0, 1);
        assertThat(solution.endState()[1099]).isCloseTo(Math.exp(-1), within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(50);
        assertThat(solution.statistics().advice().orElseThrow()).contains("2,199 of its 1,210,000", "CPU");
    }

    @Test
    void sparseSolversAndOversizedProblemsAreRejected() {
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> onDevices("mrk").linearSolver(LinearSolver.SPARSE).build())
                .withMessageContaining("only the dense linear solver");
        Problem huge = TestProblem.named("brusselator-2d", 160).problem();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> onDevices("mrk").build().start(huge, 0))
                .withMessageContaining("use the CPU");
    }
}
