package io.eigenstep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.sweep.SweepRunner;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

/**
 * The base class of command-line tests. It runs a command in the test's JVM, and captures the standard output and
 * standard error.
 */
abstract class Commands {
    @TempDir
    Path folder;

    String out;
    String err;

    /**
     * Runs a command line, stores its output in {@link #out} and {@link #err}, and returns its exit code. Arguments are
     * separated by spaces, and ~ is replaced by the temporary folder.
     */
    int run(String line) {
        return run(line, null);
    }

    /** Runs a sweep command that is interrupted after the given number of runs, and returns its exit code. */
    int runInterrupted(String line, int runs) {
        return run(line, (spec, cases, reports) -> {
            SweepRunner.Job job = spec.prepare();
            IntStream.range(0, runs).forEach(k -> reports.accept(job.run(cases.next())));
            throw new InterruptedException();
        });
    }

    private int run(String line, SweepRunner runner) {
        ByteArrayOutputStream outBytes = new ByteArrayOutputStream();
        ByteArrayOutputStream errBytes = new ByteArrayOutputStream();
        int code =
                Main.run(new Console(outBytes, new PrintStream(errBytes, true, UTF_8), false), runner, arguments(line));
        out = outBytes.toString(UTF_8);
        err = errBytes.toString(UTF_8);
        return code;
    }

    /**
     * Writes the given lines to an .ode file, runs {@code solve} on it with the given options, and returns the exit
     * code.
     */
    int solve(String options, String... lines) throws IOException {
        Files.writeString(folder.resolve("m.ode"), String.join("\n", lines));
        return run("solve ~/m.ode " + options);
    }

    /** Returns column k, counted from 0, of the CSV that the last command printed. */
    double[] column(int k) {
        return column(out, k);
    }

    static double[] column(String csv, int k) {
        return csv.lines()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.split(",")[k]))
                .toArray();
    }

    /** Returns the last value in column k, counted from 0, of the CSV that the last command printed. */
    double lastValue(int k) {
        return column(k)[column(k).length - 1];
    }

    String read(String name) throws IOException {
        return Files.readString(folder.resolve(name));
    }

    String[] arguments(String line) {
        return Arrays.stream(line.split(" "))
                .map(word -> word.replace("~", folder.toString()))
                .toArray(String[]::new);
    }
}
