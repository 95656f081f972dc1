package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.problem.UserJacobian;
import java.util.ArrayList;
import java.util.List;

/** Checks a user-supplied Jacobian, entry by entry, against central differences of the right-hand side. */
public final class JacobianCheck {
    /**
     * The increment of a component yⱼ in a central difference, as a fraction of |yⱼ|. If yⱼ is zero, the largest
     * magnitude in the state is used instead, or 1 if the whole state is zero. The value balances truncation error
     * against roundoff error.
     */
    private static final double RELATIVE_INCREMENT = 1e-5;

    /**
     * The relative discrepancy allowed between a Jacobian entry and its central difference. The roundoff and truncation
     * errors of the difference are allowed in addition. The truncation error is estimated by repeating the difference
     * with twice the increment.
     */
    private static final double RELATIVE_TOLERANCE = 1e-5;

    /** The assumed roundoff error of the right-hand side, relative to the magnitude of its terms. */
    private static final double ROUNDOFF = 100 * Math.ulp(1.0);

    private JacobianCheck() {}

    /**
     * A Jacobian entry ∂f[row]/∂y[column] whose user-supplied value disagrees with its finite-difference estimate.
     *
     * @param row the zero-based index of the component of f
     * @param column the zero-based index of the component of y
     * @param given the user-supplied value, which is 0 outside the Jacobian's sparsity pattern
     * @param estimated the central-difference estimate
     */
    public record Mismatch(int row, int column, double given, double estimated) {}

    /**
     * Returns the entries of the user-supplied Jacobian that are not finite, or that differ from central differences by
     * more than the uncertainty of the differences. The check costs four evaluations of f per component.
     *
     * @param problem a problem with a user-supplied Jacobian
     * @param t the time
     * @param y the state; choose one without zero components, because a zero hides the terms that it multiplies
     * @return an unmodifiable list, ordered by column and then by row; empty if all entries agree
     * @throws IllegalArgumentException if the problem has no Jacobian, the Jacobian function throws, y has the wrong
     *     length, or f is not finite at (t, y)
     */
    public static List<Mismatch> mismatches(Problem problem, double t, double[] y) {
        int size = problem.size();
        Arguments.requireLength(y.length, size, "the state");
        UserJacobian jacobian = evaluateJacobian(problem, t, y.clone());
        double[] derivative = perturbedDerivative(problem, t, y, 0, 0);
        int undefined = Vectors.firstNonFinite(derivative);
        if (undefined >= 0) {
            throw Arguments.illegalArgument(
                    "the derivative of %s is not finite at this point", problem.name(undefined));
        }
        // The roundoff error in f is proportional to the magnitude of its individual terms, estimated by |J||y|, rather
        // than to their sum.
        double[] terms = new double[size];
        double[] given = new double[size];
        jacobian.matrix().multiply(y, given, terms);
        double largest = Vectors.maxNorm(y);

        List<Mismatch> mismatches = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            double increment = RELATIVE_INCREMENT * (y[j] != 0 ? Math.abs(y[j]) : largest > 0 ? largest : 1);
            double[] near = difference(problem, t, y, j, increment);
            double[] far = difference(problem, t, y, j, 2 * increment);
            jacobian.matrix().copyColumn(j, 1, given);
            for (int i = 0; i < size; i++) {
                double uncertainty = RELATIVE_TOLERANCE * Math.abs(near[i])
                        + Math.abs(far[i] - near[i])
                        + ROUNDOFF * (Math.abs(derivative[i]) + terms[i]) / increment;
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
            throw Arguments.illegalArgument("the problem has no Jacobian to check");
        }
        try {
            jacobian.evaluate(0, y);
        } catch (StepFailureException failure) {
            throw new IllegalArgumentException("the Jacobian threw " + failure.getCause(), failure.getCause());
        }
        return jacobian;
    }

    /** Returns the central-difference approximation to column j of the Jacobian. */
    private static double[] difference(Problem problem, double t, double[] y, int j, double increment) {
        double[] quotient = perturbedDerivative(problem, t, y, j, increment);
        Vectors.addScaled(-1, perturbedDerivative(problem, t, y, j, -increment), quotient);
        Vectors.scale(0.5 / increment, quotient, quotient);
        return quotient;
    }

    /** Returns f(t, y + increment·eⱼ), where eⱼ is the j-th unit vector. */
    private static double[] perturbedDerivative(Problem problem, double t, double[] y, int j, double increment) {
        double[] point = y.clone();
        point[j] += increment;
        double[] derivative = new double[y.length];
        problem.rightHandSide().evaluate(t, point, derivative);
        return derivative;
    }
}
