package io.eigenstep.internal.formula.contractivity;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/**
 * Solves the order conditions of a linear multistep method of order p in exact integer arithmetic, to verify a result
 * of the {@link ThresholdLinearProgram}. Only p + 1 chosen unknowns of that program, the basis, may be nonzero. A
 * solution without negative entries proves that a method exists whose threshold factor (scaled step size limit for
 * contractivity) is at least the trial value.
 */
final class ExactOrderConditions {
    /**
     * A trial {@link LinearMultistepFormula#threshold threshold factor} (scaled step size limit for contractivity) is
     * stored as an integer, after multiplication by this number. At the optimal factor, one unknown of the order
     * conditions is zero. The fixed-point resolution is fine enough to bring that unknown far below double-precision
     * roundoff error.
     */
    static final BigInteger ONE = BigInteger.ONE.shiftLeft(80);

    /**
     * When a solution of the order conditions is converted to a formula, an unknown of at most 2^(−VANISHING_BITS) is
     * set to zero. One unknown is zero in the optimal method, but comes out tiny because the optimum is located only to
     * a finite resolution. That unknown falls below this limit, while all other nonzero unknowns exceed 1e-13.
     */
    private static final int VANISHING_BITS = 64;

    private final int steps;
    private final int[] basis;

    ExactOrderConditions(int steps, int[] basis) {
        this.steps = steps;
        this.basis = basis;
    }

    /**
     * Returns true if the order conditions have a unique solution in the chosen unknowns, and that solution has no
     * negative entry.
     *
     * @param scaled the trial threshold factor (scaled step size limit for contractivity), multiplied by {@link #ONE}
     */
    boolean holdAt(BigInteger scaled) {
        return solve(scaled)
                .filter(solution -> Arrays.stream(solution).allMatch(value -> value.signum() >= 0))
                .isPresent();
    }

    /**
     * Returns the multistep formula that solves the order conditions. The coefficients of y are rounded towards zero
     * and those of f upwards, so conversion to doubles can only decrease the formula's threshold factor (scaled step
     * size limit for contractivity).
     *
     * @param scaled the trial threshold factor multiplied by {@link #ONE}; {@link #holdAt} must be true for it
     */
    LinearMultistepFormula formulaAt(BigInteger scaled) {
        BigInteger[] solution = solve(scaled).orElseThrow();
        BigInteger denominator = solution[basis.length];
        BigInteger[] unknowns = new BigInteger[2 * steps + 2];
        Arrays.fill(unknowns, BigInteger.ZERO);
        for (int m = 0; m < basis.length; m++) {
            if (solution[m].shiftLeft(VANISHING_BITS).compareTo(denominator) > 0) {
                unknowns[basis[m]] = solution[m];
            }
        }
        double[] alpha = new double[steps + 1];
        double[] beta = new double[steps + 1];
        Arrays.setAll(
                beta,
                j -> LinearMultistepFormula.quotientAbove(
                        new BigDecimal(unknowns[steps + j]), new BigDecimal(denominator)));
        for (int j = 0; j < steps; j++) {
            BigInteger magnitude = unknowns[j].multiply(ONE).add(unknowns[steps + j].multiply(scaled));
            alpha[j] = 0
                    - LinearMultistepFormula.quotientBelow(
                            new BigDecimal(magnitude), new BigDecimal(denominator.multiply(ONE)));
        }
        alpha[steps] = 1;
        return new LinearMultistepFormula(alpha, beta);
    }

    /**
     * Solves the order conditions by Bareiss's fraction-free elimination. Returns the numerators of the unknowns
     * followed by their common positive denominator, or empty if the system is singular.
     */
    private Optional<BigInteger[]> solve(BigInteger scaled) {
        int count = basis.length;
        BigInteger[][] rows = new BigInteger[count][];
        Arrays.setAll(rows, q -> condition(q, scaled));
        BigInteger previous = BigInteger.ONE;
        for (int m = 0; m < count; m++) {
            int found = m;
            while (rows[found][m].signum() == 0) {
                if (++found == count) {
                    return Optional.empty();
                }
            }
            BigInteger[] pivot = rows[found];
            rows[found] = rows[m];
            rows[m] = pivot;
            for (int q = 0; q < count; q++) {
                for (int c = m + 1; c <= count && q != m; c++) {
                    rows[q][c] = rows[q][c]
                            .multiply(pivot[m])
                            .subtract(rows[q][m].multiply(pivot[c]))
                            .divide(previous);
                }
            }
            previous = pivot[m];
        }
        BigInteger determinant = previous;
        BigInteger sign = BigInteger.valueOf(determinant.signum());
        BigInteger[] solution = new BigInteger[count + 1];
        Arrays.setAll(solution, m -> sign.multiply(m < count ? rows[m][count] : determinant));
        return Optional.of(solution);
    }

    /**
     * Returns the order condition that makes the k-step formula exact for the polynomial (t − k)^q, multiplied by
     * {@link #ONE}. The array holds the coefficients of the unknowns listed in {@code basis}, followed by the
     * right-hand side.
     */
    private BigInteger[] condition(int q, BigInteger scaled) {
        BigInteger[] row = new BigInteger[basis.length + 1];
        for (int m = 0; m < basis.length; m++) {
            boolean isGamma = basis[m] < steps;
            BigInteger time = BigInteger.valueOf(isGamma ? basis[m] - steps : basis[m] - 2L * steps);
            BigInteger derivative = time.pow(Math.max(0, q - 1)).multiply(BigInteger.valueOf(isGamma ? 0 : q));
            BigInteger weight = isGamma ? ONE : time.signum() == 0 ? BigInteger.ZERO : scaled;
            row[m] = time.pow(q).multiply(weight).add(derivative.multiply(ONE));
        }
        row[basis.length] = q == 0 ? ONE : BigInteger.ZERO;
        return row;
    }
}
