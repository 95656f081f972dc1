package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.krylov.Gmres;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What one run may take of the heap. It goes by the heap's limit and not by what is free just now, so that the same
 * input gets the same linear solver every time.
 */
public final class MemoryBudget {
    /** The collector needs the rest. */
    private static final double HEAP_SHARE = 0.85;

    /** The state vectors of a run, in its history, tests and work space, and those that each stage adds. */
    private static final int VECTORS = 48;

    private static final int VECTORS_PER_STAGE = 6;

    /** Those of GMRES and of its products with f, for each block. */
    private static final int VECTORS_PER_ITERATION = Gmres.VECTORS + 4;

    private static final double MIB = 1 << 20;

    /** An entry of a sparse Jacobian: its value as given and as stored, its indices, and its edge in the analysis. */
    private static final int BYTES_PER_ENTRY = 40;

    /** Added to a need before it is rounded, so that it never reads the same as the limit that it exceeds. */
    private static final double LAST_DIGIT = 1e7;

    /** A sparse block of twice the order has this many times the entries, and so have its factors. */
    private static final int DOUBLED_ENTRIES = 4;

    private final SystemShape shape;
    private final int order;
    private final int blockCount;
    private final double heap;
    private final int blocksOnHeap;

    /** The budget in a heap of so many bytes. */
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

    /** The budget of a run whose factors lie on devices. */
    public MemoryBudget withoutFactors() {
        return new MemoryBudget(shape, heap, 0);
    }

    SystemShape shape() {
        return shape;
    }

    /** Refuses a run whose vectors alone do not fit. */
    public void requireVectors() {
        require("a run", 0, blockCount > 1 ? "use bdf, which has one stage" : "solve a smaller system");
    }

    /** Whether a full Jacobian fits, with full factors for every block. */
    public boolean fitsDense() {
        return spare(fullJacobian() + fullBlocks(blockCount)) >= 0;
    }

    /** Refuses a run that has no room for a full Jacobian and, if asked, for full factors of every block. */
    public void requireDense(boolean withFactors) {
        require(
                LinearSolverPlans.DENSE,
                fullJacobian() + fullBlocks(withFactors ? blocksOnHeap : 0),
                blocksOnHeap == 0
                        ? "use the CPU, which has sparse solvers"
                        : "choose the linear solver matrix-free, or auto with a sparse Jacobian or none");
    }

    /** The most entries that a sparse Jacobian may have, if half of the room is to be left for its factors. */
    public long mostEntries() {
        return (long) Math.min(spare(0) / 2 / BYTES_PER_ENTRY, Integer.MAX_VALUE / 4.0);
    }

    /** The refusal of a sparse Jacobian that has been found to exceed {@link #mostEntries}. */
    public MemoryLimitException tooManyEntries() {
        return new MemoryLimitException(
                String.format(
                        Locale.ROOT,
                        "the Jacobian of %,d unknowns has over %,d nonzeros, which as a sparse matrix with factors need"
                                + " more than the Java heap's limit of %s",
                        order,
                        mostEntries(),
                        gigabytes(heap)),
                "Raise the limit (-Xmx), or choose the linear solver auto or matrix-free");
    }

    /** The bytes that are left for each block beside the plan and the Jacobian; negative if they do not fit. */
    double sparePerBlock(LinearSolverPlan plan, @Nullable SquareMatrix jacobian) {
        return spare(bytes(plan, jacobian)) / blockCount;
    }

    void require(LinearSolverPlan plan, @Nullable SquareMatrix jacobian, String alternatives) {
        require(plan.kind(), bytes(plan, jacobian), alternatives);
    }

    private double bytes(LinearSolverPlan plan, @Nullable SquareMatrix jacobian) {
        // The blocks see the Jacobian itself, or the sum of its d parts; a complex one may need a doubled copy.
        boolean doubled = shape.hasPair() && plan.solver() != LinearSolver.DENSE;
        int copies = shape.isReduced() ? shape.equationOrder() + 2 : doubled ? 1 + DOUBLED_ENTRIES : 1;
        double held = jacobian instanceof SparseMatrix sparse
                ? (double) BYTES_PER_ENTRY * copies * sparse.layout.entryCount()
                : jacobian instanceof DenseMatrix ? fullJacobian() : 0;
        return held
                + (doubled ? 1 + DOUBLED_ENTRIES : blockCount) * plan.cost().bytes()
                + (plan.iterative() ? blockCount * VECTORS_PER_ITERATION * vectorBytes() : 0);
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
                subject + gigabytes((bytes + vectors()) / HEAP_SHARE + LAST_DIGIT)
                        + ", and the Java heap is limited to " + gigabytes(heap),
                "Raise the limit (-Xmx), or " + alternatives);
    }

    private double spare(double bytes) {
        return HEAP_SHARE * heap - vectors() - bytes;
    }

    private double vectors() {
        return vectorBytes() * (VECTORS + VECTORS_PER_STAGE * blockCount + shape.extraVectors());
    }

    /**
     * The default collector, G1, divides the heap into about 2,048 regions of 1 to 32 MiB. No array lies across two
     * unless it has them to itself, so a vector can take twice its size.
     */
    private double vectorBytes() {
        double region =
                Math.min(32, Math.pow(2, Math.ceil(Math.log(Math.max(1, heap / 2048 / MIB)) / Math.log(2)))) * MIB;
        double bytes = Double.BYTES * (order + 2.0);
        return bytes > region ? region * Math.ceil(bytes / region) : region / Math.floor(region / bytes);
    }

    /** Beside that of the first-order form, equations of higher order hold the user's d parts and their sum. */
    private double fullJacobian() {
        int parts = shape.equationOrder();
        return fullBlocks(parts * parts + (shape.isReduced() ? parts + 1 : 0));
    }

    private double fullBlocks(int count) {
        return (double) Double.BYTES * shape.blockOrder() * shape.blockOrder() * count;
    }

    private static String gigabytes(double bytes) {
        return String.format(Locale.ROOT, "%,.2f GB", bytes / 1e9);
    }
}
