package io.eigenstep.cli.solve;

import io.eigenstep.IntegrationException;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.option.OutputFiles;
import io.eigenstep.cli.option.OutputOptions;
import io.eigenstep.cli.option.ProblemOptions;
import io.eigenstep.cli.option.SolverOptions;
import io.eigenstep.cli.output.CheckedRows;
import io.eigenstep.cli.output.CsvRows;
import io.eigenstep.cli.output.CsvTable;
import io.eigenstep.cli.output.EventRows;
import io.eigenstep.cli.output.RunProgress;
import io.eigenstep.cli.output.Summary;
import io.eigenstep.cli.plot.PlotSamples;
import io.eigenstep.cli.plot.SolutionPlot;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.OutputTimes;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The {@code eigenstep solve} command, which integrates one built-in problem or model file and writes the requested
 * summary, CSV files, statistics and plot.
 */
@Command(
        name = "solve",
        description = "Solve a built-in problem or a model file.",
        customSynopsis = "eigenstep solve PROBLEM|FILE [options]",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  eigenstep solve rober --plot rober.png",
            "  eigenstep solve nonlocal --size 2000 --method bdf",
            "  eigenstep solve model.net --t-end 10 --set kon=2e6 --output model.csv",
            "  eigenstep solve hires --check",
            "  eigenstep solve neuron.ode --events spikes.csv --plot neuron.png",
            "",
            "Exit codes: 0 success; 1 the integration failed, and what there is has been",
            "written; 2 bad usage or input."
        })
public final class SolveCommand implements Callable<Integer> {
    private final Console console;

    /** The check of the first run, or null if none was requested. */
    private @Nullable CheckedRows checked;

    @Mixin
    ProblemOptions problemOptions;

    @Mixin
    SolverOptions solverOptions;

    @Mixin
    OutputOptions output;

    @Option(
            names = "--repeat",
            paramLabel = "R",
            description = "Solve R times from scratch and report the fastest time, to see past the JVM's warm-up.")
    int repeat = 1;

    public SolveCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Run.checkRepeat(repeat);
        LoadedProblem loaded = problemOptions.load(output.listedTimes(), console);
        Solver solver = solverOptions.solver(loaded);
        Columns columns = Columns.choose(loaded, output.columns);
        OutputTimes outputTimes = output.outputTimes(loaded);
        output.checkTargets(new OutputFiles(loaded));

        PlotSamples samples = new PlotSamples(columns);
        Run run = runWithOutput(loaded, solver, columns, outputTimes, samples);
        for (int again = 1; again < repeat && run.failure() == null; again++) {
            run = run.repeatAndKeepFaster(solver, loaded);
        }

        if (output.stats != null) {
            StatisticsFile.write(run, checked, OutputFiles.open(output.stats, console));
        }
        if (output.isSummarized()) {
            console.print(Summary.of(loaded, solverOptions, columns, run, checked));
        }
        CheckedRows.warnings(run, checked).forEach(console::printWarning);
        IntegrationException failure = run.failure();
        if (failure != null) {
            String message = String.valueOf(failure.getMessage());
            console.printMessage(
                    message.substring(0, message.length() - failure.advice().length())
                            .strip());
            console.err().println(failure.advice());
        }
        if (output.plot != null) {
            String title = loaded.title() + (failure == null ? "" : " (failed)");
            SolutionPlot.write(
                    title, samples, solverOptions.absoluteTolerance(loaded).orElse(0), output.plot);
        }
        return failure == null ? ExitCode.SUCCESS : ExitCode.INTEGRATION_FAILED;
    }

    /**
     * Integrates the problem while writing the CSV outputs and collecting the plot samples. The files are opened only
     * after the solver has accepted the problem, so a rejected problem leaves existing files unchanged.
     */
    private Run runWithOutput(
            LoadedProblem loaded, Solver solver, Columns columns, OutputTimes outputTimes, PlotSamples samples)
            throws IOException {
        return Run.of(solver, loaded, () -> {
            List<Run.Observer> observers = new ArrayList<>(List.of(new AdvicePrinter(console)));
            if (output.check || output.digits != null) {
                observers.add(startCheck(loaded, solver, columns, outputTimes));
            }
            if (output.csv != null) {
                observers.add(new CsvRows(
                        columns,
                        outputTimes,
                        new CsvTable(OutputFiles.open(output.csv, console), CsvRows.LEADING, columns)));
            }
            if (output.events != null) {
                observers.add(new EventRows(
                        columns, new CsvTable(OutputFiles.open(output.events, console), EventRows.LEADING, columns)));
            }
            if (output.plot != null) {
                observers.add(samples);
            }
            if (console.interactive() && !output.usesStandardOutput()) {
                observers.add(new RunProgress(loaded, console.err()));
            }
            return observers;
        });
    }

    /** Starts the check of the output rows. If no rows are written or requested, it checks the end state alone. */
    private CheckedRows startCheck(LoadedProblem loaded, Solver solver, Columns columns, OutputTimes outputTimes)
            throws IOException {
        boolean hasRows = output.csv != null || output.digits != null || output.points != null || output.times != null;
        OutputTimes times = hasRows ? outputTimes : OutputTimes.listed(loaded, new double[] {loaded.end()});
        CheckedRows rows = new CheckedRows(solver, loaded, columns, times);
        if (output.digits != null) {
            rows.writeTo(new CsvTable(OutputFiles.open(output.digits, console), CsvRows.LEADING, columns));
        }
        checked = rows;
        return rows;
    }
}
