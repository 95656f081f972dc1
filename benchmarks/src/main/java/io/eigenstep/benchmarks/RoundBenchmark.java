package io.eigenstep.benchmarks;

import io.eigenstep.Backend;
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
import java.util.Arrays;
import java.util.List;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Times the linear algebra of a method at order 5. The Newton system of the method's stages decouples into independent
 * n × n systems, called blocks. One factorization and one solve of all blocks are timed.
 *
 * <p>This tests the claim of Li (2000) that a stage matrix with real eigenvalues makes a step as cheap as a BDF step,
 * given one core per block.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class RoundBenchmark {
    private static final int DENSE_ORDER = 2000;
    private static final int SPARSE_ORDER = 32768;
    private static final double STEP = 0.05;

    @Param({"DENSE", "SPARSE"})
    LinearSolver kind = LinearSolver.DENSE;

    @Param({"bdf", "mrk", "li5", "radau5"})
    String method = "";

    @Param({"1", "2"})
    int threads;

    private Workers workers;
    private BlockSystem blocks;
    private double[] gammas;
    private double[] given;
    private double[][] rightHandSides;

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

    @Setup
    public void prepare() throws ReflectiveOperationException {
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
        int order = kind == LinearSolver.DENSE ? DENSE_ORDER : SPARSE_ORDER;
        SystemShape shape =
                new SystemShape(order, formula.nodes().length, Math.atan2(last.imaginary(), last.real()), 1, 0);
        given = new Random(2).doubles(order).toArray();
        rightHandSides = new double[shape.stages()][order];
        // Backend.open is not public, because normally only a run opens a backend, so it is called by reflection.
        java.lang.reflect.Method open = Backend.class.getDeclaredMethod("open");
        open.setAccessible(true);
        workers = (Workers) open.invoke(ForkJoinBackend.withThreads(threads));
        MemoryBudget budget =
                new MemoryBudget(shape, (double) Runtime.getRuntime().maxMemory());
        blocks = new BlockSystem(
                kind, new FixedJacobian(jacobian(order), given), budget, SymbolicCache.NONE, workers, null);
        blocks.plan();
        if (!factor()) {
            throw new IllegalStateException("a block is singular");
        }
    }

    private SquareMatrix jacobian(int order) {
        if (kind == LinearSolver.SPARSE) {
            return Mesh.matrix(order, 0, -1);
        }
        Random random = new Random(1);
        DenseMatrix dense = new DenseMatrix(order);
        dense.assignByRows(
                rows -> Arrays.stream(rows).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian())), 1);
        return dense;
    }

    @TearDown
    public void release() {
        workers.close();
    }

    /**
     * Assembles and factors each of the independent n × n systems into which the Newton system of the stages decouples.
     */
    @Benchmark
    public boolean factor() {
        return blocks.factor(gammas);
    }

    /**
     * Solves each of the independent n × n systems into which the Newton system of the stages decouples, as one Newton
     * iteration does.
     */
    @Benchmark
    public boolean solve() {
        for (double[] side : rightHandSides) {
            System.arraycopy(given, 0, side, 0, given.length);
        }
        return blocks.solve(rightHandSides, gammas, 0);
    }
}
