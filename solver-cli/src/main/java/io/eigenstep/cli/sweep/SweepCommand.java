package io.eigenstep.cli.sweep;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.option.OutputFiles;
import io.eigenstep.cli.option.OutputOptions;
import io.eigenstep.cli.option.ProblemOptions;
import io.eigenstep.cli.option.SolverOptions;
import io.eigenstep.cli.output.Json;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import io.eigenstep.cli.sweep.SweepRunner.Case;
import io.eigenstep.cli.sweep.SweepRunner.Report;
import io.eigenstep.cli.sweep.table.ParameterTable;
import io.eigenstep.models.Model;
import io.eigenstep.parallel.Sweep;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code eigenstep sweep} command, which solves a model file once for each row of a parameter table, and can resume
 * an interrupted sweep.
 */
@Command(
        name = "sweep",
        description = "Solve a model file once for each row of a table. The same command resumes an interrupted sweep.",
        customSynopsis = "eigenstep sweep FILE --table sets.csv --output out.csv [options]",
        sortOptions = false,
        footer = {
            "",
            "Exit codes: 0 success; 1 a run failed, and has its reason in the output; 2 bad",
            "usage or input."
        })
public final class SweepCommand implements Callable<Integer> {
    /**
     * An interrupted sweep is resumed only if a hash of its inputs and options, the {@link #fingerprint}, is unchanged.
     * The values of these options are left out of that hash, because they do not affect the output rows. The hash does
     * include the content of the parameter table, and whether {@code --events} is given.
     */
    private static final Set<String> NOT_IN_FINGERPRINT =
            Set.of("--table", "--restart", "--threads", "--output", "--events", "--stats", "--plot", "--repeat");

    /**
     * Maximum number of bytes read from the model file. It exceeds the model parser's own size limit, so an oversized
     * file is reported by the parser.
     */
    private static final int MAX_MODEL_BYTES = 256 << 20;

    private final Console console;
    private final @Nullable SweepRunner remoteRunner;

    @Spec
    CommandSpec spec;

    @Option(
            names = "--table",
            paramLabel = "FILE",
            required = true,
            description = "CSV with a column for each parameter or initial value, and a row for each run.")
    String tableFile = "";

    @Option(
            names = "--restart",
            description = "Start from the first run, even if the output holds an unfinished sweep.")
    boolean restart;

    @Mixin
    ProblemOptions problemOptions;

    @Mixin
    SolverOptions solverOptions;

    @Mixin
    OutputOptions output;

    @Option(names = "--repeat", paramLabel = "R", description = "Do the sweep R times and report the fastest time.")
    int repeat = 1;

    /**
     * Creates the command.
     *
     * @param remoteRunner executes the runs, for example on a Spark cluster, or null to execute them on local threads
     */
    public SweepCommand(Console console, @Nullable SweepRunner remoteRunner) {
        this.console = console;
        this.remoteRunner = remoteRunner;
    }

    /**
     * A callback that executes one run for each row of the parameter table after the first {@code skipped} rows, and
     * delivers the results in row order.
     */
    private interface Runs {
        void after(long skipped, Consumer<Report> reports) throws IOException, InterruptedException;
    }

    @Override
    public Integer call() throws IOException {
        Run.checkRepeat(repeat);
        if (output.digits != null) {
            throw new IllegalArgumentException(
                    "a sweep has no --digits; use --check for the least digits, and 'solve --digits' for one run");
        }
        byte[] content = readModel();
        Model model = Model.parse(problemOptions.source, content);
        model.warnings().forEach(console::printWarning);
        try (ParameterTable table = ParameterTable.read(Path.of(tableFile), model::settableName)) {
            SweepJob job = new SweepJob(this, model, table.names());
            Runs runs = runs(job, table, content);
            String target = checkedTarget(job.loaded);
            job.check();
            try (SweepOutput files = new SweepOutput(target, output.events, fingerprint(content, table), console)) {
                files.begin(job, restart, console);
                double seconds = sweep(runs, files, table.rowCount());
                return report(files, job, table, seconds);
            }
        }
    }

    private byte[] readModel() throws IOException {
        try (InputStream in = Files.newInputStream(problemOptions.modelFile())) {
            return in.readNBytes(MAX_MODEL_BYTES);
        }
    }

    private Runs runs(SweepJob job, ParameterTable table, byte[] content) {
        Sweep local = Sweep.of(job.solver).withThreads(solverOptions.integration.threads);
        List<String> words = spec.commandLine().getParseResult().originalArgs();
        SweepSpec sweepSpec = new SweepSpec(
                words.subList(words.indexOf("sweep") + 1, words.size()).toArray(String[]::new),
                content,
                table.names().toArray(String[]::new));
        return (skipped, reports) -> {
            Iterator<double[]> rows = table.rowsAfter(skipped);
            Iterator<Case> cases = LongStream.rangeClosed(skipped + 1, table.rowCount())
                    .mapToObj(run -> new Case(run, rows.next()))
                    .iterator();
            if (remoteRunner == null) {
                local.<Case, Report>map(() -> cases, (solver, row) -> job.run(row), reports);
            } else {
                remoteRunner.run(sweepSpec, cases, reports);
            }
        };
    }

