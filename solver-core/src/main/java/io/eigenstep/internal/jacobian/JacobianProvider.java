package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.UserJacobian;
import io.eigenstep.internal.problem.UserPreconditioner;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds the Jacobian: the user's wherever it passes the {@link DirectionalCheck}, else one by differences. A sparse one
 * by differences must pass too, since its pattern, given or found, may lack entries; if it fails, f is searched for
 * them.
 */
public final class JacobianProvider implements JacobianOperator {
    /** See {@link #reweigh}. */
    private static final double MOST_TIGHTENING = 1000;

    /** The step may grow this many times before the next Jacobian, so a missing entry must be found that early. */
    private static final double GROWTH_IN_A_LIFE = 1e4;

    /** What differences may be off by at best, as a share of a row. */
    private static final double LEAST_NOISE = 1e-7;

    private static final double NOISE_MARGIN = 4;

    private final RunContext run;
    private final BasePoint base;
    private final JacobianStorage storage;
    private final @Nullable UserPreconditioner preconditioner;
    private final int blockCount;
    private final Workers workers;
    private final DirectionalCheck directionalCheck;
    private final double[] weights;
    private @Nullable UserJacobian user;
    private @Nullable DifferenceJacobian differences;

    /** One for each block, once the matrix has proved incomplete. */
    private DifferenceProducts[] products = {};

    /** The matrix that is filled, and the same as the blocks see it. Null while there is none. */
    private @Nullable SquareMatrix stored;

    private @Nullable SquareMatrix shown;
    private boolean awaitsSearch;
    private boolean exact;

    /** A discrepancy with f beyond this leads to a search. It rises above any that a search has failed to explain. */
    private double noise = LEAST_NOISE;

    /** Whether Newton has failed on a fresh Jacobian since the last search. */
    private boolean doubted;

    /** Doubt leads to a search only from this count of calls on, so that searches make at most half of them. */
    private long callsBeforeSearch;

    /** The workers evaluate f. */
    public JacobianProvider(
            RunContext run,
            BasePoint base,
            JacobianSources sources,
            JacobianStorage storage,
            int blocks,
            Workers workers) {
        this.run = run;
        this.base = base;
        this.storage = storage;
        this.preconditioner = sources.preconditioner();
        this.blockCount = blocks;
        this.workers = workers;
        this.directionalCheck = new DirectionalCheck(run, base);
        this.weights = new double[run.size()];
        this.user = sources.function();
        if (user != null) {
            stored = user.matrix();
        } else if (sources.wantsMatrix() && sources.pattern() != null) {
            stored = new SparseMatrix(sources.pattern());
        } else if (sources.wantsMatrix()) {
            awaitsSearch = storage.seeksSparsity();
            stored = awaitsSearch ? null : new DenseMatrix(run.size());
        }
        shown = stored;
    }

    /** Whether the blocks can be planned before f or the user's Jacobian has been called. */
    public boolean knowsStructure() {
        return !awaitsSearch
                && (user == null || user.hasFixedStructure())
                && !(stored instanceof DenseMatrix && preconditioner == null && storage.seeksSparsity());
    }

    /** Evaluates the Jacobian at the base point. */
    public void renew() {
        if (awaitsSearch) {
            awaitsSearch = false;
            stored = search(null);
        }
        if (stored != null) {
            run.counters().jacobians++;
            fill();
        }
        shown = stored instanceof DenseMatrix full && preconditioner == null ? storage.view(full) : stored;
        directionalCheck.forget();
        run.norm().noteJacobian(isComplete() ? shown : null);
        if (products.length == 0 && !isComplete()) {
            products = new DifferenceProducts[blockCount];
            Arrays.setAll(products, block -> new DifferenceProducts(run, base));
        }
    }

