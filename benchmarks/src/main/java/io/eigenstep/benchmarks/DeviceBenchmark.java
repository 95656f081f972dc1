package io.eigenstep.benchmarks;

import io.eigenstep.Backend;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.gpu.CudaBackend;
import io.eigenstep.parallel.ForkJoinBackend;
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

/**
 * Compares the time of a complete run that does its dense linear algebra on all GPUs with the time of the same run on
 * all CPU cores. The time includes acquiring and releasing the devices.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 5)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class DeviceBenchmark {
    private static final double TOLERANCE = 1e-6;
    private static final double MIN_DIGITS = 4;

    @Param({"1000", "4000"})
    int size;

    @Param({"bdf", "mrk", "mrk3"})
    String method = "";

    @Param({"cpu", "cuda"})
    String device = "";

    private TestProblem test;
    private Solver solver;
    private double[] expected;

    @Setup
    public void prepare() {
        test = TestProblem.named("nonlocal", size);
        Backend cores = ForkJoinBackend.common();
        Solver.Builder builder = Solver.builder()
                .method(Method.named(method))
                .linearSolver(LinearSolver.DENSE)
                .tolerances(TOLERANCE, TOLERANCE);
        expected = endState(builder.backend(cores).build());
        solver = builder.backend(
                        device.equals("cpu") ? cores : CudaBackend.all().withHost(cores))
                .build();
    }

    /**
     * Solves the problem, and throws unless the end state agrees with that of a CPU run to {@link #MIN_DIGITS} digits,
     * so that a wrong result is never timed.
     */
    @Benchmark
    public double[] solve() {
        double[] end = endState(solver);
        for (int i = 0; i < end.length; i++) {
            if (!(Math.abs(end[i] - expected[i]) <= Math.pow(10, -MIN_DIGITS) * (1 + Math.abs(expected[i])))) {
                throw new IllegalStateException("the result differs from the CPU's in component " + i);
            }
        }
        return end;
    }

    private double[] endState(Solver chosen) {
        return chosen.solveAt(test.problem(), test.startTime(), test.endTime()).endState();
    }
}
