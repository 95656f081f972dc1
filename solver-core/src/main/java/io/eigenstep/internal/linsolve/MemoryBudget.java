package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.krylov.Gmres;
import io.eigenstep.internal.linalg.krylov.SortedRows;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap memory that a run needs, and rejects linear solvers that would not fit. The budget is based on the
 * maximum heap size and not on the memory currently free, so that the same input always gets the same linear solver.
 */
public final class MemoryBudget {
    /** The fraction of the maximum heap size that a run may use. The garbage collector needs the rest. */
    private static final double HEAP_FRACTION = 0.85;

    /**
     * The number of state-sized vectors budgeted for a run's history, checks and workspace, excluding those per stage.
     */
    private static final int VECTORS = 74;

    /** The number of state-sized vectors budgeted for each stage of the method. */
    private static final int VECTORS_PER_STAGE = 6;

    /**
     * The number of state-sized vectors that each linear system M − γJ needs for GMRES and its matrix-free
     * Jacobian-vector products.
     */
    private static final int GMRES_VECTORS_PER_BLOCK = Gmres.VECTORS + 4;

    /** The number of state-sized vectors that multigrid needs for each real linear system M − γJ. */
    private static final int MULTIGRID_VECTORS_PER_BLOCK = 17;

    /** The number of state-sized vectors that multigrid needs for all linear systems together. */
    private static final int MULTIGRID_SHARED_VECTORS = 12;

    private static final double MIB = 1 << 20;

    /**
     * The bytes budgeted per nonzero of a sparse Jacobian: its value as supplied and as stored, its indices, and its
     * graph edge in the symbolic analysis.
     */
    private static final int BYTES_PER_ENTRY = 40;

    /**
     * One unit in the last digit of a memory size as printed in error messages, in bytes. It is added to the required
     * size, so that rounding never makes that size look equal to the heap limit that it exceeds.
     */
    private static final double LAST_DIGIT = 1e7;

    /**
     * The factor by which the number of entries grows when a complex sparse matrix is stored as a real 2n × 2n matrix.
     * The same factor applies to its LU factors.
     */
    private static final int DOUBLED_ENTRIES = 4;

    private final SystemShape shape;
    private final int order;
    private final int blockCount;
    private final double heap;
    /**
     * The number of dense factorizations for which {@link #requireDense} needs heap space: one per stage, or none if
     * they are stored on GPUs.
     */
    private final int blocksOnHeap;

    /**
     * Creates the budget for a run whose factorizations are stored on the Java heap.
     *
     * @param heap the maximum heap size in bytes
     */
    public MemoryBudget(SystemShape shape, double heap) {
        this(shape, heap, shape.stages());
    }

    private MemoryBudget(SystemShape shape, double heap, int blocksOnHeap) {
        this.blocksOnHeap = blocksOnHeap;
        this.shape = shape;
        this.order = shape.unknowns();
        this.blockCount = shape.stages();
        this.heap = heap;
    }

    /** Returns a budget that does not require heap space for dense factors, for a run that stores them on GPUs. */
    public MemoryBudget withoutFactors() {
        return new MemoryBudget(shape, heap, 0);
    }

    SystemShape shape() {
        return shape;
    }

    /**
     * Checks that the run's vectors alone, without any matrix, fit in the heap.
     *
     * @throws MemoryLimitException if they do not fit
     */
    public void requireVectors() {
        require("a run", 0, blockCount > 1 ? "use bdf, which has one stage" : "solve a smaller system");
    }

    /**
     * Returns whether a dense Jacobian and a dense factorization of each of the method's matrices M − γJ fit in the
     * heap.
     */
    public boolean fitsDense() {
        return spare(denseJacobianBytes() + denseBlockBytes(blockCount)) >= 0;
    }

    /**
     * Checks that a dense Jacobian fits in the heap.
     *
     * @param withFactors whether a dense factorization of each of the method's matrices M − γJ must fit as well
     * @throws MemoryLimitException if the matrices do not fit
     */
    public void requireDense(boolean withFactors) {
        require(
                LinearSolverPlans.DENSE,
                denseJacobianBytes() + denseBlockBytes(withFactors ? blocksOnHeap : 0),
                blocksOnHeap == 0
                        ? "use the CPU, which has sparse solvers"
                        : "choose the linear solver matrix-free, or auto with a sparse Jacobian or none");
    }

    /**
     * Returns the largest number of nonzeros that a sparse Jacobian may have, leaving half of the available memory for
     * its factors.
     */
    public long maxEntries() {
        return (long) Math.min(spare(0) / 2 / BYTES_PER_ENTRY, Integer.MAX_VALUE / 4.0);
    }

