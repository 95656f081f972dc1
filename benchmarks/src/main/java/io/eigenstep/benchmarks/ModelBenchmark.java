package io.eigenstep.benchmarks;

import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import java.io.IOException;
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
 * Compares the evaluation time of a right-hand side compiled from an .ode file with that of the same equations written
 * in Java.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
public class ModelBenchmark {
    @Param({"ROBERTSON", "NEURON", "CHAIN", "RING"})
    EquivalentModels model;

    @Param({"file", "java"})
    String source;

    private RightHandSide f;
    private double[] y;
    private double[] derivative;

    /**
     * Compiles the .ode version of the model, checks that it agrees with the Java version, and selects the version to
     * time.
     */
    @Setup
    public void read() throws IOException {
        Problem read = model.read().problem();
        y = new Random(1).doubles(read.size(), 0.1, 0.9).toArray();
        derivative = new double[y.length];
        double[] expected = new double[y.length];
        read.rightHandSide().evaluate(0, y, derivative);
        model.evaluate(0, y, expected);
        for (int i = 0; i < y.length; i++) {
            if (!(Math.abs(derivative[i] - expected[i]) <= 1e-10 * (1 + Math.abs(expected[i])))) {
                throw new IllegalStateException("the file and the Java differ in " + read.name(i));
            }
        }
        f = source.equals("file") ? read.rightHandSide() : model;
    }

    @Benchmark
    public double[] evaluate() {
        f.evaluate(0, y, derivative);
        return derivative;
    }

    /**
     * Measures the cold-start time of a model file: reading and compiling 10,000 equations in a new JVM, and evaluating
     * f once.
     */
    @BenchmarkMode(Mode.SingleShotTime)
    @OutputTimeUnit(TimeUnit.SECONDS)
    @Warmup(iterations = 0)
    @Measurement(iterations = 1)
    @Fork(5)
    public static class Load {
        @Benchmark
        public double[] load() throws IOException {
            Problem problem = EquivalentModels.RING.read().problem();
            double[] derivative = new double[problem.size()];
            problem.rightHandSide().evaluate(0, problem.initialState(), derivative);
            return derivative;
        }
    }
}
