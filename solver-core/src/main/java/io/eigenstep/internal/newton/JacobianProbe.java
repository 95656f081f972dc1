package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.system.RunContext;
import java.util.Random;

/**
 * Holds a Jacobian against f along one direction, for the price of one call.
 *
 * <p>A Jacobian that is too small makes Newton's iteration diverge, which shows. One that is far too large, because it
 * is wrong or because the stiffness has gone since it was made, makes the updates tiny, and that looks like
 * convergence. This probe finds the second kind.
 */
final class JacobianProbe {
    /** A row is overstated when f responds this many times less than the row predicts. */
    private static final double OVERSTATEMENT = 8;

    /** The length of the probe over the tolerance, and over the component: f is linear there, and above rounding. */
    private static final double SHARE_OF_TOLERANCE = 1e-3;

    private static final double SHARE_OF_SIZE = 1e-11;

    /** A prediction below this share of its own terms is the remainder of a cancellation, and proves nothing. */
    private static final double CANCELLATION = 0.1;

    private static final double ROUNDING_IN_F = 1e-13;

    private final RunContext run;
    private final double[] pattern;
    private final double[] direction;
    private final double[] point;
    private final double[] response;
    private final double[] prediction;
    private final double[] magnitude;

    JacobianProbe(RunContext run) {
        int size = run.size();
        this.run = run;
        this.pattern = new double[size];
        this.direction = new double[size];
        this.point = new double[size];
        this.response = new double[size];
        this.prediction = new double[size];
        this.magnitude = new double[size];
        // Irregular, so that no stencil annihilates it; seeded, so that every run is the same.
        Random random = new Random(1);
        for (int j = 0; j < size; j++) {
            pattern[j] = (random.nextBoolean() ? 0.5 : -0.5) * (1 + random.nextDouble());
        }
    }

    /** Whether some row of the matrix is not finite, or so overstated that it would stall a step of this size. */
    boolean distrusts(SquareMatrix jacobian, double time, double[] state, double[] slope, double stepSize) {
        for (int j = 0; j < state.length; j++) {
            double size = Math.abs(state[j]);
            double move = pattern[j] * Math.max(SHARE_OF_TOLERANCE * run.norm().tolerance(j), SHARE_OF_SIZE * size);
            point[j] = state[j] + (Math.abs(move) < size ? move : state[j] < 0 ? -Math.abs(move) : Math.abs(move));
        }
        run.evaluate(time, point, response);
        for (int j = 0; j < state.length; j++) {
            direction[j] = point[j] - state[j];
        }
        jacobian.multiply(direction, prediction, magnitude);
        for (int i = 0; i < state.length; i++) {
            double predicted = Math.abs(prediction[i]);
            double explained = OVERSTATEMENT * Math.abs(response[i] - slope[i])
                    + CANCELLATION * magnitude[i]
                    + ROUNDING_IN_F * Math.abs(slope[i]);
            boolean stiff = stepSize * predicted > OVERSTATEMENT * Math.abs(direction[i]);
            if (!Double.isFinite(predicted) || (stiff && predicted > explained)) {
                return true;
            }
        }
        return false;
    }
}
