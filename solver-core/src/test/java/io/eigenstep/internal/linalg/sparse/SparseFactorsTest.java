package io.eigenstep.internal.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.Samples;
import io.eigenstep.internal.linalg.Samples.Shape;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.linalg.graph.NestedDissection;
import io.eigenstep.internal.work.Reversed;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Tests every band and sparse direct solver against EJML's dense solution, including pivoting, bad scaling, singular
 * matrices and parallel factorization.
 */
class SparseFactorsTest {
    enum Kind {
        BAND,
        RENUMBERED_BAND,
        SPARSE,
        DISSECTED,
        PIVOTING;

        SparseFactors on(SparseLayout layout) {
            Graph graph = Graph.of(layout);
            return switch (this) {
                case BAND -> new BandLu(Band.of(layout), Workers.SERIAL);
                case RENUMBERED_BAND ->
                    new BandLu(Band.of(layout, LevelStructure.ofWhole(graph).ordering()), Workers.SERIAL);
                case SPARSE -> sparse(layout, 1e9, Workers.SERIAL);
                case DISSECTED ->
                    new SparseLu(
                            new AssemblyTree(
                                    layout,
                                    graph,
                                    new Supernodes(graph, NestedDissection.order(graph, () -> {}), ""),
                                    Workers.SERIAL),
                            1e9,
                            Workers.SERIAL);
                case PIVOTING -> new PivotingLu(Permutations.identity(layout.order), Long.MAX_VALUE, Workers.SERIAL);
            };
        }
    }

    private static SparseLu sparse(SparseLayout layout, double spareBytes, Workers workers) {
        Graph graph = Graph.of(layout);
        return new SparseLu(
                new AssemblyTree(layout, graph, Supernodes.of(graph, workers), workers), spareBytes, workers);
    }

    private static double[] solve(SparseFactors factors, SparseMatrix a, double[] b) {
        double[] before = a.values.clone();
        assertThat(factors.factor(a)).isTrue();
        assertThat(Arrays.equals(a.values, before)).isTrue();
        double[] x = b.clone();
        factors.solve(x);
        return x;
    }

    /**
     * Returns the solution of Ax = b computed by EJML. Discards the current jqwik sample if A is too ill-conditioned
     * for a comparison.
     */
    private static double[] byEjml(SparseMatrix a, double[] b) {
        DMatrixRMaj inverse = Samples.toEjml(a);
        Assume.that(CommonOps_DDRM.invert(inverse) && NormOps_DDRM.normF(inverse) < 1e5);
        return CommonOps_DDRM.mult(inverse, new DMatrixRMaj(b), null).data;
    }

    private static void assertClose(double[] actual, double[] expected) {
        double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertThat(actual).containsExactly(expected, within(1e-8 * size));
    }

    private static void assertAgreesWithEjml(SparseFactors factors, SparseMatrix a, Random random) {
        double[] b = random.doubles(a.layout.order, -1, 1).toArray();
        double[] expected = byEjml(a, b);
        assertClose(solve(factors, a, b), expected);
    }

    @Property(tries = 400, seed = "1")
    void agreesWithEjmlOnSeveralMatricesOfOneLayout(
            @ForAll Kind kind,
            @ForAll Shape shape,
            @ForAll @IntRange(min = 1, max = 220) int order,
            @ForAll long seed) {
        Random random = new Random(seed);
        SparseLayout layout = Samples.layout(shape, order, random);
        SparseFactors factors = kind.on(layout);
        assertAgreesWithEjml(factors, Samples.dominant(layout, 0.1, random), random);
        assertAgreesWithEjml(factors, Samples.random(layout, random), random);
        assertAgreesWithEjml(factors, Samples.dominant(layout, 0.1, random), random);
    }

    /**
     * Returns a random matrix that requires off-diagonal pivots. The large entry of each column lies {@code distance}
     * rows below the diagonal, wrapping around from the last row to the first. The diagonal holds the zero or tiny
     * value {@code diagonal}.
     */
    private static SparseMatrix offDiagonal(SparseLayout given, int distance, double diagonal, Random random) {
        int[] columns = Permutations.identity(given.order);
        int[] rows =
                Arrays.stream(columns).map(j -> (j + distance) % given.order).toArray();
        SparseMatrix a = Samples.random(given.with(rows, columns), random);
        for (int j : columns) {
            a.values[a.layout.slot(j, j)] = diagonal;
            a.values[a.layout.slot(rows[j], j)] = 3;
        }
        return a;
    }

