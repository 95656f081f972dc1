package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.linalg.graph.EliminationTree;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.MinimumDegree;
import io.eigenstep.internal.linalg.graph.NestedDissection;
import java.util.Arrays;

/**
 * The columns of an ordering, gathered into supernodes that are each eliminated in one dense front. Only their sizes
 * are known here, so the {@link #cost} of a factorization can be told before its memory is taken. Immutable.
 */
public final class Supernodes {
    /** The visits that a front costs in a factorization and in a solve, however small it is. */
    private static final double FACTOR_OVERHEAD = 600;

    private static final double SOLVE_OVERHEAD = 60;

    /**
     * Nested dissection takes some 400 visits for each edge. It is tried if a factorization costs a tenth of that,
     * since it may save a third of each of thirty.
     */
    private static final double WORTH_DISSECTING = 40;

    /** The solves that a factorization serves, in a typical run. */
    public static final int SOLVES_PER_FACTORIZATION = 15;

    /** The vertices of each supernode. Children come before their parents, and a subtree is a run. */
    final CompressedLists pivots;

    final int[] parents;

    /** The rows of each front beside its pivots. */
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
        CompressedLists columns = CompressedLists.byKey(Permutations.pick(numbers, tops), count);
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
        this.cost = count(graph);
    }

    /** The supernodes of minimum degree, or of nested dissection where that is worth a try and proves cheaper. */
    public static Supernodes of(Graph graph) {
        Supernodes local = new Supernodes(graph, MinimumDegree.order(graph), "minimum degree");
        if (local.cost.factor() < WORTH_DISSECTING * graph.neighbours.length) {
            return local;
        }
        Supernodes dissected = new Supernodes(graph, NestedDissection.order(graph), "nested dissection");
        return dissected.work() < local.work() ? dissected : local;
    }

    private double work() {
        return cost.factor() + SOLVES_PER_FACTORIZATION * cost.solve();
    }

    private Cost count(Graph graph) {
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
        // Threads that share a factorization each have a front and a stack. They work on smaller subtrees, so all of
        // them together need about what the top of the tree needs.
        double workSpace = 2 * (Double.BYTES * largestFront + Cost.ofArray(deepestStack));
        double indices = 8 * rows + 48.0 * graph.size() + 12.0 * graph.neighbours.length + 150.0 * parents.length;
        return new Cost(
                Cost.KERNEL_OPERATION * operations + 4 * entries + 1.5 * moved + FACTOR_OVERHEAD * parents.length,
                Cost.STREAMED_ENTRY * entries + 3 * rows + SOLVE_OVERHEAD * parents.length,
                2 * Cost.ofArray((entries + graph.size()) / 2) + workSpace + indices);
    }

    public Cost cost() {
        return cost;
    }

    /** The floating-point operations of a factorization. */
    public double operations() {
        return operations;
    }

    /** The entries of L and U, with the zeros that merging has let in. */
    public long entries() {
        return (long) entries;
    }

    public String orderingName() {
        return orderingName;
    }

    /**
     * Merges children into their parents: first where that adds no zeros to the factors, then where the zeros cost less
     * than a front of the child's own would (Ashcraft and Grimes, ACM TOMS 15, 1989). A supernode goes by its top
     * column.
     */
    private static final class Merger {
        private final EliminationTree tree;
        private final int[] links;
        private final int[] widths;
        private final double[] zeros;

        Merger(EliminationTree tree) {
            this.tree = tree;
            this.links = Permutations.identity(tree.size());
            this.widths = new int[tree.size()];
            this.zeros = new double[tree.size()];
            Arrays.fill(widths, 1);
        }

        /** The top column of each column's supernode. */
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
