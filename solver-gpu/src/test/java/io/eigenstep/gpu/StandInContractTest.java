package io.eigenstep.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Integrator;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import io.eigenstep.problems.TestProblem;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the {@link CudaContract} on one, two and three simulated GPUs. It also checks what only the simulation can
 * count: the load on each device, the overlap of factorizations, the bytes transferred and the memory in use.
 */
@ParameterizedClass(name = "{0} devices")
@ValueSource(ints = {1, 2, 3})
class StandInContractTest extends CudaContract {
    @Parameter
    int devices;

    @BeforeEach
    void resetStandIns() {
        StandIns.reset(devices);
    }

    @AfterEach
    void assertNoViolationsOrLeaks() {
        StandIns.assertClean();
    }

    @ParameterizedTest
    @CsvSource({"mrk, 2", "mrk3, 3", "li7, 4"})
    void theBlocksAreSpreadEvenlyAndOverlap(String method, int blocks) {
        Statistics work =
                solve(TestProblem.named("hires"), method, CudaBackend.all()).statistics();
        LongSummaryStatistics perDevice = IntStream.range(0, devices)
                .mapToLong(device -> StandIns.count("factorizations", device))
                .summaryStatistics();
        assertThat(perDevice.getSum()).isEqualTo(work.factorizations());
        assertThat(perDevice.getMax() - perDevice.getMin()).isLessThanOrEqualTo(work.factorizationRounds());
        assertThat(StandIns.count("factorizations", Math.min(devices, blocks) - 1))
                .isPositive();
        assertThat(StandIns.count("overlap", 0)).isEqualTo(blocks);
    }

    @ParameterizedTest
    @CsvSource({"mrk, 2", "mrk3, 3", "li7, 4"})
    void onlyJacobiansAndVectorsAreMoved(String method, int blocks) {
        int size = 200;
        long vector = 8L * size;
        Statistics work = solve(TestProblem.named("nonlocal", size), method, CudaBackend.all())
                .statistics();
        long solves = StandIns.total("solves", devices);
        long matrices = Math.min(devices, blocks) * (work.jacobians() * size * vector + vector);
        assertThat(StandIns.total("bytes up", devices)).isEqualTo(matrices + solves * vector);
        assertThat(StandIns.total("bytes down", devices)).isEqualTo((solves + work.factorizations()) * (vector + 4));
        // The error estimates of each step need a few solves in addition to those of the Newton iterations.
        assertThat(solves).isLessThan(blocks * work.newtonIterations() + 4 * (work.steps() + work.rejectedSteps()));
        assertThat(work.factorizationRounds()).isGreaterThan(work.jacobians());
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "radau5"})
    void aRunTakesAllItsMemoryAtTheStart(String method) {
        TestProblem transamp = TestProblem.named("transamp");
        Solver solver = Solver.builder()
                .method(Method.named(method))
                .backend(CudaBackend.on(devices - 1))
                .build();
        try (Integrator run = solver.start(transamp.problem(), 0)) {
            long used = StandIns.count("bytes used", devices - 1);
            run.advanceTo(0.01);
            assertThat(StandIns.total("bytes used", devices)).isEqualTo(used).isPositive();
        }
    }
}
