package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.linalg.sliced.SlicedLayout;
import io.eigenstep.internal.linalg.sliced.SlicedMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Compares the sliced sparse matrix-vector products of multigrid with the product by compressed columns, on one thread.
 * The matrix is that of {@code brusselator-2d} with 32,768 unknowns.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class SparseProductBenchmark {
    private static final int ORDER = 32_768;

    /**
     * Whether the unknowns are numbered as on the grid, which gives diagonal runs. Otherwise they are shuffled and then
     * renumbered by breadth-first search, as for an unstructured mesh, which gives padded rows.
     */
    @Param({"true", "false"})
    boolean structured;

    private final double[][] doubles = new double[2][SlicedLayout.paddedLength(ORDER)];
    private final float[][] singles = new float[4][SlicedLayout.paddedLength(ORDER)];
    private SparseMatrix columns;
    private SlicedMatrix sliced;
    private RowSweep pair;

    @Setup
    public void prepare() {
        columns = Mesh.matrix(ORDER, 1, 0.02);
        if (!structured) {
            columns = renumbered(columns, shuffled());
            columns = renumbered(
                    columns, LevelStructure.ofWhole(Graph.of(columns.layout)).ordering());
        }
        RowMatrix transposed = new RowMatrix(columns.layout.columns(), ORDER);
        Vectors.copy(columns.values, transposed.values);
        RowMatrix rows = transposed.transposed();
        if (SlicedLayout.hasDiagonalStructure(rows) != structured) {
            throw new IllegalStateException("the matrix does not get the intended layout");
        }
        sliced = new SlicedMatrix(rows, true);
        Arrays.fill(doubles[0], 1);
        Arrays.fill(singles[0], 1);
        Arrays.fill(singles[2], 1);
        pair = new RowSweep(rows, Workers.SERIAL, (tile, from, to) -> {
            sliced.multiply(singles[0], singles[1], from, to);
            sliced.multiply(singles[2], singles[3], from, to);
        });
    }

    private static int[] shuffled() {
        Random random = new Random(1);
        int[] ordering = new int[ORDER];
        for (int k = 0; k < ORDER; k++) {
            int other = random.nextInt(k + 1);
            ordering[k] = ordering[other];
            ordering[other] = k;
        }
        return ordering;
    }

    private static SparseMatrix renumbered(SparseMatrix matrix, int[] ordering) {
        int[] ranks = Permutations.inverse(ordering);
        GrowingMatrix result = new GrowingMatrix(SparseLayout.diagonal(ORDER));
        result.assign(sink -> matrix.listNonzeros((i, j, value) -> sink.add(ranks[i], ranks[j], value)));
        return result.matrix();
    }

    /** Multiplies by compressed columns in double precision, as GMRES does. */
    @Benchmark
    public double[] byColumns() {
        columns.multiply(doubles[0], doubles[1]);
        return doubles[1];
    }

    @Benchmark
    public double[] slicedDoubles() {
        sliced.multiply(doubles[0], doubles[1], 0, ORDER);
        return doubles[1];
    }

    @Benchmark
    public float[] slicedSingles() {
        sliced.multiply(singles[0], singles[1], 0, ORDER);
        return singles[1];
    }

    /** Multiplies two vectors tile by tile, as for the two blocks of {@code mrk}. */
    @Benchmark
    public float[][] slicedPair() {
        pair.run();
        return singles;
    }

    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-Dno.vectors")
    public float[] slicedSinglesWithoutVectorApi() {
        return slicedSingles();
    }
}
