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

/** One thread works on I − γJ of {@code brusselator-2d} at its initial state, beside KLU. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 2, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class SparseLuBenchmark {
    /** That of a typical step. */
    private static final double GAMMA = 0.02;

    @Param({"8192", "32768"})
    int order;

    private SparseMatrix matrix;
    private KnownLinearSystem system;
    private SparseLu lu;

    /** KLU with its factors, made only for the benchmarks that ask for it. */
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

    /** Both orderings and the symbolic analysis. */
    @Benchmark
    public AssemblyTree analyse() {
        Graph graph = Graph.of(matrix.layout);
        return new AssemblyTree(matrix.layout, graph, Supernodes.of(graph));
    }

    @Benchmark
    public boolean factor() {
        return lu.factor(matrix);
    }

    /** The flag does nothing but replace that of the class, so this JVM lacks the Vector API. */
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
