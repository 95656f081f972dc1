package io.eigenstep.internal.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.work.Reversed;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Tests the accuracy and the work of the sparse LU on matrices that need delayed pivots or a weighted matching. */
class ZeroDiagonalTest {
    enum Model {
        STOKES_2D(gamma -> DaeMatrices.stokes(14, 2, gamma)),
        STOKES_3D(gamma -> DaeMatrices.stokes(4, 3, gamma)),
        CHAIN(gamma -> DaeMatrices.chain(100, gamma)),
        CIRCUIT(gamma -> DaeMatrices.circuit(20, gamma));

        final DoubleFunction<SparseMatrix> matrix;

        Model(DoubleFunction<SparseMatrix> matrix) {
            this.matrix = matrix;
        }
    }

    private static AssemblyTree treeOf(SparseLayout layout) {
        Graph graph = Graph.of(layout);
        return new AssemblyTree(layout, graph, Supernodes.of(graph, Workers.SERIAL), Workers.SERIAL);
    }

    private static SparseLu matched(SparseMatrix a) {
        RowPermutation permutation = RowPermutation.byMatching(a, Workers.SERIAL);
        return new SparseLu(treeOf(permutation.layout), permutation, 1e9, Workers.SERIAL);
    }

    /** Solves a system with a known solution, checks the result and that the fallback was not used, and returns it. */
    private static double[] assertSolves(SparseLu lu, SparseMatrix a) {
        double[] expected = new Random(1).doubles(a.layout.order, 1, 2).toArray();
        double[] x = new double[expected.length];
        a.multiply(expected, x);
        assertThat(lu.factor(a)).isTrue();
        assertThat(lu.usesFallback()).isFalse();
        lu.solve(x);
        assertThat(x).containsExactly(expected, within(1e-5));
        return x;
    }

    @Property
    void delayedPivotsAddLittleWorkAndAreReused(@ForAll Model model) {
        AssemblyTree initial = treeOf(model.matrix.apply(1).layout);
        SparseLu lu = new SparseLu(initial, 1e9, Workers.SERIAL);
        for (double gamma : new double[] {1e-3, 1e-2, 1}) {
            assertSolves(lu, model.matrix.apply(gamma));
        }
        AssemblyTree adapted = lu.tree();
        assertThat(adapted.cost.factor()).isLessThan(1.5 * initial.cost.factor());
        assertSolves(lu, model.matrix.apply(0.9));
        assertThat(lu.tree()).isSameAs(adapted);
    }

    @Property
    void shuffledEquationsCostAtMostFourTimesAsMuch(@ForAll Model model) {
        SparseLayout ordered = model.matrix.apply(1).layout;
        int[] positions = DaeMatrices.shuffled(ordered.order, new Random(3));
        SparseLu lu = matched(DaeMatrices.withRowsAt(positions, model.matrix.apply(1e-30)));
        assertSolves(lu, DaeMatrices.withRowsAt(positions, model.matrix.apply(0.01)));
        assertThat(lu.tree().cost.factor()).isLessThan(4 * treeOf(ordered).cost.factor());
    }

    @Example
    void aNewEntryOutsideTheMatchedPatternCausesANewMatching() {
        int[] next = IntStream.range(0, 500).map(i -> (i + 1) % 500).toArray();
        SparseMatrix a = new SparseMatrix(SparseLayout.of(500, next, Permutations.identity(500)));
        IntStream.range(0, 500).forEach(j -> a.values[a.layout.slot(next[j], j)] = 1 + j);
        SparseLu lu = matched(a);
        assertSolves(lu, a);

        // The matched pattern omits the zeros of the original diagonal, so a new entry there needs a new pattern.
        a.values[a.layout.slot(7, 7)] = 5;
        assertSolves(lu, a);
        assertThat(lu.tree().operations).isLessThan(500);
    }

    @Example
    void delayedPivotsDoNotDependOnTheNumberOfThreads() {
        SparseMatrix a = DaeMatrices.stokes(24, 2, 0.01);
        AssemblyTree tree = treeOf(a.layout);
        assertThat(assertSolves(new SparseLu(tree, 1e9, new Reversed(4)), a))
                .containsExactly(assertSolves(new SparseLu(tree, 1e9, Workers.SERIAL), a));
    }

    @Property(tries = 200, seed = "7")
    void theMatchingFindsTheProductOfAnExhaustiveSearch(
            @ForAll @IntRange(min = 1, max = 7) int order, @ForAll long seed) {
        Random random = new Random(seed);
        int[] rows = random.ints(3L * order, 0, order).toArray();
        SparseMatrix a = new SparseMatrix(
                SparseLayout.of(order, rows, random.ints(rows.length, 0, order).toArray()));
        Arrays.setAll(a.values, slot -> Math.scalb((double) random.nextInt(-1, 2), random.nextInt(-9, 10)));
        int[] columns = WeightedMatching.columnOfEachRow(a, Workers.SERIAL);
        assertThat(columns).containsExactlyInAnyOrder(Permutations.identity(order));
        assertThat(IntStream.range(0, order)
                        .mapToDouble(i -> magnitude(a, i, columns[i]))
                        .reduce(1, (p, q) -> p * q))
                .isEqualTo(largestProduct(a, 0, 0));
    }

    /** Returns the largest product of magnitudes from the rows from {@code row} on, in distinct unused columns. */
    private static double largestProduct(SparseMatrix a, int row, int usedColumns) {
        double largest = row == a.layout.order ? 1 : 0;
        for (int j = 0; j < a.layout.order; j++) {
            if ((usedColumns & 1 << j) == 0 && magnitude(a, row, j) > 0) {
                largest = Math.max(largest, magnitude(a, row, j) * largestProduct(a, row + 1, usedColumns | 1 << j));
            }
        }
        return largest;
    }

    private static double magnitude(SparseMatrix a, int row, int column) {
        int slot = a.layout.slot(row, column);
        return slot < 0 ? 0 : Math.abs(a.values[slot]);
    }
}
