package io.eigenstep.cli.compare;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.option.AlphaOption;
import io.eigenstep.cli.option.IntegrationOptions;
import io.eigenstep.cli.option.OutputFiles;
import io.eigenstep.cli.option.ProblemOptions;
import io.eigenstep.cli.output.Summary;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The {@code eigenstep compare} command, which produces work-precision data: it solves one problem with several methods
 * and tolerances, and reports the correct digits, time and work counters of each run.
 */
@Command(
        name = "compare",
        description = "Measure work against accuracy, for several methods and tolerances.",
        customSynopsis = "eigenstep compare PROBLEM|FILE [options]",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  eigenstep compare hires --plot hires.png",
            "  eigenstep compare brusselator-2d --size 64 --methods mrk,bdf",
            "",
            "Exit codes: 0 success; 1 a run failed, and the others have been written; 2 bad",
            "usage or input."
        })
public final class CompareCommand implements Callable<Integer> {
    /**
     * Minimum time for which each method is run repeatedly before any measurement, so that the JIT compiler has done
     * most of its work. A failed run ends this warm-up early, and {@code --repeat} turns it off.
     */
    private static final double WARM_UP_SECONDS = 1.5;

    /**
     * Minimum total time for which each combination of method and tolerance is run repeatedly, to find its fastest run.
     * A failed run ends the repetition early, and {@code --repeat} replaces this time by a number of runs.
     */
    private static final double TIMING_SECONDS = 0.2;

    private static final List<Double> TOLERANCES = List.of(1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8);

    private final Console console;

    @Mixin
    ProblemOptions problemOptions;

    @Option(
            names = "--methods",
            paramLabel = "NAME",
            split = ",",
            description = "The methods, with commas between. Default: all but contractive.")
    List<String> methodNames = new ArrayList<>();

    @Option(
            names = "--rtol",
            paramLabel = "TOL",
            split = ",",
            converter = Numbers.class,
            description = "The relative tolerances, with commas between. Default: each decade from 1e-3 to 1e-8.")
    List<Double> givenTolerances = new ArrayList<>();

    @Mixin
    AlphaOption alpha;

    @Mixin
    IntegrationOptions integration;

    @Option(names = "--output", paramLabel = "FILE", description = "Write the table as CSV; '-' is standard output.")
    @Nullable
    String csv;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw time against digits, as .png or .svg.")
    @Nullable
    Path plot;

    @Option(
            names = "--repeat",
            paramLabel = "R",
            description = "Time the fastest of R runs, with no warm-up. Default: a warm-up, then 0.2 s of runs.")
    @Nullable
    Integer repeat;

    /** One combination of method and relative tolerance, with its configured solver. */
    private record Entry(Method method, double tolerance, Solver solver) {}

    public CompareCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Run.checkRepeat(repeat == null ? 1 : repeat);
        LoadedProblem loaded = problemOptions.load(new double[0], console);
        List<Double> tolerances = givenTolerances.isEmpty()
                ? TOLERANCES
                : givenTolerances.stream().distinct().toList();
        List<Entry> entries = entries(loaded, tolerances);
        OutputFiles outputFiles = new OutputFiles(loaded);
        outputFiles.checkPlot(plot);
        outputFiles.checkText(csv);

