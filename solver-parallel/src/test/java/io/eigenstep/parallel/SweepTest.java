package io.eigenstep.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.IntegrationException;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@link Sweep}: the order of results, bitwise agreement with single runs, bounded read-ahead of inputs, and the
 * handling of failures and interrupts.
 */
@Timeout(60)
class SweepTest {
    private static final Solver SOLVER =
            Solver.builder().tolerances(1e-8, 1e-10).build();
    private static final double[] END = {1};

    @AfterEach
    void noThreadIsLeft() {
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("eigenstep-sweep"));
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    /** Returns the problem y′ = y², whose solution y₀/(1 − y₀t) blows up at t = 1/y₀ if y₀ is positive. */
    private static Problem blowUp(double start) {
        return Problem.of((t, y, dy) -> dy[0] = y[0] * y[0], new double[] {start});
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void outcomesComeInOrderAndAFailureStopsNothing(int threads) throws InterruptedException {
        List<Outcome<Integer>> outcomes = new ArrayList<>();
        Sweep.of(SOLVER)
                .withThreads(threads)
                .solveAt(upTo(300), k -> blowUp(k == 3 ? 2 : k == 4 ? Double.NaN : -k), 0, END, outcomes::add);
        assertThat(outcomes).extracting(Outcome::input).isEqualTo(upTo(300));
        assertThat(outcomes.remove(4).failure()).containsInstanceOf(IllegalArgumentException.class);
        assertThatExceptionOfType(IntegrationException.class)
                .isThrownBy(outcomes.remove(3)::solution)
                .satisfies(failure -> assertThat(failure.time()).isCloseTo(0.5, within(1e-5)));
        for (Outcome<Integer> outcome : outcomes) {
            assertThat(outcome.solution().endState()[0])
                    .isCloseTo(-outcome.input() / (1.0 + outcome.input()), within(1e-6));
            assertThat(outcome.solution().statistics().steps()).isLessThan(400);
        }
    }

    private static Problem ring(int strength) {
        int size = 150;
        double[] start =
                IntStream.range(0, size).mapToDouble(i -> 1 + Math.sin(i)).toArray();
        return Problem.of(
                (t, y, dy) -> Arrays.setAll(
                        dy, i -> strength * (y[(i + 1) % size] + y[(i + 12) % size] - 2 * y[i]) - y[i] * y[i]),
                start);
    }

    @ParameterizedTest
    @CsvSource({
        "mrk, SPARSE, 1",
        "mrk, SPARSE, 4",
        "radau5, SPARSE, 3",
        "bdf, AUTO, 3",
        "mrk, KRYLOV, 3",
        "mrk, BAND, 3"
    })
    void runsThatShareASymbolicAnalysisMatchSingleRunsBitForBit(String method, LinearSolver kind, int threads)
            throws InterruptedException {
        Solver solver =
                Solver.builder().method(Method.named(method)).linearSolver(kind).build();
        List<Outcome<Integer>> outcomes = new ArrayList<>();
        Sweep.of(solver).withThreads(threads).solveAt(upTo(8), SweepTest::ring, 0, END, outcomes::add);
        assertThat(outcomes).hasSize(8).allSatisfy(outcome -> {
            Solution alone = solver.solveAt(ring(outcome.input()), 0, END);
            assertThat(outcome.solution().endState()).containsExactly(alone.endState());
            assertThat(outcome.solution().statistics())
                    .hasToString(alone.statistics().toString());
        });
    }

    @Test
    void onlyABoundedNumberOfInputsIsReadAhead() throws InterruptedException {
        AtomicInteger read = new AtomicInteger();
        AtomicInteger seen = new AtomicInteger();
        Iterable<Integer> inputs =
                () -> IntStream.generate(read::getAndIncrement).limit(20_000).iterator();
        Sweep.of(SOLVER).withThreads(3).map(inputs, (solver, k) -> k, k -> {
            assertThat(k).isEqualTo(seen.getAndIncrement());
            assertThat(read.get() - k).isLessThanOrEqualTo(100);
        });
        assertThat(seen).hasValue(20_000);
    }

    @Test
    void aJobsExceptionIsThrownAfterAllEarlierResults() {
        List<Integer> results = new ArrayList<>();
        assertThatIllegalStateException()
                .isThrownBy(() -> Sweep.of(SOLVER)
                        .withThreads(3)
                        .<Integer, Integer>map(
                                upTo(500),
                                (solver, k) -> {
                                    if (k >= 40) {
                                        throw new IllegalStateException("at " + k);
                                    }
                                    return k;
                                },
                                results::add))
                .withMessage("at 40");
        assertThat(results).isEqualTo(upTo(40));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anInterruptDeliversNoIncompleteRun(int threads) {
        Thread caller = Thread.currentThread();
        List<Outcome<Integer>> outcomes = new ArrayList<>();
        assertThatExceptionOfType(InterruptedException.class)
                .isThrownBy(() -> Sweep.of(SOLVER)
                        .withThreads(threads)
                        .solveAt(
                                upTo(5000),
                                k -> {
                                    if (k == 200) {
                                        caller.interrupt();
                                    }
                                    return blowUp(-1);
                                },
                                0,
                                END,
                                outcomes::add));
        assertThat(outcomes)
                .hasSizeBetween(100, 400)
                .allMatch(outcome -> outcome.failure().isEmpty());
    }
}