    private void fill() {
        if (user != null) {
            user.evaluate(base.time, base.state);
            stored = user.matrix();
            exact = !directionalCheck.contradicts(stored);
            if (exact) {
                return;
            }
            run.counters().replacedJacobians++;
        }
        fillByDifferences();
        if (stored instanceof SparseMatrix sparse) {
            double discrepancy = directionalCheck.discrepancy(sparse, GROWTH_IN_A_LIFE);
            if (isInDoubt() || discrepancy > noise) {
                widen(sparse, discrepancy);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // A new object is how a new structure shows.
    private void widen(SparseMatrix known, double discrepancy) {
        stored = search(known);
        if (stored == known) {
            noise = Math.max(noise, Math.min(NOISE_MARGIN * discrepancy, DirectionalCheck.SLACK));
            return;
        }
        // The user's function cannot fill the entries that its pattern lacks.
        user = null;
        if (stored != null) {
            fillByDifferences();
        }
    }

    private @Nullable SquareMatrix search(@Nullable SparseMatrix known) {
        long before = run.counters().rhsEvaluations;
        SquareMatrix found = storage.search(base, known);
        callsBeforeSearch = 2 * run.counters().rhsEvaluations - before;
        doubted = false;
        directionalCheck.ignore(storage.partialRows());
        return found;
    }

    @SuppressWarnings("ReferenceEquality")
    private void fillByDifferences() {
        SquareMatrix matrix = Objects.requireNonNull(stored);
        if (differences == null || differences.matrix() != matrix) {
            differences = new DifferenceJacobian(run, base, matrix, workers);
        }
        differences.evaluate();
        if (matrix instanceof SparseMatrix sparse && storage.partialRows().length < run.size()) {
            // What is left of a crowded row has gathered the entries of whole colours.
            for (int row : storage.partialRows()) {
                sparse.clearRow(row);
            }
        }
    }

    /** Whether the present matrix is the user's. */
    boolean isExact() {
        return exact;
    }

    /** Notes that Newton has failed on a fresh Jacobian, and returns whether another would be worth having. */
    public boolean doubt() {
        doubted = true;
        return user == null && stored instanceof SparseMatrix && isInDoubt();
    }

    private boolean isInDoubt() {
        return doubted && run.counters().rhsEvaluations >= callsBeforeSearch;
    }

    /**
     * Whether the Jacobian has become so much larger than f's that it would stall the step.
     *
     * @param increment h P′ of the prediction at the base point, which tells the components that have to move; if null,
     *     all may. With a mass matrix they do anyway, since h f is not in the units of the state
     */
    public boolean isMisleading(double @Nullable [] increment) {
        return shown != null && directionalCheck.overstates(shown, run.system().mass() == null ? increment : null);
    }

    /**
     * Brings the {@link #weights} up to date. An unknown far below its tolerance is weighed by its own size instead,
     * up to a limit: an iterative solver's error could otherwise change its sign, and with that the Jacobian.
     */
    public void reweigh() {
        double[] ofTolerance = run.norm().weights();
        for (int i = 0; i < weights.length; i++) {
            double ofSize = 1 / Math.abs(base.state[i]);
            weights[i] = Math.min(Math.max(ofSize, ofTolerance[i]), MOST_TIGHTENING * ofTolerance[i]);
        }
    }

    /** Counts the calls of f that products have made. */
    public void countProducts() {
        for (DifferenceProducts ofBlock : products) {
            ofBlock.report();
        }
    }

    @Override
    public @Nullable SquareMatrix matrix() {
        return shown;
    }

    @Override
    public @Nullable SparseMatrix mass() {
        MassMatrix mass = run.system().mass();
        return mass == null ? null : mass.matrix();
    }

    @Override
    public long revision() {
        return run.counters().jacobians;
    }

    @Override
    public boolean isComplete() {
        return stored != null && storage.partialRows().length == 0;
    }

    @Override
    public void multiply(int block, double[] v, double[] product) {
        int[] partialRows = storage.partialRows();
        if (shown == null || partialRows.length == v.length) {
            Vectors.copy(products[block].multiply(v), product);
            return;
        }
        shown.multiply(v, product);
        if (partialRows.length > 0) {
            double[] byDifferences = products[block].multiply(v);
            for (int row : partialRows) {
                product[row] = byDifferences[row];
            }
        }
    }

    @Override
    public boolean hasPreconditioner() {
        return preconditioner != null;
    }

    @Override
    public Consumer<double[]> preconditioner(double gamma) {
        return Objects.requireNonNull(preconditioner).prepare(base.time, base.state, gamma);
    }

    @Override
    public boolean isThreadSafe() {
        return run.system().isThreadSafe();
    }

    @Override
    public double[] weights() {
        return weights;
    }
}
