package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Tests that {@link JacobianCheck} reports wrong and missing entries of a supplied Jacobian, and no correct ones. */
class JacobianCheckTest {
    private static final double[] POINT = {2, 1e-7};
    private static final Problem PROBLEM = Problem.of(
            (t, y, dy) -> {
                dy[0] = 1e9 * y[0] * y[1];
                dy[1] = Math.sin(t * y[0]);
            },
            POINT);

    private static Problem withError(double factor) {
        return PROBLEM.withJacobian((t, y, jacobian) -> {
            jacobian[0][0] = 1e9 * y[1];
            jacobian[0][1] = 1e9 * y[0];
            jacobian[1][0] = factor * t * Math.cos(t * y[0]);
        });
    }

    @Test
    void findsTheOneWrongEntryAmongMuchLargerOnes() {
        assertThat(JacobianCheck.mismatches(withError(1), 3, POINT)).isEmpty();
        assertThat(JacobianCheck.mismatches(withError(1.001), 3, POINT))
                .singleElement()
                .satisfies(mismatch -> {
                    assertThat(new int[] {mismatch.row(), mismatch.column()}).containsExactly(1, 0);
                    assertThat(mismatch.estimated()).isCloseTo(3 * Math.cos(6), within(1e-7));
                });
    }

    @Test
    void findsEntriesThatThePatternLacks() {
        Problem diagonal = PROBLEM.withSparseJacobian(
                SparsityPattern.of(2, new int[] {0}, new int[] {0}), (t, y, values) -> values[0] = 1e9 * y[1]);
        assertThat(JacobianCheck.mismatches(diagonal, 3, POINT)).hasSize(2).allMatch(mismatch -> mismatch.given() == 0);
    }
}
