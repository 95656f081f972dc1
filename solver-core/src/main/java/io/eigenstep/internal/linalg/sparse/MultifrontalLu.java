package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The multifrontal sparse LU factorization (Duff and Reid, ACM TOMS 9, 1983) on the pattern of A + Aᵀ. Within each
 * dense frontal matrix, only the rows that it eliminates (the fully summed rows) may be interchanged. One symbolic
 * analysis is therefore valid for any matrix values. {@link SparseLu} checks whether this restricted pivoting was
 * stable enough. Nothing is allocated after construction.
 */
final class MultifrontalLu implements SparseFactors {
    /**
     * The dense frontal matrices form a tree, whose disjoint subtrees can be factorized in parallel. Each element but
     * the last holds the subtrees of one thread. The last element holds the nodes above those subtrees, and is
     * factorized after the others. In a serial factorization it is the only element and holds the whole tree.
     */
    private final SubtreeFactorization[] groups;

    /**
     * The last index in {@link #groups}. The groups of frontal matrices before this index are factorized in parallel,
     * and the group at this index after them. It is 0 in a serial factorization.
     */
    private final int top;
    /**
     * For each of the {@link #groups} of frontal matrices that are factorized in parallel, true if all pivots in its
     * last factorization were nonzero and finite.
     */
    private final boolean[] succeeded;

    private final Workers.Batch factorization;
    private final Workers.Batch forward;
    private final Workers.Batch backward;

    // The arguments of the factorization or solve in progress. They are fields so that the parallel tasks can be
    // created once and reused.
    private double[] values = {};
    private double[] vector = {};

    MultifrontalLu(AssemblyTree tree, Workers workers) {
        CompressedLists frontsByGroup = SubtreeMapping.assignToThreads(tree, workers.parallelism());
        SubtreeFactorization.ContributionLocations locations = new SubtreeFactorization.ContributionLocations(tree);
        top = frontsByGroup.count() - 1;
        succeeded = new boolean[top];
        groups = new SubtreeFactorization[frontsByGroup.count()];
        Arrays.setAll(
                groups,
                k -> new SubtreeFactorization(
                        tree, frontsByGroup.get(k), locations, k == top ? workers : workers.serial()));
        double operationsPerGroup = tree.operations / groups.length;
        factorization = workers.batch(k -> succeeded[k] = groups[k].factor(values), operationsPerGroup);
        forward = workers.batch(k -> groups[k].forward(vector), operationsPerGroup);
        backward = workers.batch(k -> groups[k].backward(vector), operationsPerGroup);
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        values = matrix.values;
        onSubtrees(factorization);
        for (int k = 0; k < top; k++) {
            if (!succeeded[k]) {
                return false;
            }
        }
        return groups[top].factor(values);
    }

    /**
     * Returns the largest magnitude of an entry of L in the last factorization, counting the unit diagonal. A large
     * value indicates that the restricted pivoting may have been unstable.
     */
    double largestMultiplier() {
        double largest = 1;
        for (SubtreeFactorization group : groups) {
            largest = Math.max(largest, group.largestMultiplier());
        }
        return largest;
    }

    @Override
    public void solve(double[] b) {
        vector = b;
        onSubtrees(forward);
        groups[top].forward(b);
        groups[top].backward(b);
        onSubtrees(backward);
    }

    private void onSubtrees(Workers.Batch batch) {
        if (top > 0) {
            batch.run(top);
        }
    }
}
