package io.eigenstep.internal.formula.contractivity;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;

/**
 * Solves the order conditions of the linear program {@link ThresholdLinearProgram} in exact integer arithmetic, for a
 * chosen basis of p + 1 unknowns with all other unknowns zero. A solution without negative entries proves that a k-step
 * method of order p with the threshold factor S ≥ r exists.
 */
final class ExactOrderConditions {
    /**
     * The number 1 in the fixed-point representation of the trial threshold factor r. The resolution is so fine that
     * the unknown that vanishes at the optimal r ends up far below double-precision roundoff error.
     */
    static final BigInteger ONE = BigInteger.ONE.shiftLeft(80);

    /**
     * An unknown is treated as exactly zero if it is at most 2 to the power of minus this number. The unknown that
     * vanishes at the optimum falls below this limit, while all other unknowns exceed 1e-13.
     */
    private static final int VANISHING_BITS = 64;

    private final int steps;
    private final int[] basis;

    ExactOrderConditions(int steps, int[] basis) {
        this.steps = steps;
        this.basis = basis;
    }

    /**
     * Returns true if the order conditions have a unique solution for this basis at the trial threshold factor r =
     * scaled / {@link #ONE}, and that solution has no negative entry.
     */
    boolean holdAt(BigInteger scaled) {
        return solve(scaled)
                .filter(solution -> Arrays.stream(solution).allMatch(value -> value.signum() >= 0))
                .isPresent();
    }

    /**
     * Returns the multistep formula for the trial threshold factor r = scaled / {@link #ONE}, at which {@link #holdAt}
     * must be true. Each |αⱼ| is rounded down and each βⱼ up, so conversion to doubles can only decrease the threshold
     * factor S.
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
     * Returns the linear equation that makes the formula exact for the polynomial (t − k)^q, multiplied by
     * {@link #ONE}: the coefficients of the basis unknowns, followed by the right-hand side.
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
