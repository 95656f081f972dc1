package io.eigenstep.benchmarks;

import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Compares the evaluation time of a right-hand side compiled from an .ode file with that of the same equations written
 * in Java.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 250, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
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

    /** Runs this benchmark under JMH, and returns the table of nanoseconds. */
    static String table(Settings settings) throws IOException {
        OptionsBuilder options = new OptionsBuilder();
        options.include(ModelBenchmark.class.getName()).shouldFailOnError(true).verbosity(VerboseMode.SILENT);
        if (settings.quick()) {
            options.warmupIterations(0).measurementIterations(1);
        }
        Map<String, Double> nanos = new HashMap<>();
        try {
            for (RunResult result : new Runner(options.build()).run()) {
                nanos.put(
                        result.getParams().getParam("model")
                                + result.getParams().getParam("source"),
                        result.getPrimaryResult().getStatistics().getMin());
            }
        } catch (RunnerException e) {
            throw new IOException(e);
        }
        Table table = new Table("model", "equations", "from the file", "in Java", "ratio");
        for (EquivalentModels each : EquivalentModels.values()) {
            double file = Objects.requireNonNull(nanos.get(each + "file"));
            double java = Objects.requireNonNull(nanos.get(each + "java"));
            table.row(
                    each.name().toLowerCase(Locale.ROOT),
                    Table.count(each.read().problem().size()),
                    Table.time(file),
                    Table.time(java),
                    Table.ratio(file / java));
        }
        return table.toString();
    }
}
