package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.dense.ComplexLu;
import io.eigenstep.internal.linalg.dense.DenseLu;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.sparse.AssemblyTree;
import io.eigenstep.internal.linalg.sparse.SparseLu;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** Compares eigenstep's dense LU with OpenBLAS, and its sparse LU with KLU, all on one thread. */
final class LuBenchmark {
    /** The factor γ in the sparse iteration matrix I − γJ, as in a typical step of {@code brusselator-2d}. */
    private static final double GAMMA = 0.02;

    private static final int PASSES = 6;

    /** Minimum time, in seconds, for which an operation is repeated in each pass. */
    private static final double SLICE_SECONDS = 0.15;

    private LuBenchmark() {}

    /** Returns the milliseconds to factor random matrices. Each time includes one copy of the matrix. */
    static String dense(Settings settings) {
        OpenBlas library = new OpenBlas();
        Table table = new Table("matrix", "eigenstep", library.description(), "ratio");
        for (int order : settings.quick() ? new int[] {200} : new int[] {1000, 2000}) {
            double[] real = new Random(1).doubles((long) order * order, -1, 1).toArray();
            double[] complex = new Random(2).doubles(2L * order * order, -1, 1).toArray();
            DenseLu realLu = new DenseLu(order, Workers.SERIAL);
            ComplexLu complexLu = new ComplexLu(order, Workers.SERIAL);
            double[] seconds = time(
                    settings,
                    () -> factor(real, order, realLu::column, realLu::factor),
                    () -> require(library.factor(real, order) == 0),
                    () -> factor(complex, order, complexLu::column, complexLu::factor),
                    () -> require(library.factor(complex, order) == 0));
            addRow(table, "real, n = " + Table.count(order), seconds[0], seconds[1]);
            addRow(table, "complex, n = " + Table.count(order), seconds[2], seconds[3]);
        }
        return table.toString();
    }

    private static void factor(double[] byColumns, int order, IntFunction<double[]> column, BooleanSupplier factor) {
        int height = byColumns.length / order;
        for (int j = 0; j < order; j++) {
            System.arraycopy(byColumns, j * height, column.apply(j), 0, height);
        }
        require(factor.getAsBoolean());
    }

    /** Returns the milliseconds to analyse, factor and solve the iteration matrix of {@code brusselator-2d}. */
    static String sparse(Settings settings) {
        Table table = new Table("operation", "eigenstep", "KLU", "ratio");
        for (int order : settings.quick() ? new int[] {2048} : new int[] {8192, 32_768}) {
            SparseMatrix matrix = Mesh.matrix(order, 1, GAMMA);
            KnownLinearSystem system = new KnownLinearSystem(matrix);
            SparseLu lu = new SparseLu(analyse(matrix), 0, Workers.SERIAL);
            system.check(lu.factor(matrix), lu::solve);
            Klu klu = new Klu(matrix);
            system.check(klu.refactor(), klu::solve);
            double[] seconds = time(
                    settings,
                    () -> analyse(matrix),
                    () -> require(lu.factor(matrix)),
                    () -> require(klu.refactor()),
                    () -> system.solveWith(lu::solve),
                    () -> system.solveWith(klu::solve));
            String size = ", n = " + Table.count(order);
            table.row("order and analyse" + size, Table.time(1e3 * seconds[0]), "", "");
            addRow(table, "factor" + size, seconds[1], seconds[2]);
            addRow(table, "solve" + size, seconds[3], seconds[4]);
        }
        return table.toString();
    }

    /** Computes the fill-reducing ordering (trying minimum degree and nested dissection) and the symbolic analysis. */
    private static AssemblyTree analyse(SparseMatrix matrix) {
        Graph graph = Graph.of(matrix.layout);
        return new AssemblyTree(matrix.layout, graph, Supernodes.of(graph, Workers.SERIAL), Workers.SERIAL);
    }

    private static double[] time(Settings settings, Runnable... tasks) {
        return Stopwatch.fastest(List.of(tasks), settings.repetitions(PASSES), settings.seconds(SLICE_SECONDS));
    }

    private static void addRow(Table table, String label, double ours, double theirs) {
        table.row(label, Table.time(1e3 * ours), Table.time(1e3 * theirs), Table.ratio(ours / theirs));
    }

    private static void require(boolean factored) {
        if (!factored) {
            throw new IllegalStateException("a factorization failed");
        }
    }
}
