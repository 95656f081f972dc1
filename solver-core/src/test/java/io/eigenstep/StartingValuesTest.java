package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests user-supplied starting values for fixed-step runs, with BDF5 on y′ = −y against the exact solution. */
class StartingValuesTest {
    private static final double STEP = 0.05;
    private static final Solver BDF5 =
            Solver.builder().method(Method.bdf()).fixedStep(STEP).build();

    private static Problem decay(int count, int sign) {
        return Problem.of((t, y, dy) -> dy[0] = -y[0], new double[] {1})
                .withStartingValues(IntStream.rangeClosed(1, count)
                        .mapToObj(k -> new double[] {Math.exp(-sign * k * STEP)})
                        .toArray(double[][]::new));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void startingValuesAreUsedUnchangedAndInterpolatedAtFullOrder(int sign) {
        Solution solution = BDF5.solve(decay(5, sign).withStops(sign * 5 * STEP), 0, sign * 5 * STEP);
        assertThat(solution.statistics().rhsEvaluations()).isZero();
        for (double t = 0; t < 5 * STEP; t += 0.013) {
            assertThat(solution.at(sign * t)[0]).isCloseTo(Math.exp(-sign * t), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aBreakpointAmongTheStartingValuesIsRejected(int sign) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BDF5.solve(decay(5, sign).withStops(sign * 2 * STEP), 0, sign))
                .withMessageContaining("past the stop");
    }

    @Test
    void aWrongCountOrAVariableStepIsRejected() {
        for (int count : new int[] {1, 6}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> BDF5.solve(decay(count, 1), 0, 1))
                    .withMessageContaining("takes 5 starting values");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder().build().solve(decay(5, 1), 0, 1))
                .withMessageContaining("fixed step");
    }
}
