package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;

/**
 * Evaluates the Jacobian at given points for analysis, such as the contractivity check, together with an estimate of
 * its error.
 *
 * <p>The Newton iteration tolerates an inaccurate Jacobian, but a test on the signs of entries does not. Finite
 * differences are therefore central here. All components share one increment, because the norm used in the analysis
 * puts them all on one scale.
 */
public final class JacobianSampler {
    /**
     * The values from which the search for a central-difference increment starts, relative to the {@link #scale} of the
     * state. {@link #sample} uses the first value, and each {@link #retry} the next. At the first value, the truncation
     * error is usually near 1e-12 and the roundoff error near 1e-10.
     */
    private static final double[] INCREMENTS = {1e-6, 1e-4, 1e-8};

    /**
     * The step size assumed when checking the user's Jacobian, as a multiple of the {@code span} given to
     * {@link #sample}. Finite differences replace that Jacobian if its error would matter over such a step.
     */
    private static final double HORIZON = 1000;

    /** The assumed roundoff error of f, relative to the magnitude of its terms. */
    private static final double RHS_ROUNDOFF = 4 * Math.ulp(1.0);

    private final RunContext run;
    private final BasePoint base = new BasePoint();
    private final JacobianProvider provider;
    private final IncrementSearch increments;
    private final boolean hasFunction;
    private final double[] state;
    private final double[] rhs;
    private final double[] ones;
    private final double[] absoluteRowSums;
    /** The vector |J||y|, an estimate of the magnitude of the terms that are summed in each component of f. */
    private final double[] terms;

    private final double[] product;
    /** The scale of the sampled state: its maximum norm, or the smallest error tolerance if that is larger. */
    private double scale;

    private double maxDistance;
    /** The index in {@link #INCREMENTS} of the starting increment that was used last for the current sample. */
    private int attempt;

    private double norm;

    /**
     * Creates a sampler. The sources and the storage must yield a complete Jacobian matrix, neither partial nor
     * matrix-free.
     */
    public JacobianSampler(RunContext run, JacobianSources sources, JacobianStorage storage) {
        this.run = run;
        this.provider = new JacobianProvider(run, base, sources, storage, 1, Workers.SERIAL);
        this.increments = new IncrementSearch(run, base);
        this.hasFunction = sources.function() != null;
        this.absoluteRowSums = new double[run.size()];
        this.state = new double[run.size()];
        this.rhs = new double[run.size()];
        this.ones = new double[run.size()];
        this.terms = new double[run.size()];
        this.product = new double[run.size()];
        Arrays.fill(ones, 1);
        base.nonlinearity = new double[run.size()];
    }

    /**
     * Evaluates f and its Jacobian at the given time and state.
     *
     * @param span the length of time over which the Jacobian is to be used; it sets how far the state may move, and so
     *     bounds the finite-difference increment
     */
    public void sample(double time, double[] y, double span) {
        Vectors.copy(y, state);
        run.evaluateFinite(time, state, rhs);
        base.set(time, HORIZON * span, state, rhs);
        scale = Math.max(Vectors.maxNorm(state), 1 / Vectors.maxNorm(run.norm().weights()));
        maxDistance = Math.max(scale, Vectors.maxNorm(rhs) * span);
        attempt = 0;
        if (hasFunction) {
            evaluate(INCREMENTS[0] * scale);
        }
        if (!isExact()) {
            evaluate(increments.find(INCREMENTS[0] * scale, maxDistance));
        }
    }

    /**
     * Recomputes the finite-difference Jacobian from another starting increment. The error of the differences is only
     * an estimate, so a single sample that fails a test is not conclusive.
     *
     * @return false if nothing was recomputed, because all increments have been tried or the Jacobian is the user's
     */
    public boolean retry() {
        if (isExact() || attempt == INCREMENTS.length - 1) {
            return false;
        }
        evaluate(increments.find(INCREMENTS[++attempt] * scale, maxDistance));
        return true;
    }

    private void evaluate(double increment) {
        run.checkCancellation();
        base.centralIncrement = increment;
        Arrays.fill(base.nonlinearity, 0);
        provider.update();
        matrix().multiply(ones, product, absoluteRowSums);
        matrix().multiply(state, product, terms);
        norm = Vectors.maxNorm(absoluteRowSums);
    }

    /** Throws if the run whose Jacobian is sampled has been interrupted or has passed its time limit. */
    public void checkCancellation() {
        run.checkCancellation();
    }

    public SquareMatrix matrix() {
        return Objects.requireNonNull(provider.matrix());
    }

    /** Returns the maximum norm (largest absolute row sum) of the sampled Jacobian. */
    public double norm() {
        return norm;
    }

    /** Returns true if the sampled matrix came from the user's Jacobian function, false if from finite differences. */
    public boolean isExact() {
        return provider.isExact();
    }

    /**
     * Returns an estimated bound on the absolute error of each entry in a row of the sampled Jacobian, or 0 for the
     * user's Jacobian.
     *
     * <p>The bound is a sum of three parts. The first is the roundoff error of f, estimated from |J||y| and |f|. The
     * second is the differencing error measured by the {@link IncrementSearch}. The third is the effect of a kink in f,
     * such as that of an upwind flux at zero.
     */
    public double entryError(int row) {
        if (isExact()) {
            return 0;
        }
        return RHS_ROUNDOFF * (terms[row] + Math.abs(rhs[row])) / base.centralIncrement
                + increments.relativeError() * absoluteRowSums[row]
                + Math.min(base.nonlinearity[row], increments.error());
    }

    public double[] state() {
        return state;
    }

    /** Returns the right-hand side f at the sampled {@link #state()}. */
    public double[] rhs() {
        return rhs;
    }
}
