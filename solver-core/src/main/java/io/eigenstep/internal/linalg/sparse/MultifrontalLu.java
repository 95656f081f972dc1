package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The multifrontal LU (Duff and Reid, ACM TOMS 9, 1983) on the pattern of A + Aᵀ. Rows are exchanged only within a
 * front's pivots, so the analysis holds for any values; {@link SparseLu} judges whether that was enough. Allocates
 * nothing after its construction.
 */
final class MultifrontalLu implements SparseFactors {
    /** The threads' subtrees, and last the top of the tree. */
    private final SubtreeFactorization[] lanes;

    private final int top;
    private final boolean[] regular;
    private final Workers.Batch factorization;
    private final Workers.Batch forward;
    private final Workers.Batch backward;

    // The argument of the batch under way.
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

    /** The largest entry of L. */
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
