package io.eigenstep.benchmarks;

import io.eigenstep.Integrator;
import io.eigenstep.Method;
import io.eigenstep.Solver;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Times single steps on problems whose solutions oscillate indefinitely. With JMH's {@code -prof gc}, it also shows the
 * memory allocated per step.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 2)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class StepBenchmark {
    /** An end time that the benchmark never reaches. */
    private static final double FAR_AWAY = 1e15;

    @Param({"orego", "brusselator-2d"})
    String problem;

    @Param({"mrk", "bdf"})
    String method;

    @Param({"1", "2"})
    int threads;

    private Integrator run;

    @Setup
    public void start() {
        run = Solver.builder()
                .method(Method.named(method))
                .backend(ForkJoinBackend.withThreads(threads))
                .tolerances(1e-6, 1e-6)
                .maxSteps(Long.MAX_VALUE)
                .build()
                .start(TestProblem.named(problem).problem(), 0);
    }

    @TearDown
    public void close() {
        run.close();
    }

    @Benchmark
    public double step() {
        run.stepToward(FAR_AWAY);
        return run.time();
    }

    /**
     * Restarts the integrator and takes one step, which evaluates and factors a Jacobian but does not repeat the linear
     * solver selection.
     */
    @Benchmark
    public double restart() {
        run.restart();
        return step();
    }
}
