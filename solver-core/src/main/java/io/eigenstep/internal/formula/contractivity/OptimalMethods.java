package io.eigenstep.internal.formula.contractivity;

import java.math.BigInteger;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Computes the linear multistep methods with the largest threshold factors, that is, those that stay contractive up to
 * the largest step sizes. It follows H. W. J. Lenferink, Math. Comp. 56 (1991).
 */
public final class OptimalMethods {
    /**
     * The largest {@link LinearMultistepFormula#threshold threshold factor} (scaled step size limit for contractivity)
     * is found by bisection. This is the initial upper end of the interval, multiplied by
     * {@link ExactOrderConditions#ONE}. It lies just above 2, because no method of order 2 or higher has a larger
     * factor than 2.
     */
    private static final BigInteger THRESHOLD_UPPER_BOUND =
            ExactOrderConditions.ONE.shiftLeft(1).add(BigInteger.ONE);

    /**
     * The largest threshold factor (scaled step size limit for contractivity) is first bracketed by a bisection that
     * solves a linear program for each trial value. That bisection stops at this interval width, because the LP solver
     * cannot distinguish values that are much closer. Exact arithmetic then refines the result. The width is stored
     * multiplied by {@link ExactOrderConditions#ONE}.
     */
    private static final BigInteger RESOLUTION = ExactOrderConditions.ONE.shiftRight(24);

    /**
     * The safety factor against roundoff error in {@link #forLinearThresholdOfOrderThree}. The coefficient of f at the
     * oldest point is divided by it, so that the conditions for contractivity hold for the rounded coefficients. The
     * coefficient of f at the start of the step is multiplied by it, which slightly lowers the step size limit.
     */
    private static final double MARGIN = 1 + 16 * Math.ulp(1.0);

    private OptimalMethods() {}

    /**
     * Returns the method with the given number of steps and order that stays contractive up to the largest step size.
     * This is the method with the largest {@link LinearMultistepFormula#threshold threshold factor} S. The result is
     * empty if no method has S &gt; 0.
     *
     * <p>A bisection with the floating-point {@link ThresholdLinearProgram} only proposes which coefficients are
     * nonzero. The largest S attainable with those coefficients is then found in exact arithmetic.
     */
    public static Optional<LinearMultistepFormula> forThreshold(int steps, int order) {
        if (order == 1) {
            return Optional.of(backwardEuler(steps));
        }
        if (order > 2 * steps) {
            return Optional.empty();
        }
        ThresholdLinearProgram program = new ThresholdLinearProgram(steps, order);
        ExactOrderConditions best = null;
        BigInteger proven = BigInteger.ZERO;
        BigInteger refuted = THRESHOLD_UPPER_BOUND;
        while (refuted.subtract(proven).compareTo(RESOLUTION) > 0) {
            BigInteger r = proven.add(refuted).shiftRight(1);
            Optional<ExactOrderConditions> found = program.basisAt(
                            r.doubleValue() / ExactOrderConditions.ONE.doubleValue())
                    .map(basis -> new ExactOrderConditions(steps, basis))
                    .filter(conditions -> conditions.holdAt(r));
            if (found.isPresent()) {
                best = found.get();
                proven = r;
            } else {
                refuted = r;
            }
        }
        return best == null
                ? Optional.empty()
                : Optional.of(best.formulaAt(lastThatPasses(proven, refuted, best::holdAt)));
    }

    private static BigInteger lastThatPasses(BigInteger from, BigInteger guess, Predicate<BigInteger> test) {
        BigInteger passed = from;
        BigInteger failed = test.test(guess) ? THRESHOLD_UPPER_BOUND : guess;
        while (failed.subtract(passed).compareTo(BigInteger.ONE) > 0) {
            BigInteger r = passed.add(failed).shiftRight(1);
            if (test.test(r)) {
                passed = r;
            } else {
                failed = r;
            }
        }
        return passed;
    }

    private static LinearMultistepFormula backwardEuler(int steps) {
        LinearMultistepFormula formula = new LinearMultistepFormula(new double[steps + 1], new double[steps + 1]);
        formula.alpha()[steps - 1] = -1;
        formula.alpha()[steps] = 1;
        formula.beta()[steps] = 1;
        return formula;
    }

    /**
     * Returns the method of order 3 with k ≥ 2 steps that stays contractive on linear problems up to the largest step
     * size (Lenferink, section 4.3). It maximizes {@link LinearMultistepFormula#linearThreshold}.
     *
     * <p>Written as Σ αⱼyⱼ = h Σ βⱼfⱼ, the method uses only the points 0, k − 1 and k, and has β₀ = α₀βₖ. With m = k −
     * 1, its order conditions reduce to 6βₖ² + 2(m − 1)βₖ = m.
     */
    public static LinearMultistepFormula forLinearThresholdOfOrderThree(int steps) {
        int m = steps - 1;
        double leading = m / (Math.sqrt((m - 1.0) * (m - 1) + 6.0 * m) + m - 1);
        double oldest = (1 - 2 * leading) / (m * (m + 2 * leading));
        LinearMultistepFormula formula = new LinearMultistepFormula(new double[steps + 1], new double[steps + 1]);
        formula.alpha()[0] = -oldest;
        formula.alpha()[m] = oldest - 1;
        formula.alpha()[steps] = 1;
        formula.beta()[0] = -oldest * leading / MARGIN;
        formula.beta()[m] = (1 - leading + oldest * (m + leading)) * MARGIN;
        formula.beta()[steps] = leading;
        return formula;
    }
}
