package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Deals the fronts of a tree to threads, after Geist and Ng (1989). The heaviest subtree is split at its root until all
 * are light enough to be dealt evenly. The roots so removed are the top, which comes last and is shared front by front.
 */
final class SubtreeMapping {
    /** No subtree keeps more than this part of a thread's share. */
    private static final double HEAVIEST_SUBTREE = 0.3;

    /** The operations that an entry of a front is worth, for being cleared, added and moved. */
    private static final double OPERATIONS_PER_ENTRY = 40;

    /** Less work than this is not worth a thread. */
    private static final double SMALLEST_SHARE = 1e6;

    private SubtreeMapping() {}

    /** The fronts of each thread, and as the last group those of the top. With one thread, all are in the top. */
    static CompressedLists deal(AssemblyTree tree, int parallelism) {
        double[] work = subtreeWork(tree);
        PriorityQueue<Integer> subtrees = new PriorityQueue<>(Comparator.comparingDouble(front -> -work[front]));
        double total = 0;
        for (int front = 0; front < work.length; front++) {
            if (tree.parents[front] < 0) {
                subtrees.add(front);
                total += work[front];
            }
        }
        int threads = (int) Math.min(parallelism, total / SMALLEST_SHARE);
        if (threads < 2) {
            return CompressedLists.byKey(new int[work.length], 1);
        }
        while (!subtrees.isEmpty() && work[subtrees.element()] > HEAVIEST_SUBTREE * total / threads) {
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

    /** Each subtree, heaviest first, goes to the thread that has least so far. */
    private static int[] owners(AssemblyTree tree, List<Integer> roots, double[] work, int threads) {
        int[] owners = new int[work.length];
        Arrays.fill(owners, threads);
        double[] loads = new double[threads];
        for (int root : roots) {
            int idlest = 0;
            for (int thread = 1; thread < threads; thread++) {
                idlest = loads[thread] < loads[idlest] ? thread : idlest;
            }
            owners[root] = idlest;
            loads[idlest] += work[root];
        }
        for (int front = work.length - 1; front >= 0; front--) {
            if (owners[front] == threads && tree.parents[front] >= 0) {
                owners[front] = owners[tree.parents[front]];
            }
        }
        return owners;
    }
}
