package io.eigenstep.benchmarks;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Tableau;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.linsolve.MemoryBudget;
import io.eigenstep.internal.linsolve.SymbolicCache;
import io.eigenstep.internal.linsolve.SystemShape;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.work.Workers;
import io.eigenstep.parallel.ForkJoinBackend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Times the linear algebra of a method at order 5. The Newton system of the method's stages decouples into independent
 * n × n systems, called blocks. One factorization and one solve of all blocks are timed.
 *
 * <p>This tests the claim of Li (2000) that a stage matrix with real eigenvalues makes a step as cheap as a BDF step,
 * given one core per block.
 */
final class RoundBenchmark {
    private static final List<String> METHODS = List.of("bdf", "mrk", "li5", "radau5");
    private static final int DENSE_ORDER = 2000;
    private static final int SPARSE_ORDER = 32768;
    private static final double STEP = 0.05;
    private static final int PASSES = 4;

    /** Minimum time, in seconds, for which a factorization or solve is repeated in each pass. */
    private static final double SLICE_SECONDS = 0.05;

    private final Workers workers;
    private final BlockSystem blocks;
    private final double[] gammas;
    private final double[] given;
    private final double[][] rightHandSides;

    /** A Jacobian operator for a fixed, explicitly stored matrix. */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
    private record FixedJacobian(SquareMatrix matrix, double[] weights) implements JacobianOperator {
        @Override
        public boolean isComplete() {
            return true;
        }

        @Override
        public void multiply(int block, double[] v, double[] product) {
            matrix.multiply(v, product);
        }

        @Override
        public boolean isThreadSafe() {
            return true;
        }
    }

    /** Returns the table of milliseconds. */
    static String table(Settings settings) {
        Table table = new Table(
                "blocks", "threads", "`bdf`: 1 real", "`mrk`: 2 real", "`li5`: 3 real", "`radau5`: 1 real, 1 complex");
        addRows(table, LinearSolver.DENSE, settings.quick() ? 200 : DENSE_ORDER, settings);
        addRows(table, LinearSolver.SPARSE, settings.quick() ? 2048 : SPARSE_ORDER, settings);
        return table.toString();
    }

    private static void addRows(Table table, LinearSolver kind, int order, Settings settings) {
        List<RoundBenchmark> systems = Stream.of(1, 2)
                .flatMap(threads -> METHODS.stream().map(method -> new RoundBenchmark(kind, order, method, threads)))
                .toList();
        List<Runnable> tasks = new ArrayList<>();
        systems.forEach(system -> tasks.add(system::factor));
        systems.forEach(system -> tasks.add(system::solve));
        double[] seconds = Stopwatch.fastest(tasks, settings.repetitions(PASSES), settings.seconds(SLICE_SECONDS));
        systems.forEach(system -> system.workers.close());
        for (int row = 0; row < 4; row++) {
            Stream<String> times = Arrays.stream(seconds, row * METHODS.size(), (row + 1) * METHODS.size())
                    .mapToObj(value -> Table.time(1e3 * value));
            table.row(
                    kind.name().toLowerCase(Locale.ROOT) + (row < 2 ? ", factor" : ", solve"),
                    Stream.concat(Stream.of(String.valueOf(1 + row % 2)), times));
        }
    }

    private RoundBenchmark(LinearSolver kind, int order, String method, int threads) {
        Tableau formula = Method.named(method).tableaux().stream()
                .filter(each -> each.order() == 5)
                .findFirst()
                .orElseThrow();
        List<Tableau.Eigenvalue> upper = formula.eigenvalues().stream()
                .filter(value -> value.imaginary() >= 0)
                .sorted((a, b) -> Double.compare(a.imaginary(), b.imaginary()))
                .toList();
        Tableau.Eigenvalue last = upper.get(upper.size() - 1);
        gammas = upper.stream()
                .mapToDouble(value -> STEP * Math.hypot(value.real(), value.imaginary()))
                .toArray();
        SystemShape shape =
                new SystemShape(order, formula.nodes().length, Math.atan2(last.imaginary(), last.real()), 1, 0);
        given = new Random(2).doubles(order).toArray();
        rightHandSides = new double[shape.stages()][order];
        workers = Internals.open(ForkJoinBackend.withThreads(threads));
        MemoryBudget budget =
                new MemoryBudget(shape, (double) Runtime.getRuntime().maxMemory());
        blocks = new BlockSystem(
                kind, new FixedJacobian(jacobian(kind, order), given), budget, SymbolicCache.NONE, workers, null);
        blocks.plan();
    }

    private static SquareMatrix jacobian(LinearSolver kind, int order) {
        if (kind == LinearSolver.SPARSE) {
            return Mesh.matrix(order, 0, -1);
        }
        Random random = new Random(1);
        DenseMatrix dense = new DenseMatrix(order);
        dense.assignByRows(
                rows -> Arrays.stream(rows).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian())), 1);
        return dense;
    }

    /**
     * Assembles and factors each of the independent n × n systems into which the Newton system of the stages decouples.
     */
    private void factor() {
        if (!blocks.factor(gammas)) {
            throw new IllegalStateException("a block is singular");
        }
    }

    /**
     * Solves each of the independent n × n systems into which the Newton system of the stages decouples, as one Newton
     * iteration does.
     */
    private void solve() {
        for (double[] side : rightHandSides) {
            System.arraycopy(given, 0, side, 0, given.length);
        }
        if (!blocks.solve(rightHandSides, gammas, 0)) {
            throw new IllegalStateException("a solve failed");
        }
    }
}
