package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * Computes matrix-free Jacobian-vector products J·v as directional finite differences of f (Brown and Hindmarsh, 1986).
 * Each linear system M − γJ has its own instance.
 *
 * <p>At a large step size, the truncation error of such a difference acts like spurious stiffness and freezes a slow
 * component. The difference is therefore central, which is exact for the quadratic terms of mass-action kinetics. The
 * increment is also reduced where the nonlinearity of f is significant, for example where f clamps a component that is
 * far below its tolerance.
 */
final class MatrixFreeJacobian {
    /**
     * A product J·v is computed from f at the state perturbed along v. This is the weighted norm of the first
     * perturbation tried, as a fraction of the error tolerance, unless {@link #MIN_RELATIVE_INCREMENT} requires more.
     */
    private static final double TOLERANCE_FRACTION = 0.1;

    /**
     * The lower bound on the first perturbation of the state that is tried for a finite-difference product J·v,
     * relative to |y| + atol/rtol. It keeps the perturbation above roundoff error.
     */
    private static final double MIN_RELATIVE_INCREMENT = 1e-8;

    /**
     * The limit on the nonlinearity of f over a finite-difference increment, measured by the gap between the one-sided
     * and central estimates of a product J·v. The increment is accepted if h times this gap is at most this fraction of
     * ‖v‖.
     */
    private static final double MAX_NONLINEARITY = 0.1;

    /**
     * The assumed relative roundoff error of f. Divided by the relative size of the perturbation, it gives the relative
     * roundoff error of a finite-difference product J·v. The perturbation is not reduced further if the one-sided and
     * central estimates of J·v agree to within that error.
     */
    private static final double ROUNDOFF = 1e-15;

    /**
     * The factor by which the finite-difference increment for a product J·v is multiplied each time that f proves too
     * nonlinear over it.
     */
    private static final double REDUCTION_FACTOR = 0.01;

    /** The largest number of times that the finite-difference increment is reduced for one product J·v. */
    private static final int MAX_REDUCTIONS = 3;

    private final RunContext run;
    private final BasePoint base;
    private final double[] point;
    private final double[] forward;
    private final double[] backward;
    private final double[] product;
    private long calls;

    MatrixFreeJacobian(RunContext run, BasePoint base) {
        this.run = run;
        this.base = base;
        this.point = new double[run.size()];
        this.forward = new double[run.size()];
        this.backward = new double[run.size()];
        this.product = new double[run.size()];
    }

    /**
     * Returns J·v in an array that the next call overwrites. The result is not finite if f is non-finite at both
     * perturbed states, forward and backward along v.
     */
    double[] multiply(double[] v) {
        double length = run.norm().ofOnAnyThread(v);
        if (length == 0 || !Double.isFinite(length)) {
            Arrays.fill(product, length);
            return product;
        }
        double fraction =
                Math.max(TOLERANCE_FRACTION, MIN_RELATIVE_INCREMENT / run.norm().relative());
        double lastNonlinearity = Double.POSITIVE_INFINITY;
        for (int tries = 0; tries <= MAX_REDUCTIONS; tries++, fraction *= REDUCTION_FACTOR) {
            double nonlinearity = difference(v, fraction / length);
            // The nonlinearity is the gap between the one-sided and central estimates of J·v. As the increment shrinks,
            // a gap due to curvature shrinks, and a gap due to a kink stays until the kink is out of range. A gap due
            // to roundoff grows, so keep the previous product if the gap has at least doubled.
            if (tries > 0 && !(nonlinearity < 2 * lastNonlinearity)) {
                break;
            }
            Vectors.copy(forward, product);
            double roundoff =
                    ROUNDOFF / (fraction * run.norm().relative()) * run.norm().ofOnAnyThread(product);
            if (!(nonlinearity > roundoff && base.stepSize * nonlinearity > MAX_NONLINEARITY * length)) {
                break;
            }
            lastNonlinearity = nonlinearity;
        }
        return product;
    }

    /**
     * Computes the central difference quotient of f along v, and stores it in {@code forward}.
     *
     * @return the weighted norm of the gap between the central and either one-sided quotient, which measures the
     *     nonlinearity of f
     */
    private double difference(double[] v, double increment) {
        boolean forwardIsFinite = evaluateAt(v, increment, forward);
        boolean backwardIsFinite = evaluateAt(v, -increment, backward);
        double[] rhs = base.rhs;
        double reciprocal = 0.5 / increment;
        for (int i = 0; i < rhs.length; i++) {
            // If f is not finite on one side, use the one-sided difference from the other side.
            double forwardChange = forwardIsFinite ? forward[i] - rhs[i] : rhs[i] - backward[i];
            double backwardChange = backwardIsFinite ? rhs[i] - backward[i] : forwardChange;
            forward[i] = (forwardChange + backwardChange) * reciprocal;
            backward[i] = (forwardChange - backwardChange) * reciprocal;
        }
        return run.norm().ofOnAnyThread(backward);
    }

    /**
     * Evaluates f at the Jacobian's evaluation point plus {@code increment} times v, and returns whether the result is
     * finite.
     */
    private boolean evaluateAt(double[] v, double increment, double[] rhs) {
        double[] state = base.state;
        for (int i = 0; i < point.length; i++) {
            point[i] = state[i] + increment * v[i];
        }
        calls += run.system().evaluate(base.time, point, rhs);
        return Vectors.firstNonFinite(rhs) < 0;
    }

    /**
     * Adds the evaluations of f made since the previous call to the run's counters. Only the thread that drives the run
     * may call this method.
     */
    void flushEvaluationCount() {
        run.counters().rhsEvaluations += calls;
        calls = 0;
    }
}