    /** Checks all output files and returns the target of the CSV rows, which defaults to standard output. */
    private String checkedTarget(LoadedProblem loaded) throws IOException {
        output.csv = Objects.requireNonNullElse(output.csv, OutputFiles.STANDARD_OUTPUT);
        String target = output.csv;
        OutputFiles outputFiles = new OutputFiles(loaded).protecting(Path.of(tableFile));
        output.checkTargets(outputFiles);
        if (ResumableFile.isFile(target)) {
            outputFiles.checkText(target + SweepOutput.CHECKPOINT_SUFFIX);
        } else if (output.plot != null) {
            throw new IllegalArgumentException("a sweep's --plot is drawn from its --output, which must be a file");
        }
        return target;
    }

    /**
     * Returns a hash of the model file, the table and the options that affect the output rows. An unfinished sweep is
     * resumed only if its fingerprint is the same.
     */
    private String fingerprint(byte[] model, ParameterTable table) {
        List<String> options = spec.commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> !NOT_IN_FINGERPRINT.contains(option.longestName()))
                .map(option -> option.longestName() + "=" + option.<Object>getValue())
                .sorted()
                .toList();
        String all = UUID.nameUUIDFromBytes(model) + " " + table.fingerprint() + " " + options + " "
                + (output.events != null);
        return UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8)).toString();
    }

    /**
     * Executes the runs that are not yet in the output files, and writes their output. If {@code --repeat} is above 1,
     * the same runs are then repeated without output. A checkpoint for resuming is saved if the sweep ends early.
     *
     * @return the wall time of the fastest pass over the runs, in seconds
     */
    private double sweep(Runs runs, SweepOutput files, long total) throws IOException {
        long skipped = files.totals().runs();
        long began = System.nanoTime();
        long nanos = Long.MAX_VALUE;
        try (SweepProgress progress =
                new SweepProgress(console, total, console.interactive() && !output.usesStandardOutput())) {
            runs.after(skipped, report -> {
                write(report, files);
                progress.update(report, files.totals());
            });
            nanos = System.nanoTime() - began;
            files.finish();
            for (int again = 1; again < repeat; again++) {
                began = System.nanoTime();
                runs.after(skipped, report -> {});
                nanos = Math.min(nanos, System.nanoTime() - began);
            }
        } catch (InterruptedException interrupt) {
            nanos = nanos < Long.MAX_VALUE ? nanos : System.nanoTime() - began;
        } finally {
            if (files.totals().runs() < total) {
                files.save();
            }
        }
        return nanos / 1e9;
    }

    private static void write(Report report, SweepOutput files) {
        try {
            files.add(report);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the statistics, the final message and the plot, and returns the exit code. */
    private int report(SweepOutput files, SweepJob job, ParameterTable table, double seconds) throws IOException {
        SweepTotals totals = files.totals();
        boolean complete = totals.runs() == table.rowCount();
        if (output.stats != null) {
            Json.writeObject(OutputFiles.open(output.stats, console), json -> {
                totals.write(json, complete);
                json.writeNumberField("seconds", seconds);
            });
        }
        if (totals.warnings().count() > 0) {
            console.printWarning(totals.warnings().describe());
        }
        String done = SweepProgress.describe(totals, table.rowCount()) + totals.describeCheck();
        if (!complete) {
            console.printMessage(
                    "interrupted with " + done + (files.isResumable() ? "; the same command resumes" : ""));
            return ExitCode.INTEGRATION_FAILED;
        }
        if (!output.usesStandardOutput() && ResumableFile.isFile(Objects.requireNonNull(output.csv))) {
            console.print(String.format("%s, in %s s%n", done, Numbers.rounded(seconds, 3)));
        } else if (totals.failedRuns() > 0 || output.check) {
            console.printMessage(done);
        }
        if (output.plot != null) {
            plot(job, table, output.plot);
        }
        return totals.failedRuns() == 0 ? ExitCode.SUCCESS : ExitCode.INTEGRATION_FAILED;
    }

    private void plot(SweepJob job, ParameterTable table, Path file) throws IOException {
        SweepPlot plot = new SweepPlot(job.columns.names());
        plot.read(Path.of(Objects.requireNonNull(output.csv)), table.rowsAfter(0), table.rowCount());
        if (plot.isEmpty()) {
            console.printMessage("no run has succeeded, so there is no plot");
        } else {
            plot.write(
                    job.loaded.title() + ": the last row of each run",
                    table.names().get(0),
                    file);
        }
    }
}
