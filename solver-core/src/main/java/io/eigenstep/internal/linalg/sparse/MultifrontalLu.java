package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The multifrontal sparse LU factorization (Duff and Reid, ACM TOMS 9, 1983) on the pattern of A + Aᵀ. Row interchanges
 * are restricted to the fully summed rows of each front, so one symbolic analysis is valid for any matrix values.
 * {@link SparseLu} checks whether this restricted pivoting was stable enough. Nothing is allocated after construction.
 */
final class MultifrontalLu implements SparseFactors {
    /**
     * One group of subtrees per thread, followed by the top of the assembly tree, which is factored after all subtrees.
     */
    private final SubtreeFactorization[] lanes;

    /**
     * The index of the top of the assembly tree in {@link #lanes}, which is also the number of groups processed in
     * parallel. It is 0 in a serial factorization.
     */
    private final int top;
    /** For each thread's group of subtrees, true if its last factorization found all pivots. */
    private final boolean[] regular;
    private final Workers.Batch factorization;
    private final Workers.Batch forward;
    private final Workers.Batch backward;

    // The arguments of the factorization or solve in progress. They are fields so that the parallel tasks can be
    // created once and reused.
    private double[] values = {};
    private double[] vector = {};

    MultifrontalLu(AssemblyTree tree, Workers workers) {
        CompressedLists shares = SubtreeMapping.deal(tree, workers.parallelism());
        SubtreeFactorization.Places places = new SubtreeFactorization.Places(tree);
        top = shares.count() - 1;
        regular = new boolean[top];
        lanes = new SubtreeFactorization[shares.count()];
        Arrays.setAll(
                lanes, k -> new SubtreeFactorization(tree, shares.get(k), places, k == top ? workers : Workers.SERIAL));
        double share = tree.operations / lanes.length;
        factorization = workers.batch(k -> regular[k] = lanes[k].factor(values), share);
        forward = workers.batch(k -> lanes[k].forward(vector), share);
        backward = workers.batch(k -> lanes[k].backward(vector), share);
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        values = matrix.values;
        onSubtrees(factorization);
        for (int k = 0; k < top; k++) {
            if (!regular[k]) {
                return false;
            }
        }
        return lanes[top].factor(values);
    }

    /**
     * Returns the largest magnitude of an entry of L in the last factorization, counting the unit diagonal. A large
     * value indicates that the restricted pivoting may have been unstable.
     */
    double largestMultiplier() {
        double largest = 1;
        for (SubtreeFactorization lane : lanes) {
            largest = Math.max(largest, lane.largestMultiplier());
        }
        return largest;
    }

    @Override
    public void solve(double[] b) {
        vector = b;
        onSubtrees(forward);
        lanes[top].forward(b);
        lanes[top].backward(b);
        onSubtrees(backward);
    }

    private void onSubtrees(Workers.Batch batch) {
        if (top > 0) {
            batch.run(top);
        }
    }
}
