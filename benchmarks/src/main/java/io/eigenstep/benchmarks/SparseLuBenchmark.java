package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.sparse.AssemblyTree;
import io.eigenstep.internal.linalg.sparse.SparseLu;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
import io.eigenstep.problems.TestProblem;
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
    private Contest contest;
    private SparseLu lu;

    /** KLU with its factors, made only for the benchmarks that ask for it. */
    @State(Scope.Thread)
    public static class Peer {
        private Klu klu;

        @Setup
        public void prepare(SparseLuBenchmark benchmark) {
            klu = new Klu(benchmark.matrix);
            benchmark.contest.check(klu.refactor(), klu::solve);
        }
    }

    @Setup
    public void prepare() {
        GrowingMatrix growing = new GrowingMatrix(SparseLayout.diagonal(order));
        growing.assign(this::listEntries);
        matrix = growing.matrix();
        contest = new Contest(matrix);
        lu = new SparseLu(analyse(), 0, Workers.SERIAL);
        contest.check(lu.factor(matrix), lu::solve);
    }

    private void listEntries(GrowingMatrix.Sink sink) {
        int side = (int) Math.round(Math.sqrt(order / 2.0));
        double[] y = TestProblem.named("brusselator-2d", side).problem().initialState();
        double coupling = GAMMA * 0.1 * side * side;
        for (int u = 0; u < order; u += 2) {
            int v = u + 1;
            sink.add(u, u, 1 + 4 * coupling - GAMMA * (2 * y[u] * y[v] - 4.4));
            sink.add(u, v, -GAMMA * y[u] * y[u]);
            sink.add(v, u, -GAMMA * (3.4 - 2 * y[u] * y[v]));
            sink.add(v, v, 1 + 4 * coupling + GAMMA * y[u] * y[u]);
        }
        int line = 2 * side;
        for (int i = 0; i < order; i++) {
            for (int next : new int[] {i - i % line + (i + 2) % line, (i + line) % order}) {
                sink.add(i, next, -coupling);
                sink.add(next, i, -coupling);
            }
        }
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
        return contest.solveWith(lu::solve);
    }

    @Benchmark
    public boolean kluRefactor(Peer peer) {
        return peer.klu.refactor();
    }

    @Benchmark
    public double[] kluSolve(Peer peer) {
        return contest.solveWith(peer.klu::solve);
    }
}
