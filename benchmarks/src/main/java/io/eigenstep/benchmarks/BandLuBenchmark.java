package io.eigenstep.benchmarks;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.sparse.Band;
import io.eigenstep.internal.linalg.sparse.BandLu;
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
 * Compares eigenstep's banded LU factorization and solve with LAPACK's, on one thread, for a matrix of order 100,000
 * with no zeros inside its band. The time of a factorization includes copying the matrix.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
public class BandLuBenchmark {
    private static final int ORDER = 100_000;

    /** The half-bandwidth: the number of diagonals on each side of the main diagonal. */
    @Param({"1", "4", "16"})
    int reach;

    private SparseMatrix matrix;
    private KnownLinearSystem system;
    private BandLu lu;

    /** The JMH state for LAPACK's dgbtrf and dgbtrs: the matrix in LAPACK's band storage, and its LU factors. */
    @State(Scope.Thread)
    public static class Peer {
        private Function dgbtrf;
        private Function dgbtrs;
        private double[] packed;
        private Memory factors;
        private Memory pivots;
        private int[] reach;
        private int[] height;

        @Setup
        public void prepare(BandLuBenchmark benchmark, OpenBlas library) {
            dgbtrf = library.function("dgbtrf_");
            dgbtrs = library.function("dgbtrs_");
            reach = new int[] {benchmark.reach};
            height = new int[] {3 * benchmark.reach + 1};
            packed = new double[ORDER * height[0]];
            benchmark.listEntries((i, j, value) -> packed[j * height[0] + 2 * reach[0] + i - j] = value);
            factors = new Memory((long) Double.BYTES * packed.length);
            pivots = new Memory((long) Integer.BYTES * ORDER);
            benchmark.system.check(factor(), this::solve);
        }

        boolean factor() {
            int[] order = {ORDER};
            int[] status = {0};
            factors.write(0, packed, 0, packed.length);
            dgbtrf.invokeVoid(new Object[] {order, order, reach, reach, factors, height, pivots, status});
            return status[0] == 0;
        }

        /**
         * Solves in place with dgbtrs. The final argument of the call is the length of the string "N", which Fortran
         * passes as a hidden argument.
         */
        void solve(double[] b) {
            int[] order = {ORDER};
            int[] one = {1};
            dgbtrs.invokeVoid(
                    new Object[] {"N", order, reach, reach, one, factors, height, pivots, b, order, new int[1], 1L});
        }
    }

    @Setup
    public void prepare() {
        GrowingMatrix growing = new GrowingMatrix(SparseLayout.diagonal(ORDER));
        growing.assign(this::listEntries);
        matrix = growing.matrix();
        system = new KnownLinearSystem(matrix);
        lu = new BandLu(Band.of(matrix.layout), Workers.SERIAL);
        system.check(lu.factor(matrix), lu::solve);
    }

    private void listEntries(GrowingMatrix.Sink sink) {
        for (int j = 0; j < ORDER; j++) {
            for (int i = Math.max(0, j - reach); i <= Math.min(ORDER - 1, j + reach); i++) {
                sink.add(i, j, i == j ? 2 * reach + 1 : -1);
            }
        }
    }

    @Benchmark
    public boolean factor() {
        return lu.factor(matrix);
    }

    @Benchmark
    public double[] solve() {
        return system.solveWith(lu::solve);
    }

    @Benchmark
    public boolean lapackFactor(Peer peer) {
        return peer.factor();
    }

    @Benchmark
    public double[] lapackSolve(Peer peer) {
        return system.solveWith(peer::solve);
    }
}
