package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;

/**
 * The Jacobian at chosen points, for analysis, with a bound on the rounding in it. Newton's iteration forgives a poor
 * Jacobian, but a test of signs does not. So differences are central here, and share one increment, as a norm puts all
 * components on one scale.
 */
public final class JacobianSampler {
    /** Over the scale of the state. With the first, truncation is usually near 1e-12, and rounding near 1e-10. */
    private static final double[] INCREMENTS = {1e-6, 1e-4, 1e-8};

    /** The user's Jacobian is replaced for an error that would show within so many spans. */
    private static final double HORIZON = 1000;

    private static final double ROUNDING_IN_F = 4 * Math.ulp(1.0);

    private final RunContext run;
    private final BasePoint base = new BasePoint();
    private final JacobianProvider provider;
    private final IncrementSearch increments;
    private final boolean hasFunction;
    private final double[] state;
    private final double[] slope;
    private final double[] ones;
    private final double[] rowSizes;
    /** |J||y|, which stands for the terms of f. */
    private final double[] terms;

    private final double[] product;
    private double scale;
    private double reach;
    private int attempt;
    private double norm;

    /** The sources and the structure must lead to a matrix with all its entries. */
    public JacobianSampler(RunContext run, JacobianSources sources, JacobianStorage storage) {
        this.run = run;
        this.provider = new JacobianProvider(run, base, sources, storage, 1, Workers.SERIAL);
        this.increments = new IncrementSearch(run, base);
        this.hasFunction = sources.function() != null;
        this.rowSizes = new double[run.size()];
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
        run.evaluateFinite(time, state, slope);
        base.place(time, HORIZON * span, state, slope);
        scale = Math.max(Vectors.largest(state), 1 / Vectors.largest(run.norm().weights()));
        reach = Math.max(scale, Vectors.largest(slope) * span);
        attempt = 0;
        if (hasFunction) {
            renew(INCREMENTS[0] * scale);
        }
        if (!isExact()) {
            renew(increments.find(INCREMENTS[0] * scale, reach));
        }
    }

    /**
     * Takes the differences again, from another increment, and returns false if there is none left to try. Their error
     * is only estimated, so one sample that fails a test proves little.
     */
    public boolean retry() {
        if (isExact() || attempt == INCREMENTS.length - 1) {
            return false;
        }
        renew(increments.find(INCREMENTS[++attempt] * scale, reach));
        return true;
    }

    private void renew(double increment) {
        base.centralIncrement = increment;
        Arrays.fill(base.bends, 0);
        provider.renew();
        matrix().multiply(ones, product, rowSizes);
        matrix().multiply(state, product, terms);
        norm = Vectors.largest(rowSizes);
    }

    public SquareMatrix matrix() {
        return Objects.requireNonNull(provider.matrix());
    }

    /** ‖J‖ in the maximum norm. */
    public double norm() {
        return norm;
    }

    /** Whether the matrix is the user's, and not one by differences. */
    public boolean isExact() {
        return provider.isExact();
    }

    /**
     * How far each entry of a row may be off: by rounding in the terms that show, by the error that has been measured,
     * and by a switch in f, such as that of an upwind flux at zero.
     */
    public double noise(int row) {
        if (isExact()) {
            return 0;
        }
        return ROUNDING_IN_F * (terms[row] + Math.abs(slope[row])) / base.centralIncrement
                + increments.relativeError() * rowSizes[row]
                + Math.min(base.bends[row], increments.error());
    }

    public double[] state() {
        return state;
    }

    /** f at the {@link #state}. */
    public double[] slope() {
        return slope;
    }
}
