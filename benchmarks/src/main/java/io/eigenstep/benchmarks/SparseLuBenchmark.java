package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.sparse.AssemblyTree;
import io.eigenstep.internal.linalg.sparse.SparseLu;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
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
 * Compares eigenstep's sparse LU factorization and solve with KLU's, on one thread. The matrix is the iteration matrix
 * I − γJ of {@code brusselator-2d} at its initial state, with γ = {@link #GAMMA}.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 2, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class SparseLuBenchmark {
    /** The factor γ in the iteration matrix I − γJ, as in a typical step of this problem. */
    private static final double GAMMA = 0.02;

    @Param({"8192", "32768"})
    int order;

    private SparseMatrix matrix;
    private KnownLinearSystem system;
    private SparseLu lu;

    /**
     * The JMH state that holds KLU's factorization. It is separate so that KLU is loaded only for the benchmarks that
     * use it.
     */
    @State(Scope.Thread)
    public static class Peer {
        private Klu klu;

        @Setup
        public void prepare(SparseLuBenchmark benchmark) {
            klu = new Klu(benchmark.matrix);
            benchmark.system.check(klu.refactor(), klu::solve);
        }
    }

    @Setup
    public void prepare() {
        matrix = Mesh.matrix(order, 1, GAMMA);
        system = new KnownLinearSystem(matrix);
        lu = new SparseLu(analyse(), 0, Workers.SERIAL);
        system.check(lu.factor(matrix), lu::solve);
    }

    /** Computes the fill-reducing ordering (trying minimum degree and nested dissection) and the symbolic analysis. */
    @Benchmark
    public AssemblyTree analyse() {
        Graph graph = Graph.of(matrix.layout);
        return new AssemblyTree(matrix.layout, graph, Supernodes.of(graph, Workers.SERIAL), Workers.SERIAL);
    }

    @Benchmark
    public boolean factor() {
        return lu.factor(matrix);
    }

    /**
     * Factors the matrix without the Vector API. The dummy JVM flag has no effect except to override the class's
     * {@code --add-modules} flag.
     */
    @Benchmark
    @Fork(value = 2, jvmArgsAppend = "-Dno.vectors")
    public boolean factorWithPlainKernel() {
        return lu.factor(matrix);
    }

    @Benchmark
    public double[] solve() {
        return system.solveWith(lu::solve);
    }

    @Benchmark
    public boolean kluRefactor(Peer peer) {
        return peer.klu.refactor();
    }

    @Benchmark
    public double[] kluSolve(Peer peer) {
        return system.solveWith(peer.klu::solve);
    }
}
