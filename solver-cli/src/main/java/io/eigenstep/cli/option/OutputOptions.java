package io.eigenstep.cli.option;

import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.OutputTimes;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The command-line options that select the output times, the output columns and the output files. */
public final class OutputOptions {
    private static final String LOGARITHMIC = "log:";
    private static final int DEFAULT_ROWS = 101;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "Write CSV; '-' is standard output. Without this, solve prints a summary.")
    @Nullable
    public String csv;

    @Option(
            names = "--points",
            paramLabel = "K|steps",
            description = "K equally spaced rows, both ends included, or a row for each step. Default: an .ode"
                    + " file's own rows, or 101; in a sweep, the end alone.")
    @Nullable
    public String points;

    @Option(
            names = "--times",
            paramLabel = "LIST",
            description = "Rows at these times, as in 1,10,60; or log:FIRST:K for K rows spaced logarithmically from"
                    + " FIRST to the end.")
    @Nullable
    public String times;

    @Option(
            names = "--columns",
            paramLabel = "LIST",
            description = "states, observables, or names with commas between. Default: a .net file's groups if it has"
                    + " any; an .ode file's states and aux; else the states.")
    @Nullable
    public String columns;

    @Option(names = "--events", paramLabel = "FILE", description = "Write the events that fire, as CSV.")
    @Nullable
    public String events;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the columns, as .png or .svg.")
    @Nullable
    public Path plot;

    @Option(names = "--stats", paramLabel = "FILE", description = "Write the status, the work and the time as JSON.")
    @Nullable
    public String stats;

    @Option(
            names = "--check",
            description = "Estimate how many digits of the rows can be trusted, by a second run at tighter tolerances.")
    public boolean check;

    @Option(
            names = "--digits",
            paramLabel = "FILE",
            description = "Check, and write the digits of each row and column as CSV. Not in a sweep.")
    @Nullable
    public String digits;

    /**
     * Returns the times listed explicitly in {@code --times}, or an empty array if the option is absent or has the form
     * {@code log:FIRST:K}.
     */
    public double[] listedTimes() {
        return times == null || times.startsWith(LOGARITHMIC)
                ? new double[0]
                : Arrays.stream(times.strip().split("\\s*,\\s*|\\s+"))
                        .mapToDouble(Numbers::parse)
                        .toArray();
    }

    /**
     * Returns the output times given by {@code --times} or {@code --points}. Without either option, the model file's
     * own output times are used if {@link OutputTimes#ofFile} accepts them, and otherwise {@link #DEFAULT_ROWS} equally
     * spaced times.
     */
    public OutputTimes outputTimes(LoadedProblem loaded) {
        if (times == null && points == null) {
            return Optional.ofNullable(loaded.model())
                    .flatMap(Model::span)
                    .flatMap(span -> OutputTimes.ofFile(loaded, span))
                    .orElseGet(() -> OutputTimes.even(loaded, DEFAULT_ROWS));
        }
        if (times == null) {
            return "steps".equals(points)
                    ? OutputTimes.everyStep()
                    : OutputTimes.even(loaded, rowCount(Objects.requireNonNull(points), "--points"));
        }
        if (points != null) {
            throw new IllegalArgumentException("give --points or --times, not both");
        }
        if (!times.startsWith(LOGARITHMIC)) {
            return OutputTimes.listed(loaded, listedTimes());
        }
        String[] parts = times.split(":", -1);
        if (parts.length != 3) {
            throw new IllegalArgumentException("--times takes log:FIRST:K, as in log:1e-3:50, not '" + times + "'");
        }
        return OutputTimes.logarithmic(loaded, Numbers.parse(parts[1]), rowCount(parts[2], "--times"));
    }

    private static int rowCount(String text, String option) {
        if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) < 2) {
            throw new IllegalArgumentException(
                    option + " needs a count of rows from 2 to 999999999, not '" + text + "'");
        }
        return Integer.parseInt(text);
    }

    /**
     * Returns whether {@code solve} prints its summary. It does so unless {@code --output} is given or another output
     * goes to standard output.
     */
    public boolean isSummarized() {
        return csv == null && !usesStandardOutput();
    }

    /** Returns whether the CSV rows, the events, the digits or the statistics are written to standard output. */
    public boolean usesStandardOutput() {
        return Stream.of(csv, events, digits, stats).anyMatch(OutputFiles.STANDARD_OUTPUT::equals);
    }

    /**
     * Checks the output files before any computation starts.
     *
     * @throws IllegalArgumentException if a file is not writable or would overwrite another file in use, or if two
     *     outputs go to standard output
     */
    public void checkTargets(OutputFiles outputFiles) throws IOException {
        List<String> piped = Stream.of(
                        Map.entry("--output", "" + csv),
                        Map.entry("--events", "" + events),
                        Map.entry("--digits", "" + digits),
                        Map.entry("--stats", "" + stats))
                .filter(option -> option.getValue().equals(OutputFiles.STANDARD_OUTPUT))
                .map(Map.Entry::getKey)
                .toList();
        if (piped.size() > 1) {
            throw new IllegalArgumentException(
                    piped.get(0) + " and " + piped.get(1) + " cannot both go to standard output");
        }

        outputFiles.checkPlot(plot);
        outputFiles.checkText(csv);
        outputFiles.checkText(events);
        outputFiles.checkText(digits);
        outputFiles.checkText(stats);
    }
}