        ReferenceSolution referenceSolution;
        try {
            referenceSolution = ReferenceSolution.of(loaded, integration, Collections.min(tolerances));
        } catch (IntegrationException failure) {
            console.printMessage("the reference run failed, so there is nothing to compare with");
            console.err().println(Console.printable(String.valueOf(failure.getMessage())));
            return ExitCode.INTEGRATION_FAILED;
        }
        referenceSolution.warnings().forEach(warning -> console.printWarning("the reference run: " + warning));
        for (int k = 0; k < entries.size() && repeat == null; k += tolerances.size()) {
            fastest(entries.get(k), loaded, WARM_UP_SECONDS);
        }
        printTableText(Summary.heading(loaded)
                + String.format("%nDigits are those of the end state, against %s.%n%n", referenceSolution.source())
                + Comparison.heading());
        Comparison comparison = new Comparison();
        for (Entry entry : entries) {
            Run run = fastest(entry, loaded, TIMING_SECONDS);
            double digits = run.failure() == null
                    ? referenceSolution.digits().applyAsDouble(run.end().state())
                    : Double.NaN;
            printTableText(comparison.add(new Comparison.Row(
                    entry.method().name(), entry.tolerance(), digits, run.seconds(), run.status(), run.statistics())));
            String label = entry.method().name() + " at rtol " + Numbers.exponential(entry.tolerance()) + ": ";
            run.statistics().warnings().forEach(warning -> console.printWarning(label + warning));
        }
        finish(loaded, comparison);
        return comparison.allSucceeded() ? ExitCode.SUCCESS : ExitCode.INTEGRATION_FAILED;
    }

    /**
     * Builds a solver for each method and tolerance. All are built before the first run, so that an invalid name,
     * tolerance or size is reported at once.
     *
     * <p>Without {@code --methods}, all methods are used except {@code contractive}, which fails on most problems. One
     * of these that rejects the problem is skipped with a message. A rejection by the solver's default method, or by a
     * method named in {@code --methods}, is an error.
     */
    private List<Entry> entries(LoadedProblem loaded, List<Double> tolerances) {
        List<String> names = methodNames.isEmpty()
                ? Method.all().stream()
                        .filter(method -> !method.equals(Method.contractive()))
                        .map(Method::name)
                        .toList()
                : methodNames.stream().map(String::strip).distinct().toList();
        List<Entry> entries = new ArrayList<>();
        List<Method> methods = alpha.methods(names);
        integration.contractivity.check(methods);
        for (Method method : methods) {
            List<Solver.Builder> builders = tolerances.stream()
                    .map(tolerance -> integration.builder(loaded, method, tolerance))
                    .toList();
            try {
                builders.get(0).build().start(loaded.problem(), loaded.start()).close();
            } catch (IllegalArgumentException rejection) {
                if (!methodNames.isEmpty() || entries.isEmpty()) {
                    throw new IllegalArgumentException("with " + method + ", " + rejection.getMessage(), rejection);
                }
                console.printMessage(method + " is left out: " + rejection.getMessage());
                continue;
            }
            for (int k = 0; k < builders.size(); k++) {
                entries.add(new Entry(method, tolerances.get(k), builders.get(k).build()));
            }
        }
        return entries;
    }

    /**
     * Solves repeatedly, for the given number of seconds or {@code --repeat} times, and returns the fastest run or the
     * first failed run.
     */
    private Run fastest(Entry entry, LoadedProblem loaded, double seconds) throws IOException {
        long began = System.nanoTime();
        Run best = Run.of(entry.solver(), loaded, List::of);
        for (int count = 1; best.failure() == null; count++) {
            if (repeat == null ? System.nanoTime() - began > 1e9 * seconds : count == repeat) {
                break;
            }
            best = best.repeatAndKeepFaster(entry.solver(), loaded);
        }
        IntegrationException failure = best.failure();
        if (failure != null && failure.reason() == FailureReason.DEVICE_FAILED) {
            throw new IOException(failure.getMessage(), failure);
        }
        return best;
    }

    /** Prints the footer of the table, reports failed runs, and writes the CSV file and the plot if requested. */
    private void finish(LoadedProblem loaded, Comparison comparison) throws IOException {
        printTableText(String.format(
                "%nAlgebra   %s%nRun on    %s%n",
                String.join(System.lineSeparator() + "          ", comparison.linearSolvers()),
                integration.describeThreads()));
        if (csv != null) {
            try (Writer out = OutputFiles.open(csv, console)) {
                comparison.writeCsv(out);
            }
        }
        if (!comparison.allSucceeded()) {
            String subject = comparison.anySucceeded() ? "some runs" : "every run";
            console.printMessage(subject + " failed; 'eigenstep solve' with the same options says why");
        }
        if (plot != null && comparison.anySucceeded()) {
            String title = Console.printable(loaded.title()) + ", "
                    + loaded.problem().size() + " unknowns, " + integration.describeThreads();
            comparison.plot(title, plot);
        }
    }

    /** Prints part of the text table, unless the CSV output goes to standard output. */
    private void printTableText(String text) throws IOException {
        if (!OutputFiles.STANDARD_OUTPUT.equals(csv)) {
            console.print(text);
        }
    }
}
