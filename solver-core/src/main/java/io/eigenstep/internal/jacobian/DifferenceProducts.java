package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * Computes matrix-free Jacobian-vector products J·v as directional finite differences of f at the base point (Brown and
 * Hindmarsh, 1986). Each block M − γJ has its own instance.
 *
 * <p>At a large step size, the truncation error of such a difference acts like spurious stiffness and freezes a slow
 * component. The difference is therefore central, which is exact for the quadratic terms of mass-action kinetics. The
 * increment is also reduced where the nonlinearity of f is significant, for example where f clamps a component that is
 * far below its tolerance.
 */
final class DifferenceProducts {
    /**
     * The initial length of the perturbation, as a fraction of the error tolerance, unless {@link #SHARE_OF_SIZE}
     * requires more.
     */
    private static final double SHARE_OF_TOLERANCE = 0.1;

    /** The minimum initial length of the perturbation relative to |y| + atol/rtol, to stay above roundoff error. */
    private static final double SHARE_OF_SIZE = 1e-8;

    /**
     * The limit on the nonlinearity of f: the increment is accepted if the step size times the gap between the
     * one-sided and central estimates of J·v is at most this fraction of ‖v‖.
     */
    private static final double HARMLESS_BEND = 0.1;

    /**
     * The assumed relative roundoff error of f. A gap between the one-sided and central estimates of J·v is attributed
     * to roundoff if it is below this fraction of ‖J·v‖, divided by the relative size of the perturbation.
     */
    private static final double ROUNDING = 1e-15;

    /** The factor by which the increment is multiplied each time that f proves too nonlinear over it. */
    private static final double SHORTENING = 0.01;
    private static final int MOST_SHORTENINGS = 3;

    private final RunContext run;
    private final BasePoint base;
    private final double[] point;
    private final double[] ahead;
    private final double[] behind;
    private final double[] product;
    private long calls;

    DifferenceProducts(RunContext run, BasePoint base) {
        this.run = run;
        this.base = base;
        this.point = new double[run.size()];
        this.ahead = new double[run.size()];
        this.behind = new double[run.size()];
        this.product = new double[run.size()];
    }

    /**
     * Returns J·v in an array that the next call overwrites. The result is not finite if f is not finite on both sides
     * of the base point.
     */
    double[] multiply(double[] v) {
        double length = run.norm().of(v);
        if (length == 0 || !Double.isFinite(length)) {
            Arrays.fill(product, length);
            return product;
        }
        double share = Math.max(SHARE_OF_TOLERANCE, SHARE_OF_SIZE / run.norm().relative());
        double lastBend = Double.POSITIVE_INFINITY;
        for (int tries = 0; tries <= MOST_SHORTENINGS; tries++, share *= SHORTENING) {
            double bend = difference(v, share / length);
            // As the increment shrinks, the gap due to curvature shrinks, that due to a kink stays until the kink is
            // out of range, and that due to roundoff grows. If the gap has doubled, keep the previous result.
            if (tries > 0 && !(bend < 2 * lastBend)) {
                break;
            }
            Vectors.copy(ahead, product);
            double rounding =
                    ROUNDING / (share * run.norm().relative()) * run.norm().of(product);
            if (!(bend > rounding && base.stepSize * bend > HARMLESS_BEND * length)) {
                break;
            }
            lastBend = bend;
        }
        return product;
    }

    /**
     * Computes the central difference quotient of f along v, and stores it in {@code forward}.
     *
     * @return the weighted norm of the gap between the central and either one-sided quotient, which measures the
     *     nonlinearity of f
     */
    private double difference(double[] v, double move) {
        boolean aheadIsDefined = slopeAt(v, move, ahead);
        boolean behindIsDefined = slopeAt(v, -move, behind);
        double[] slope = base.slope;
        double reciprocal = 0.5 / move;
        for (int i = 0; i < slope.length; i++) {
            // If f is not finite on one side, use the one-sided difference from the other side.
            double rise = aheadIsDefined ? ahead[i] - slope[i] : slope[i] - behind[i];
            double fall = behindIsDefined ? slope[i] - behind[i] : rise;
            ahead[i] = (rise + fall) * reciprocal;
            behind[i] = (rise - fall) * reciprocal;
        }
        return run.norm().of(behind);
    }

    /** Evaluates f at the base point plus {@code increment} times v, and returns whether the result is finite. */
    private boolean slopeAt(double[] v, double move, double[] slope) {
        double[] state = base.state;
        for (int i = 0; i < point.length; i++) {
            point[i] = state[i] + move * v[i];
        }
        calls += run.system().evaluate(base.time, point, slope);
        return Vectors.firstNonFinite(slope) < 0;
    }

    /**
     * Adds the evaluations of f made since the previous call to the run's counters. Only the thread that drives the run
     * may call this method.
     */
    void report() {
        run.counters().rhsEvaluations += calls;
        calls = 0;
    }
}
