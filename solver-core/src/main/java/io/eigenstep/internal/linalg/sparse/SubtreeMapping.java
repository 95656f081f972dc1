package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Maps the subtrees of an {@link AssemblyTree} to threads for the parallel multifrontal LU, following Geist and Ng
 * (1989). The subtree with the most work is repeatedly split by removing its root, until all subtrees are small enough
 * to be distributed evenly. The removed roots form the <em>top</em> of the tree. They are factorized after the
 * subtrees, one at a time, and the threads share the work on each root's dense frontal matrix.
 */
final class SubtreeMapping {
    /**
     * Whole subtrees of the assembly tree are distributed among the threads. To balance the load, a subtree is split by
     * removing its root if its work exceeds this fraction of the average work per thread. The average excludes the
     * roots removed so far.
     */
    private static final double MAX_SUBTREE_FRACTION = 0.3;

    /**
     * The cost of clearing, assembling and copying one entry of a dense frontal matrix, in equivalent floating-point
     * operations. It is added to the arithmetic of the elimination when work is distributed among threads.
     */
    private static final double OPERATIONS_PER_ENTRY = 40;

    /**
     * Limits the number of threads among which the subtrees of a sparse LU are distributed: there is at most one thread
     * per this many floating-point operations of the whole factorization. Less work does not justify another thread.
     */
    private static final double MIN_WORK_PER_THREAD = 1e6;

    private SubtreeMapping() {}

    /**
     * Distributes the fronts (nodes) of the assembly tree among threads. Returns one list of fronts per thread, made up
     * of whole subtrees, followed by a last list of the fronts above those subtrees. If only one thread is available or
     * worthwhile, the result is a single list of all fronts.
     */
    static CompressedLists assignToThreads(AssemblyTree tree, int parallelism) {
        double[] work = subtreeWork(tree);
        PriorityQueue<Integer> subtrees = new PriorityQueue<>(Comparator.comparingDouble(front -> -work[front]));
        double total = 0;
        for (int front = 0; front < work.length; front++) {
            if (tree.parents[front] < 0) {
                subtrees.add(front);
                total += work[front];
            }
        }
        int threads = (int) Math.min(parallelism, total / MIN_WORK_PER_THREAD);
        if (threads < 2) {
            return CompressedLists.byKey(new int[work.length], 1);
        }
        while (!subtrees.isEmpty() && work[subtrees.element()] > MAX_SUBTREE_FRACTION * total / threads) {
            int root = subtrees.remove();
            total -= work[root];
            for (int child : tree.children.get(root)) {
                subtrees.add(child);
                total += work[child];
            }
        }
        List<Integer> roots = new ArrayList<>(subtrees);
        roots.sort(subtrees.comparator());
        return CompressedLists.byKey(owners(tree, roots, work, threads), threads + 1);
    }

    private static double[] subtreeWork(AssemblyTree tree) {
        double[] work = new double[tree.frontCount()];
        for (int front = 0; front < work.length; front++) {
            double order = tree.unknowns[front].length;
            work[front] +=
                    RealRecursiveLu.operations(tree.pivotCounts[front], order) + OPERATIONS_PER_ENTRY * order * order;
            if (tree.parents[front] >= 0) {
                work[tree.parents[front]] += work[front];
            }
        }
        return work;
    }

    /**
     * Assigns each subtree in turn to the thread with the least work so far, and returns the thread of each front (tree
     * node). A front that lies above all the subtrees gets the value {@code threads}.
     *
     * @param roots the roots of the subtrees, sorted by decreasing work
     */
    private static int[] owners(AssemblyTree tree, List<Integer> roots, double[] work, int threads) {
        int[] owners = new int[work.length];
        Arrays.fill(owners, threads);
        double[] loads = new double[threads];
        for (int root : roots) {
            int leastLoaded = 0;
            for (int thread = 1; thread < threads; thread++) {
                leastLoaded = loads[thread] < loads[leastLoaded] ? thread : leastLoaded;
            }
            owners[root] = leastLoaded;
            loads[leastLoaded] += work[root];
        }
        for (int front = work.length - 1; front >= 0; front--) {
            if (owners[front] == threads && tree.parents[front] >= 0) {
                owners[front] = owners[tree.parents[front]];
            }
        }
        return owners;
    }
}
