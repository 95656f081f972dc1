package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the right-hand sides of the scalable problems that implement {@link RangedRightHandSide}. */
class RangesTest {
    /** Fills the result array outside the range, to reveal a write there. */
    private static final double UNTOUCHED = 12345;

    @ParameterizedTest
    @CsvSource({
        "brusselator-2d, 1",
        "brusselator-2d, 2",
        "brusselator-2d, 3",
        "stiff-brusselator, 6",
        "cube, 4",
        "swirl, 7",
        "graded, 60",
        "heat-1d, 1",
        "heat-1d, 2",
        "heat-1d, 9",
        "nonlocal, 1",
        "nonlocal, 32",
        "nonlocal, 75",
        "advection, 20",
        "burgers, 20"
    })
    void everyRangeHasTheBitsOfTheWholeAndWritesNothingElse(String name, int size) {
        Problem problem = TestProblem.named(name, size).problem();
        RangedRightHandSide rhs = (RangedRightHandSide) problem.rightHandSide();
        double[] y = new Random(1).doubles(problem.size(), -1, 1).toArray();
        double[] whole = derivative(problem, y);
        for (int from = 0; from <= y.length; from++) {
            for (int to = from; to <= y.length; to++) {
                double[] actual = new double[y.length];
                Arrays.fill(actual, UNTOUCHED);
                double[] expected = actual.clone();
                System.arraycopy(whole, from, expected, from, to - from);
                Arrays.fill(actual, from, to, 0);
                rhs.evaluate(0, y, actual, from, to);
                assertThat(actual).as("from %d to %d", from, to).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 32, 100})
    void nonlocalAgreesWithItsFormula(int n) {
        double[] y = new Random(2).doubles(n).toArray();
        double spacing = 1.0 / (n + 1);
        double[] expected = new double[n];
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (int j = 0; j < n; j++) {
                sum += 5 * spacing * Math.exp(-10 * spacing * Math.abs(i - j)) * y[j];
            }
            double second = (i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i + 1 < n ? y[i + 1] : 0);
            expected[i] = 0.01 * second / (spacing * spacing) + 20 * y[i] * (1 - sum);
        }
        assertThat(derivative(TestProblem.named("nonlocal", n).problem(), y)).containsExactly(expected, within(1e-12));
    }

    private static double[] derivative(Problem problem, double[] y) {
        double[] f = new double[y.length];
        problem.rightHandSide().evaluate(0, y, f);
        return f;
    }
}
