package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.linalg.graph.EliminationTree;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.MinimumDegree;
import io.eigenstep.internal.linalg.graph.NestedDissection;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The first phase of the symbolic analysis for the multifrontal LU: chooses a fill-reducing ordering and groups the
 * columns into supernodes. The columns of a supernode are eliminated together in one dense matrix, called a front. Only
 * the sizes of the fronts are computed, not their index lists, so the {@link #cost} of a factorization is known before
 * its memory is allocated. Instances are immutable.
 */
public final class Supernodes {
    /**
     * The fixed cost that each dense frontal matrix adds to a factorization, whatever its size, in memory-bound
     * operations (the work unit of {@link Cost}).
     */
    private static final double FACTOR_OVERHEAD = 600;

    /**
     * The fixed cost that each dense frontal matrix adds to a solve, whatever its size, in memory-bound operations (the
     * work unit of {@link Cost}).
     */
    private static final double SOLVE_OVERHEAD = 60;

    /**
     * Nested dissection is tried only if a factorization with the minimum degree ordering costs at least this many
     * {@link Cost} work units per off-diagonal entry of A + Aᵀ. Computing the dissection costs about ten times this
     * amount, which is recovered if it saves a third of each of 30 factorizations.
     */
    private static final double MIN_COST_FOR_DISSECTION = 40;

    /**
     * The assumed number of solves per factorization in a typical integration, used to weigh factorization cost against
     * solve cost.
     */
    public static final int SOLVES_PER_FACTORIZATION = 15;

    /**
     * The unknowns (graph vertices) of each supernode, a set of columns that are eliminated together. The supernodes
     * are numbered in postorder: children precede their parents, and each subtree is a contiguous range.
     */
    final CompressedLists pivots;

    /** The parent of each supernode, or {@link EliminationTree#NONE} for a root. */
    final int[] parents;

    /**
     * For each supernode (set of columns eliminated together), the order of the Schur complement that its elimination
     * leaves. This is the number of non-pivot rows in its dense frontal matrix.
     */
    final int[] borders;

    private final String orderingName;
    private final Cost cost;
    private double operations;
    private double entries;

    Supernodes(Graph graph, int[] ordering, String orderingName) {
        EliminationTree tree = new EliminationTree(graph, ordering);
        int[] tops = new Merger(tree).tops();
        int[] numbers = new int[tree.size()];
        int count = 0;
        for (int j = 0; j < tops.length; j++) {
            numbers[j] = tops[j] == j ? count++ : -1;
        }
        CompressedLists columns = CompressedLists.byKey(Permutations.gather(numbers, tops), count);
        this.pivots = new CompressedLists(
                columns.starts, Arrays.stream(columns.items).map(tree::vertex).toArray());
        this.parents = new int[count];
        this.borders = new int[count];
        for (int node = 0; node < count; node++) {
            int top = columns.items[columns.starts[node + 1] - 1];
            int parent = tree.parent(top);
            parents[node] = parent == EliminationTree.NONE ? parent : numbers[tops[parent]];
            borders[node] = tree.entriesBelow(top);
        }
        this.orderingName = orderingName;
        this.cost = estimateCost(graph);
    }

    /**
     * Creates supernodes from their unknowns and their parents. Each edge of the graph must lie within a supernode, or
     * connect a supernode to one of its ancestors.
     */
    Supernodes(Graph graph, CompressedLists pivots, int[] parents, String orderingName) {
        this.pivots = pivots;
        this.parents = parents;
        this.borders = countBorders(graph, pivots, parents);
        this.orderingName = orderingName;
        this.cost = estimateCost(graph);
    }

    /**
     * Returns the order of each supernode's Schur complement. An unknown appears in the Schur complements along the
     * paths from the supernodes of its earlier neighbours up to, but not including, its own supernode.
     */
    private static int[] countBorders(Graph graph, CompressedLists pivots, int[] parents) {
        int[] nodeOf = new int[graph.size()];
        for (int node = 0; node < parents.length; node++) {
            for (int v : pivots.get(node)) {
                nodeOf[v] = node;
            }
        }
        int[] borders = new int[parents.length];
        int[] lastCounted = new int[parents.length];
        Arrays.fill(lastCounted, -1);
        for (int v = 0; v < graph.size(); v++) {
            for (int edge = graph.starts[v]; edge < graph.starts[v + 1]; edge++) {
                int node = nodeOf[graph.neighbours[edge]];
                while (node < nodeOf[v] && lastCounted[node] != v) {
                    lastCounted[node] = v;
                    borders[node]++;
                    node = parents[node];
                }
            }
        }
        return borders;
    }

    /**
     * Chooses a fill-reducing ordering of the graph and returns its supernodes (sets of columns eliminated together).
     * Minimum degree is the default. If that factorization would be expensive, nested dissection is also tried, and the
     * ordering with the lower estimated work is used.
     */
    public static Supernodes of(Graph graph, Workers workers) {
        Supernodes minimumDegree =
                new Supernodes(graph, MinimumDegree.order(graph, workers::checkCancellation), "minimum degree");
        if (minimumDegree.cost.factor() < MIN_COST_FOR_DISSECTION * graph.neighbours.length) {
            return minimumDegree;
        }
        Supernodes dissected =
                new Supernodes(graph, NestedDissection.order(graph, workers::checkCancellation), "nested dissection");
        return dissected.work() < minimumDegree.work() ? dissected : minimumDegree;
    }

    /** Returns the cost, in memory-bound operations, of one factorization and the typical number of solves with it. */
    public double work() {
        return cost.factor() + SOLVES_PER_FACTORIZATION * cost.solve();
    }

    /**
     * Returns the cost, in memory-bound operations, of factorizing one dense frontal matrix that eliminates
     * {@code width} unknowns and leaves a Schur complement of order {@code border}.
     */
    static double factorWork(double width, double border) {
        return factorWork(
                RealRecursiveLu.operations(width, width + border), width * (width + 2 * border), border * border, 1);
    }

    private static double factorWork(double operations, double entries, double moved, int fronts) {
        return Cost.KERNEL_OPERATION * operations + 4 * entries + 1.5 * moved + FACTOR_OVERHEAD * fronts;
    }

    /**
     * Estimates the work and memory of the multifrontal LU, and sets {@link #operations} and {@link #entries} as a side
     * effect.
     */
    private Cost estimateCost(Graph graph) {
        double moved = 0;
        double rows = 0;
        double largestFront = 0;
        double stack = 0;
        double deepestStack = 0;
        double[] fromChildren = new double[parents.length];
        for (int node = 0; node < parents.length; node++) {
            double width = pivots.size(node);
            double border = borders[node];
            operations += RealRecursiveLu.operations(width, width + border);
            entries += width * (width + 2 * border);
            moved += border * border;
            rows += width + border;
            largestFront = Math.max(largestFront, (width + border) * (width + border));
            stack += border * border - fromChildren[node];
            deepestStack = Math.max(deepestStack, stack);
            if (parents[node] >= 0) {
                fromChildren[parents[node]] += border * border;
            }
        }
        // The workspace is one frontal matrix and a stack of Schur complements that await assembly into their parents.
        // In a parallel factorization, each thread also has its own workspace for its subtrees. Those subtrees are
        // smaller, so all threads together need about as much again; hence the factor 2.
        double workSpace = 2 * (Double.BYTES * largestFront + Cost.arrayBytes(deepestStack));
        double indices = 8 * rows + 48.0 * graph.size() + 12.0 * graph.neighbours.length + 150.0 * parents.length;
        return new Cost(
                factorWork(operations, entries, moved, parents.length),
                Cost.STREAMED_ENTRY * entries + 3 * rows + SOLVE_OVERHEAD * parents.length,
                2 * Cost.arrayBytes((entries + graph.size()) / 2) + workSpace + indices);
    }

    /** Returns the estimated work and memory of the multifrontal LU with these supernodes. */
    public Cost cost() {
        return cost;
    }

    /** Returns the number of floating-point operations in one factorization. */
    public double operations() {
        return operations;
    }

    /**
     * Returns the number of entries stored in L and U, including the explicit zeros introduced by merging supernodes.
     */
    public long entries() {
        return (long) entries;
    }

    public String orderingName() {
        return orderingName;
    }

    /**
     * Merges the columns of the elimination tree into supernodes, sets of columns that are eliminated together (relaxed
     * amalgamation; Ashcraft and Grimes, ACM TOMS 15, 1989). A first pass merges a child into its parent if that adds
     * no explicit zeros to the factors. A second pass merges if the zeros cost less than a separate frontal matrix for
     * the child. Each supernode is identified by its top column, the one nearest the root of the tree.
     */
    private static final class Merger {
        private final EliminationTree tree;
        /**
         * A union-find forest over the columns: following the links from a column leads to the last eliminated column
         * of its supernode (set of columns eliminated together).
         */
        private final int[] links;
        /** The number of columns in each supernode, indexed by the supernode's last eliminated column. */
        private final int[] widths;
        /**
         * The number of explicit zeros that merging has added to the factors of each supernode, indexed by the
         * supernode's last eliminated column.
         */
        private final double[] zeros;

        Merger(EliminationTree tree) {
            this.tree = tree;
            this.links = Permutations.identity(tree.size());
            this.widths = new int[tree.size()];
            this.zeros = new double[tree.size()];
            Arrays.fill(widths, 1);
        }

        /**
         * Merges the columns into supernodes and returns, for each column, the top (last eliminated) column of its
         * supernode.
         */
        int[] tops() {
            merge(false);
            merge(true);
            int[] tops = new int[links.length];
            Arrays.setAll(tops, j -> EliminationTree.root(links, j));
            return tops;
        }

        private void merge(boolean relaxed) {
            for (int child = 0; child < links.length; child++) {
                if (links[child] != child || tree.parent(child) == EliminationTree.NONE) {
                    continue;
                }
                int parent = EliminationTree.root(links, tree.parent(child));
                double order = (double) widths[parent] + tree.entriesBelow(parent);
                double border = tree.entriesBelow(child);
                double added = 2.0 * widths[child] * (order - border);
                double perZero = SOLVES_PER_FACTORIZATION * Cost.STREAMED_ENTRY + 4 + 2 * Cost.KERNEL_OPERATION * order;
                double saved = FACTOR_OVERHEAD
                        + 1.5 * border * border
                        + SOLVES_PER_FACTORIZATION * (SOLVE_OVERHEAD + 3 * border);
                if (added == 0 || (relaxed && (zeros[child] + added) * perZero < saved)) {
                    links[child] = parent;
                    widths[parent] += widths[child];
                    zeros[parent] += zeros[child] + added;
                }
            }
        }
    }
}
