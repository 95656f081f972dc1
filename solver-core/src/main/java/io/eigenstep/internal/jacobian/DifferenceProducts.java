package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * J·v as a difference of f along v, at the base point (Brown and Hindmarsh, 1986). An instance serves one block.
 *
 * <p>Over a long step, curvature in such a difference passes for stiffness and holds a slow component still. So the
 * difference is central, which is exact for mass action; and where f bends enough to matter, as at a clamp on a
 * component far below its tolerance, the move is made shorter.
 */
final class DifferenceProducts {
    /** The first move is this share of the tolerance, unless rounding asks for more. */
    private static final double SHARE_OF_TOLERANCE = 0.1;

    private static final double SHARE_OF_SIZE = 1e-8;

    /** A bend is harmless if the step times its effect on J·v is below this share of v. */
    private static final double HARMLESS_BEND = 0.1;

    /** It is put down to rounding below this share of the difference, for a move as long as the state itself. */
    private static final double ROUNDING = 1e-15;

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

    /** Returns J·v, in an array that the next call overwrites. It is not finite if f is undefined on both sides. */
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
            // Curvature shrinks with the move, a kink stays until the move falls short of it, and rounding grows.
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

    /** Leaves the difference quotient in {@code ahead}, and returns how far each one-sided quotient is from it. */
    private double difference(double[] v, double move) {
        boolean aheadIsDefined = slopeAt(v, move, ahead);
        boolean behindIsDefined = slopeAt(v, -move, behind);
        double[] slope = base.slope;
        double reciprocal = 0.5 / move;
        for (int i = 0; i < slope.length; i++) {
            // Where f is undefined on one side, the other serves alone.
            double rise = aheadIsDefined ? ahead[i] - slope[i] : slope[i] - behind[i];
            double fall = behindIsDefined ? slope[i] - behind[i] : rise;
            ahead[i] = (rise + fall) * reciprocal;
            behind[i] = (rise - fall) * reciprocal;
        }
        return run.norm().of(behind);
    }

    private boolean slopeAt(double[] v, double move, double[] slope) {
        double[] state = base.state;
        for (int i = 0; i < point.length; i++) {
            point[i] = state[i] + move * v[i];
        }
        calls += run.system().evaluate(base.time, point, slope);
        return Vectors.firstNonFinite(slope) < 0;
    }

    /** Adds the calls of f since the last time to the run's count. Only the thread that drives the run may do so. */
    void report() {
        run.counters().rhsEvaluations += calls;
        calls = 0;
    }
}