    @Property(tries = 300, seed = "2")
    void pivotsPastZeroAndTinyDiagonals(
            @ForAll Kind kind,
            @ForAll Shape shape,
            @ForAll @IntRange(min = 4, max = 200) int order,
            @ForAll long seed) {
        Random random = new Random(seed);
        SparseLayout layout = Samples.layout(shape, order, random);
        double diagonal = random.nextBoolean() ? 0 : Math.pow(10, -random.nextInt(3, 20));
        SparseMatrix a = offDiagonal(layout, random.nextInt(1, layout.order), diagonal, random);
        assertAgreesWithEjml(kind.on(a.layout), a, random);
    }

    @Property(tries = 300, seed = "3")
    void copesWithBadScaling(
            @ForAll Kind kind,
            @ForAll Shape shape,
            @ForAll @IntRange(min = 1, max = 200) int order,
            @ForAll long seed) {
        Random random = new Random(seed);
        SparseLayout layout = Samples.layout(shape, order, random);
        SparseMatrix a = Samples.dominant(layout, 1, random);
        double[] b = random.doubles(layout.order, -1, 1).toArray();
        double[] expected = byEjml(a, b);
        // Partial pivoting is invariant under column scaling but loses digits under row scaling, so the row scales vary
        // much less.
        double[] rowScales =
                random.doubles(layout.order, -2, 2).map(e -> Math.pow(10, e)).toArray();
        double[] units =
                random.doubles(layout.order, -20, 20).map(e -> Math.pow(10, e)).toArray();
        for (int j = 0; j < layout.order; j++) {
            b[j] *= rowScales[j];
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                a.values[slot] *= rowScales[layout.rows[slot]] * units[j];
            }
        }
        double[] x = solve(kind.on(layout), a, b);
        Arrays.setAll(x, j -> x[j] * units[j]);
        assertClose(x, expected);
    }

    @Property(tries = 300, seed = "4")
    void reportsASingularMatrixAndRecovers(
            @ForAll Kind kind,
            @ForAll Shape shape,
            @ForAll @IntRange(min = 1, max = 150) int order,
            @ForAll long seed) {
        Random random = new Random(seed);
        SparseLayout layout = Samples.layout(shape, order, random);
        SparseMatrix broken = Samples.dominant(layout, 1, random);
        int line = random.nextInt(layout.order);
        switch (random.nextInt(3)) {
            case 0 -> broken.clearRow(line);
            case 1 -> Arrays.fill(broken.values, layout.starts[line], layout.starts[line + 1], 0);
            default -> Arrays.fill(broken.values, layout.starts[line], layout.starts[line + 1], Double.NaN);
        }
        SparseFactors factors = kind.on(layout);
        assertThat(factors.factor(broken)).isFalse();
        assertAgreesWithEjml(factors, Samples.dominant(layout, 1, random), random);
    }

    @Example
    void theTreeIsAdaptedBecauseOfGrowthButNotOfScaling() {
        Random random = new Random(5);
        SparseMatrix growing = offDiagonal(Samples.grid(20, 2), 150, 1e-9, random);
        SparseLu lu = sparse(growing.layout, 1e9, Workers.SERIAL);
        AssemblyTree initial = lu.tree();
        assertAgreesWithEjml(lu, growing, random);
        assertThat(lu.tree()).isNotSameAs(initial);
        assertThat(lu.usesFallback()).isFalse();
        assertThat(sparse(growing.layout, 1000, Workers.SERIAL).factor(growing))
                .as("with no memory for it")
                .isFalse();

        // The pattern is a star graph: unknown 0 is coupled to all the others, and is eliminated last. Its row is
        // scaled by 1e12.
        SparseMatrix scaled =
                Samples.dominant(SparseLayout.of(400, new int[400], Permutations.identity(400)), 1, random);
        Arrays.setAll(scaled.values, slot -> scaled.values[slot] * (scaled.layout.rows[slot] == 0 ? 1e12 : 1));
        lu = sparse(scaled.layout, 1e9, Workers.SERIAL);
        initial = lu.tree();
        assertThat(lu.factor(scaled)).isTrue();
        assertThat(lu.tree()).isSameAs(initial);
        assertThat(lu.usesFallback()).isFalse();
    }

    @Property(tries = 6, seed = "6")
    void parallelFactorizationMatchesSerialBitForBit(@ForAll @IntRange(min = 2, max = 12) int threads) {
        Random random = new Random(threads);
        SparseMatrix a = Samples.dominant(threads % 2 == 0 ? Samples.grid(18, 3) : Samples.grid(90, 2), 0.1, random);
        double[] x = random.doubles(a.layout.order).toArray();
        double[] b = new double[x.length];
        a.multiply(x, b);
        Reversed workers = new Reversed(threads);
        double[] parallel = solve(sparse(a.layout, 0, workers), a, b);
        assertClose(parallel, x);
        assertThat(parallel).containsExactly(solve(sparse(a.layout, 0, Workers.SERIAL), a, b));
        assertThat(workers.parallelBatches()).isGreaterThanOrEqualTo(3);
    }
}