    /** Returns the exception to throw when a sparse Jacobian has more nonzeros than {@link #maxEntries}. */
    public MemoryLimitException tooManyEntries() {
        return new MemoryLimitException(
                String.format(
                        Locale.ROOT,
                        "the Jacobian of %,d unknowns has over %,d nonzeros, which as a sparse matrix with factors need"
                                + " more than the Java heap's limit of %s",
                        order,
                        maxEntries(),
                        gigabytes(heap)),
                "Raise the limit (-Xmx), or choose the linear solver auto or matrix-free");
    }

    /**
     * Returns the bytes left for each linear system M − γJ after storing the run's vectors, the Jacobian and the plan's
     * factors. The result is negative if these do not fit.
     */
    double sparePerBlock(LinearSolverPlan plan, @Nullable SquareMatrix jacobian) {
        return spare(bytes(plan, jacobian)) / blockCount;
    }

    /**
     * Throws a {@link MemoryLimitException} that suggests the given alternatives if the plan does not fit in the heap.
     */
    void require(LinearSolverPlan plan, @Nullable SquareMatrix jacobian, String alternatives) {
        require(plan.kind(), bytes(plan, jacobian), alternatives);
    }

    private double bytes(LinearSolverPlan plan, @Nullable SquareMatrix jacobian) {
        // Count the stored copies of a sparse Jacobian. Equations of order d > 1 add the d Jacobians with respect to
        // each derivative, and their sum. A complex matrix M − γJ adds a real copy of dimension 2n, unless the solver
        // is dense LU or multigrid.
        boolean doubled = shape.hasPair() && plan.solver() != LinearSolver.DENSE && !plan.isMultigrid();
        int copies = shape.isReduced() ? shape.equationOrder() + 2 : doubled ? 1 + DOUBLED_ENTRIES : 1;
        double jacobianBytes = jacobian instanceof SparseMatrix sparse
                ? (double) BYTES_PER_ENTRY * copies * sparse.layout.entryCount()
                : jacobian instanceof DenseMatrix ? denseJacobianBytes() : 0;
        if (plan.isMultigrid()) {
            int vectorCount = MULTIGRID_SHARED_VECTORS + blockCount * MULTIGRID_VECTORS_PER_BLOCK;
            return jacobianBytes + plan.cost().bytes() + vectorCount * vectorBytes();
        }
        // GMRES multiplies by a copy of a sparse Jacobian. For equations of higher order, that is the larger Jacobian
        // of the first-order system.
        double productBytes = plan.iterative() && jacobian instanceof SparseMatrix copied
                ? (shape.isReduced() ? shape.equationOrder() + 1 : 1) * SortedRows.bytes(copied.layout)
                : 0;
        return jacobianBytes
                + productBytes
                + (doubled ? 1 + DOUBLED_ENTRIES : blockCount) * plan.cost().bytes()
                + (plan.iterative() ? blockCount * GMRES_VECTORS_PER_BLOCK * vectorBytes() : 0);
    }

    private void require(String what, double bytes, String alternatives) {
        if (spare(bytes) >= 0) {
            return;
        }
        String subject = String.format(Locale.ROOT, "%s for %,d unknowns needs ", what, order);
        if (Double.isInfinite(bytes)) {
            throw new MemoryLimitException(
                    subject + "an array of over 17 GB, more than Java allows", "Instead, " + alternatives);
        }
        throw new MemoryLimitException(
                subject + gigabytes((bytes + vectors()) / HEAP_FRACTION + LAST_DIGIT)
                        + ", and the Java heap is limited to " + gigabytes(heap),
                "Raise the limit (-Xmx), or " + alternatives);
    }

    private double spare(double bytes) {
        return HEAP_FRACTION * heap - vectors() - bytes;
    }

    private double vectors() {
        return vectorBytes() * (VECTORS + VECTORS_PER_STAGE * blockCount + shape.extraVectors());
    }

    /**
     * Returns the heap bytes that one state vector occupies. The default collector, G1, divides the heap into about
     * 2,048 regions of 1 to 32 MiB. An array spans several regions only if it occupies them exclusively, so a vector
     * can take up to twice its nominal size.
     */
    private double vectorBytes() {
        double region =
                Math.min(32, Math.pow(2, Math.ceil(Math.log(Math.max(1, heap / 2048 / MIB)) / Math.log(2)))) * MIB;
        double bytes = Double.BYTES * (order + 2.0);
        return bytes > region ? region * Math.ceil(bytes / region) : region / Math.floor(region / bytes);
    }

    /**
     * Returns the bytes of a dense Jacobian. For equations of order d &gt; 1, this includes the Jacobian of the
     * first-order form, the user's d Jacobians with respect to each derivative, and their sum.
     */
    private double denseJacobianBytes() {
        int parts = shape.equationOrder();
        return denseBlockBytes(parts * parts + (shape.isReduced() ? parts + 1 : 0));
    }

    private double denseBlockBytes(int count) {
        return (double) Double.BYTES * shape.blockOrder() * shape.blockOrder() * count;
    }

    private static String gigabytes(double bytes) {
        return String.format(Locale.ROOT, "%,.2f GB", bytes / 1e9);
    }
}
