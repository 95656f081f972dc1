package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.backend.Linearization;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.system.RunContext;
import io.eigenstep.internal.system.UserJacobian;
import io.eigenstep.internal.system.UserPreconditioner;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds the Jacobian: the user's wherever it passes the {@link JacobianProbe}, else one by differences. A sparse one by
 * differences must pass too, since its pattern, given or found, may lack entries; if it fails, f is searched for them.
 */
public final class JacobianKeeper implements Linearization {
    private final RunContext run;
    private final BasePoint base;
    private final Structure structure;
    private final @Nullable UserPreconditioner preconditioner;
    private final int blockCount;
    private final Workers workers;
    private final JacobianProbe probe;
    private @Nullable UserJacobian user;
    private @Nullable DifferenceJacobian differences;
    private @Nullable DifferenceProducts products;

    /** The matrix that is filled, and the same as the blocks see it. Null while there is none. */
    private @Nullable SquareMatrix stored;

    private @Nullable SquareMatrix shown;
    private boolean awaitsSearch;

    /** A search is made when Newton has failed this often on fresh Jacobians. The number doubles with each. */
    private long doubtsToSearch = 1;

    private long doubts;

    /** The workers evaluate f. */
    public JacobianKeeper(
            RunContext run, BasePoint base, JacobianSources sources, Structure structure, int blocks, Workers workers) {
        this.run = run;
        this.base = base;
        this.structure = structure;
        this.preconditioner = sources.preconditioner();
        this.blockCount = blocks;
        this.workers = workers;
        this.probe = new JacobianProbe(run, base);
        this.user = sources.function();
        if (user != null) {
            stored = user.matrix();
        } else if (sources.wantsMatrix() && sources.pattern() != null) {
            stored = new SparseMatrix(sources.pattern());
        } else if (sources.wantsMatrix()) {
            awaitsSearch = structure.seeksSparsity();
            stored = awaitsSearch ? null : new DenseMatrix(run.size());
        }
        shown = stored;
    }

    /** Whether the blocks can be planned before f or the user's Jacobian has been called. */
    public boolean knowsStructure() {
        return !awaitsSearch
                && (user == null || user.hasFixedStructure())
                && !(stored instanceof DenseMatrix && preconditioner == null && structure.seeksSparsity());
    }

    /** Evaluates the Jacobian at the base point. */
    public void renew() {
        if (awaitsSearch) {
            awaitsSearch = false;
            stored = structure.search(base, null);
        }
        if (stored != null) {
            run.counters().jacobians++;
            fill();
        }
        shown = stored instanceof DenseMatrix full && preconditioner == null ? structure.view(full) : stored;
        if (products == null && !isComplete()) {
            products = new DifferenceProducts(run, base, blockCount);
        }
    }

    private void fill() {
        if (user != null) {
            user.evaluate(base.time, base.state);
            stored = user.matrix();
            if (!probe.contradicts(stored)) {
                return;
            }
            run.counters().replacedJacobians++;
        }
        fillByDifferences();
        if (stored instanceof SparseMatrix sparse && (isInDoubt() || (isComplete() && probe.contradicts(sparse)))) {
            widen(sparse);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A new object is how a new structure shows.
    private void widen(SparseMatrix known) {
        stored = structure.search(base, known);
        if (stored == known) {
            return;
        }
        // The user's function cannot fill the entries that its pattern lacks.
        user = null;
        doubtsToSearch = 1;
        if (stored != null) {
            fillByDifferences();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void fillByDifferences() {
        SquareMatrix matrix = Objects.requireNonNull(stored);
        if (differences == null || differences.matrix() != matrix) {
            differences = new DifferenceJacobian(run, base, matrix, workers);
        }
        differences.evaluate();
        if (matrix instanceof SparseMatrix sparse) {
            // The diagonal of an omitted row has gathered the entries of a whole colour.
            for (int row : structure.omittedRows()) {
                sparse.clearRow(row);
            }
        }
    }

    /** Notes that Newton has failed on a fresh Jacobian, and returns whether another would be worth having. */
    public boolean doubt() {
        doubts++;
        return user == null && stored instanceof SparseMatrix && doubts >= doubtsToSearch;
    }

    private boolean isInDoubt() {
        if (doubts < doubtsToSearch) {
            return false;
        }
        doubts = 0;
        doubtsToSearch *= 2;
        return true;
    }

    /** Whether the Jacobian has become so much larger than f's that it would stall the step. */
    public boolean isMisleading() {
        return shown != null && isComplete() && probe.overstates(shown);
    }

    /** Counts the calls of f that products have made. */
    public void countProducts() {
        if (products != null) {
            products.report();
        }
    }

    @Override
    public @Nullable SquareMatrix matrix() {
        return shown;
    }

    @Override
    public boolean isComplete() {
        return stored != null && structure.omittedRows().length == 0;
    }

    @Override
    public void multiply(int block, double[] v, double[] product) {
        if (isComplete()) {
            Objects.requireNonNull(shown).multiply(v, product);
        } else {
            Objects.requireNonNull(products).multiply(block, v, product);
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
        return run.norm().weights();
    }
}
