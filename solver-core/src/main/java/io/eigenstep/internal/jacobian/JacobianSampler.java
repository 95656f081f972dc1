package io.eigenstep.internal.jacobian;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.RunContext;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;

/**
 * The Jacobian at chosen points, for analysis, with a bound on the rounding in it. Newton's iteration forgives a poor
 * Jacobian, but a test of signs does not. So differences are central here, and share one increment, as a norm puts all
 * components on one scale.
 */
public final class JacobianSampler {
    /** The increment over the scale of the state. Truncation is then near 1e-12, and rounding near 1e-10. */
    private static final double INCREMENT = 1e-6;

    /** A short increment may have shown nothing but rounding, so the next is at most this many times as long. */
    private static final double MOST_GROWTH = 1e4;

    private static final double LEAST_GROWTH = 10;

    /** The user's Jacobian is replaced for an error that would show within so many spans. */
    private static final double HORIZON = 1000;

    /** An upwind flux switches at zero, and differences across that are off by the increment. No more is excused. */
    private static final double LARGEST_BEND = INCREMENT;

    private static final double ROUNDING_IN_F = 4 * Math.ulp(1.0);

    private final RunContext run;
    private final BasePoint base = new BasePoint();
    private final JacobianKeeper keeper;
    private final double[] state;
    private final double[] slope;
    private final double[] ones;
    /** |J||y|, which stands for the terms of f. */
    private final double[] terms;

    private final double[] product;
    private double norm = Double.POSITIVE_INFINITY;

    /** The sources and the structure must lead to a matrix with all its entries. */
    public JacobianSampler(RunContext run, JacobianSources sources, Structure structure) {
        this.run = run;
        this.keeper = new JacobianKeeper(run, base, sources, structure, 1, Workers.SERIAL);
        this.state = new double[run.size()];
        this.slope = new double[run.size()];
        this.ones = new double[run.size()];
        this.terms = new double[run.size()];
        this.product = new double[run.size()];
        Arrays.fill(ones, 1);
        base.bends = new double[run.size()];
    }

    /**
     * Evaluates f and its Jacobian.
     *
     * @param span the time for which the state may move
     */
    public void sample(double time, double[] y, double span) {
        Vectors.copy(y, state);
        run.evaluate(time, state, slope);
        int undefined = Vectors.firstNonFinite(slope);
        if (undefined >= 0) {
            throw Breakdown.of(FailureReason.NON_FINITE, undefined);
        }
        base.place(time, HORIZON * span, state, slope);
        double increment = wantedIncrement(span);
        do {
            base.centralIncrement = increment;
            Arrays.fill(base.bends, 0);
            keeper.renew();
            matrix().multiply(ones, product, terms);
            norm = Vectors.largest(terms);
            increment = Math.min(wantedIncrement(span), MOST_GROWTH * increment);
        } while (!keeper.isExact() && increment > LEAST_GROWTH * base.centralIncrement);
        matrix().multiply(state, product, terms);
    }

    /** The scale is that of the state, or of the way that it is about to go. */
    private double wantedIncrement(double span) {
        double scale = Math.max(Vectors.largest(state), Vectors.largest(slope) * Math.min(span, 1 / norm));
        return INCREMENT * Math.max(scale, 1 / Vectors.largest(run.norm().weights()));
    }

    public SquareMatrix matrix() {
        return Objects.requireNonNull(keeper.matrix());
    }

    /** ‖J‖ in the maximum norm. */
    public double norm() {
        return norm;
    }

    /** Whether the matrix is the user's, and not one by differences. */
    public boolean isExact() {
        return keeper.isExact();
    }

    /** How far rounding in f, or a switch in it, may have put each entry of a row off. */
    public double noise(int row) {
        double rounding = ROUNDING_IN_F * (terms[row] + Math.abs(slope[row])) / base.centralIncrement;
        return isExact() ? 0 : rounding + Math.min(base.bends[row], LARGEST_BEND * norm);
    }

    public double[] state() {
        return state;
    }

    /** f at the {@link #state}. */
    public double[] slope() {
        return slope;
    }
}
