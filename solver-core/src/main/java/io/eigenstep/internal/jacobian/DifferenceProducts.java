package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.RunContext;
import java.util.Arrays;

/**
 * J·v as a difference of f along v, at the base point (Brown and Hindmarsh, 1986). Each block has its own scratch.
 *
 * <p>The difference is central. A one-sided one would save a call, but over a long step its curvature term passes for
 * stiffness and holds a slow component still: Robertson's problem then ends with its first component all wrong.
 */
final class DifferenceProducts {
    /** The move is this share of the tolerance, where f is still linear, unless rounding asks for more. */
    private static final double SHARE_OF_TOLERANCE = 0.1;

    private static final double SHARE_OF_SIZE = 1e-8;

    private final RunContext run;
    private final BasePoint base;
    private final double[][] points;
    private final double[][] responses;
    private final long[] calls;

    DifferenceProducts(RunContext run, BasePoint base, int blockCount) {
        this.run = run;
        this.base = base;
        this.points = new double[blockCount][run.size()];
        this.responses = new double[blockCount][run.size()];
        this.calls = new long[blockCount];
    }

    /** Where f is undefined on one side, the other serves alone. If on both, the product is not finite. */
    void multiply(int block, double[] v, double[] product) {
        double length = run.norm().of(v);
        if (length == 0 || !Double.isFinite(length)) {
            Arrays.fill(product, length);
            return;
        }
        double move = Math.max(SHARE_OF_TOLERANCE, SHARE_OF_SIZE / run.norm().relative()) / length;
        double[] ahead = slopeAt(block, v, move, product);
        double[] behind = slopeAt(block, v, -move, responses[block]);
        boolean aheadIsDefined = Vectors.firstNonFinite(ahead) < 0;
        boolean behindIsDefined = Vectors.firstNonFinite(behind) < 0;
        double[] upper = aheadIsDefined || !behindIsDefined ? ahead : base.slope;
        double[] lower = behindIsDefined ? behind : base.slope;
        double reciprocal = (aheadIsDefined && behindIsDefined ? 0.5 : 1) / move;
        for (int i = 0; i < product.length; i++) {
            product[i] = (upper[i] - lower[i]) * reciprocal;
        }
    }

    private double[] slopeAt(int block, double[] v, double move, double[] slope) {
        double[] point = points[block];
        double[] state = base.state;
        for (int i = 0; i < point.length; i++) {
            point[i] = state[i] + move * v[i];
        }
        calls[block] += run.system().evaluate(base.time, point, slope);
        return slope;
    }

    /** Adds the calls of f since the last time to the run's count. Only the thread that drives the run may do so. */
    void report() {
        for (int block = 0; block < calls.length; block++) {
            run.counters().rhsEvaluations += calls[block];
            calls[block] = 0;
        }
    }
}
