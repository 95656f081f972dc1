package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.JacobianCheck;
import io.eigenstep.Problem;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@link TestProblem}: the analytic Jacobians against finite differences, the measure of correct digits, and the
 * messages for an invalid name or size.
 */
class TestProblemTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"hires", "rober", "orego", "vdpol", "vdpolm", "pollu", "e5", "medakzo", "b5", "brusselator-2d"})
    void jacobiansAgreeWithDifferences(String name) {
        assertJacobianIsRight(TestProblem.named(name).problem());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void scalableProblemsWorkAtTheSmallestSizes(int size) {
        assertJacobianIsRight(TestProblem.named("nonlocal", size).problem());
        assertJacobianIsRight(TestProblem.named("brusselator-2d", size).problem());
        assertJacobianIsRight(TestProblem.named("stiff-brusselator", size).problem());
        assertJacobianIsRight(TestProblem.named("cube", size).problem());
        assertJacobianIsRight(TestProblem.named("graded", size + 2).problem());
        assertJacobianIsRight(TestProblem.named("swirl", size).problem());
    }

    private static void assertJacobianIsRight(Problem problem) {
        double[] y = new Random(7).doubles(problem.size(), 0.1, 1).toArray();
        assertThat(JacobianCheck.mismatches(problem, 1, y)).isEmpty();
    }

    @Test
    void digitsAreMixedAbsoluteAndRelative() {
        TestProblem robertson = TestProblem.named("rober");
        double[] y = robertson.reference().orElseThrow();
        y[1] += 1e-9;
        assertThat(robertson.correctDigits(y, 1e-6, 1e-10).orElseThrow()).isCloseTo(5, within(1e-6));
    }

    @Test
    void invalidNamesAndSizesAreRejectedWithTheValidChoices() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TestProblem.named("robertson"))
                .withMessageContaining("rober,");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TestProblem.named("hires", 9))
                .withMessageContaining("fixed size");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TestProblem.named("brusselator-2d", 50_000))
                .withMessageContaining("from 1 to 1000");
    }
}
