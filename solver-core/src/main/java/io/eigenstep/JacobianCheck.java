package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.problem.UserJacobian;
import java.util.ArrayList;
import java.util.List;

/** Compares a problem's Jacobian with central differences of its f. */
public final class JacobianCheck {
    /** The increment over the component. It balances truncation against rounding in a central difference. */
    private static final double INCREMENT = 1e-5;

    /** Truncation is estimated from a second, longer difference, and entries may be off by this share besides. */
    private static final double RELATIVE_SLACK = 1e-5;

    private static final double ROUNDING = 100 * Math.ulp(1.0);

    private JacobianCheck() {}

    /**
     * An entry ∂f[row]/∂y[column] on which the two disagree.
     *
     * @param given the problem's value, which is 0 outside its sparsity pattern
     * @param estimated the value by differences
     */
    public record Mismatch(int row, int column, double given, double estimated) {}

    /**
     * The entries at (t, y) that differ by more than the differences' own uncertainty, column by column. Choose a state
     * without zeros, since they hide terms. It takes four calls of f for each component.
     *
     * @throws IllegalArgumentException if the problem has no Jacobian, y has the wrong size, or f is not finite there
     */
    public static List<Mismatch> mismatches(Problem problem, double t, double[] y) {
        int size = problem.size();
        Arguments.requireLength(y.length, size, "the state");
        UserJacobian jacobian = evaluateJacobian(problem, t, y.clone());
        double[] slope = slope(problem, t, y, 0, 0);
        int undefined = Vectors.firstNonFinite(slope);
        if (undefined >= 0) {
            throw Arguments.refusal("the derivative of %s is not finite at this point", problem.name(undefined));
        }
        // Rounding in f scales with its terms, which |J||y| stands for, and not with their sum.
        double[] terms = new double[size];
        double[] given = new double[size];
        jacobian.matrix().multiply(y, given, terms);
        double largest = Vectors.largest(y);

        List<Mismatch> mismatches = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            double increment = INCREMENT * (y[j] != 0 ? Math.abs(y[j]) : largest > 0 ? largest : 1);
            double[] near = difference(problem, t, y, j, increment);
            double[] far = difference(problem, t, y, j, 2 * increment);
            jacobian.matrix().copyColumn(j, 1, given);
            for (int i = 0; i < size; i++) {
                double uncertainty = RELATIVE_SLACK * Math.abs(near[i])
                        + Math.abs(far[i] - near[i])
                        + ROUNDING * (Math.abs(slope[i]) + terms[i]) / increment;
                if (!Double.isFinite(given[i]) || Math.abs(given[i] - near[i]) > uncertainty) {
                    mismatches.add(new Mismatch(i, j, given[i], near[i]));
                }
            }
        }
        return List.copyOf(mismatches);
    }

    private static UserJacobian evaluateJacobian(Problem problem, double t, double[] y) {
        TimeFrame timeFrame = new TimeFrame();
        timeFrame.restart(t, 1);
        timeFrame.confine(t, false, false);
        UserJacobian jacobian = problem.definition().openJacobian(timeFrame);
        if (jacobian == null) {
            throw Arguments.refusal("the problem has no Jacobian to check");
        }
        try {
            jacobian.evaluate(0, y);
        } catch (StepFailureException failure) {
            throw new IllegalArgumentException("the Jacobian threw " + failure.getCause(), failure.getCause());
        }
        return jacobian;
    }

    private static double[] difference(Problem problem, double t, double[] y, int j, double increment) {
        double[] quotient = slope(problem, t, y, j, increment);
        Vectors.addScaled(-1, slope(problem, t, y, j, -increment), quotient);
        Vectors.scale(0.5 / increment, quotient, quotient);
        return quotient;
    }

    private static double[] slope(Problem problem, double t, double[] y, int j, double increment) {
        double[] point = y.clone();
        point[j] += increment;
        double[] slope = new double[y.length];
        problem.rightHandSide().evaluate(t, point, slope);
        return slope;
    }
}
