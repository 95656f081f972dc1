package io.eigenstep.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.IntegrationException;
import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that the threads divide an f that fills ranges of components, with the results of a serial run. */
class RangedRightHandSideTest {
    private static final int SIZE = 666;

    private static Solution solve(Problem problem, int threads, double end) {
        return Solver.builder()
                .tolerances(1e-8, 1e-10)
                .backend(ForkJoinBackend.withThreads(threads))
                .build()
                .solve(problem, 0, end);
    }

    private static Problem fromOnes(RangedRightHandSide f) {
        double[] ones = new double[SIZE];
        Arrays.fill(ones, 1);
        return Problem.ofRanges(f, ones);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void everyNumberOfThreadsGivesTheSameBitsAndCounts(int sign) {
        Set<Integer> starts = ConcurrentHashMap.newKeySet();
        Problem decay = fromOnes((t, y, dydt, from, to) -> {
            starts.add(from);
            for (int i = from; i < to; i++) {
                dydt[i] -= sign * (1 + i) * y[i] * y[i];
            }
        });
        Solution serial = solve(decay, 1, sign);
        assertThat(starts).containsExactly(0);
        assertThat(serial.statistics().steps()).isLessThan(300);
        for (int i = 0; i < SIZE; i++) {
            assertThat(serial.endState()[i]).isCloseTo(1.0 / (2 + i), within(1e-7));
        }
        Solution shared = solve(decay, 5, sign);
        assertThat(starts).hasSize(5);
        assertThat(shared.endState()).isEqualTo(serial.endState());
        assertThat(shared.statistics().rhsEvaluations())
                .isEqualTo(serial.statistics().rhsEvaluations());
    }

    @Test
    void aRangeThatIsNotFiniteIsRetriedAtZero() {
        // Only the last component, a draining tank, reaches the edge of its domain. It is empty from t = 2 on.
        Problem tanks = fromOnes((t, y, dydt, from, to) -> {
                    for (int i = from; i < to; i++) {
                        dydt[i] = i == SIZE - 1 ? -Math.sqrt(y[i]) : -y[i];
                    }
                })
                .withNonNegative();
        Solution shared = solve(tanks, 3, 3);
        assertThat(shared.at(1)[SIZE - 1]).isCloseTo(0.25, within(1e-6));
        assertThat(shared.endState()[SIZE - 1]).isCloseTo(0, within(1e-8));
        assertThat(shared.endState()).isEqualTo(solve(tanks, 1, 3).endState());
    }

    @Test
    void anExceptionInOneRangeEndsTheRun() {
        IllegalStateException thrown = new IllegalStateException("no data");
        Problem failing = fromOnes((t, y, dydt, from, to) -> {
            if (t > 0.5 && from > 0) {
                throw thrown;
            }
        });
        assertThatThrownBy(() -> solve(failing, 3, 1))
                .isInstanceOf(IntegrationException.class)
                .hasCause(thrown);
    }
}
