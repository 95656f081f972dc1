package io.eigenstep.internal.linalg.graph;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.Samples;
import io.eigenstep.internal.linalg.Samples.Shape;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.sparse.Band;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/**
 * Tests the graph algorithms for sparse matrices: elimination tree counts against explicit elimination, the fill-in of
 * the orderings against METIS, bandwidth reduction, and column colouring.
 */
class OrderingTest {
    private static long entriesBelowDiagonal(Graph graph, int[] ordering) {
        EliminationTree tree = new EliminationTree(graph, ordering);
        return IntStream.range(0, tree.size()).mapToLong(tree::entriesBelow).sum();
    }

    @Property(tries = 150, seed = "1")
    void theCountsAreThoseOfEliminatingVertexByVertex(
            @ForAll Shape shape, @ForAll @IntRange(min = 1, max = 500) int order, @ForAll long seed) {
        Graph graph = Graph.of(Samples.layout(shape, order, new Random(seed)));
        for (int[] ordering : List.of(
                MinimumDegree.order(graph, () -> {}),
                NestedDissection.order(graph, () -> {}),
                LevelStructure.ofWhole(graph).ordering())) {
            assertThat(Arrays.stream(ordering).sorted().toArray()).isEqualTo(Permutations.identity(graph.size()));
            EliminationTree tree = new EliminationTree(graph, ordering);
            int[] counted = new int[graph.size()];
            IntStream.range(0, counted.length).forEach(j -> counted[tree.vertex(j)] = tree.entriesBelow(j));
            assertThat(counted).isEqualTo(degreesAtElimination(graph, ordering));
        }
    }

    private static int[] degreesAtElimination(Graph graph, int[] ordering) {
        BitSet[] joined = new BitSet[graph.size()];
        for (int v = 0; v < joined.length; v++) {
            joined[v] = new BitSet();
            Arrays.stream(graph.neighbours, graph.starts[v], graph.starts[v + 1])
                    .forEach(joined[v]::set);
        }
        int[] degrees = new int[joined.length];
        for (int v : ordering) {
            degrees[v] = joined[v].cardinality();
            for (int w : joined[v].stream().toArray()) {
                joined[w].or(joined[v]);
                joined[w].clear(w);
                joined[w].clear(v);
            }
        }
        return degrees;
    }

    @Property(tries = 30, seed = "2")
    void minimumDegreeMakesNoFillInATree(@ForAll @IntRange(min = 2, max = 2000) int order, @ForAll long seed) {
        Random random = new Random(seed);
        int[] children = IntStream.range(1, order).toArray();
        Graph tree = Graph.of(SparseLayout.of(
                order, children, Arrays.stream(children).map(random::nextInt).toArray()));
        assertThat(entriesBelowDiagonal(tree, MinimumDegree.order(tree, () -> {})))
                .isEqualTo(order - 1);
    }

    /**
     * Compares the fill-in on a 200² and a 30³ grid with METIS 5.1 (METIS_NodeND, default options), whose factors have
     * 925,000 and 4,100,000 entries below the diagonal.
     */
    @Example
    void nestedDissectionMatchesMetisOnMeshes() {
        Graph square = Graph.of(Samples.grid(200, 2));
        assertThat(entriesBelowDiagonal(square, NestedDissection.order(square, () -> {})))
                .isLessThan(925_000);
        assertThat(entriesBelowDiagonal(square, MinimumDegree.order(square, () -> {})))
                .isLessThan(1_200_000);
        Graph cube = Graph.of(Samples.grid(30, 3));
        assertThat(entriesBelowDiagonal(cube, NestedDissection.order(cube, () -> {})))
                .isLessThan(4_100_000);
    }

    @Example
    void aRingGetsANarrowBand() {
        int[] vertices = Permutations.identity(1000);
        SparseLayout ring = SparseLayout.of(
                1000, vertices, Arrays.stream(vertices).map(v -> (v + 1) % 1000).toArray());
        assertThat(Band.of(ring).width()).isGreaterThan(1000);
        assertThat(Band.of(ring, LevelStructure.ofWhole(Graph.of(ring)).ordering())
                        .width())
                .isLessThanOrEqualTo(5);
    }

    @Property(tries = 100, seed = "3")
    void columnsOfOneColourShareNoRow(
            @ForAll Shape shape, @ForAll @IntRange(min = 1, max = 300) int order, @ForAll long seed) {
        SparseLayout layout = Samples.layout(shape, order, new Random(seed));
        CompressedLists colours = Colouring.of(layout.columns(), layout.order, () -> {});
        assertThat(Arrays.stream(colours.items).sorted().toArray()).isEqualTo(Permutations.identity(layout.order));
        for (int colour = 0; colour < colours.count(); colour++) {
            assertThat(Arrays.stream(colours.get(colour))
                            .flatMap(j -> Arrays.stream(layout.columns().get(j)))
                            .toArray())
                    .doesNotHaveDuplicates();
        }
        if (shape == Shape.GRID) {
            assertThat(colours.count()).isLessThanOrEqualTo(7);
        }
    }
}
