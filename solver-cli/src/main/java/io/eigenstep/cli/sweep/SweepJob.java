package io.eigenstep.cli.sweep;

import io.eigenstep.Backend;
import io.eigenstep.IntegrationException;
import io.eigenstep.Solver;
import io.eigenstep.cli.option.OutputOptions;
import io.eigenstep.cli.output.CheckedRows;
import io.eigenstep.cli.output.CsvRows;
import io.eigenstep.cli.output.CsvTable;
import io.eigenstep.cli.output.EventRows;
import io.eigenstep.cli.output.WorkCounter;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.OutputTimes;
import io.eigenstep.cli.run.Run;
import io.eigenstep.cli.sweep.SweepRunner.Case;
import io.eigenstep.cli.sweep.SweepRunner.Report;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Executes single runs of a sweep: solves the model with the values of one table row and formats the output rows. It
 * uses the same code path as {@code solve} with {@code --set}.
 */
final class SweepJob implements SweepRunner.Job {
    /** The status of a run whose parameter or initial values are rejected before the first step. */
    static final String REFUSED = "refused";

    final LoadedProblem loaded;
    final Solver solver;
    final Columns columns;

    private final OutputTimes outputTimes;
    private final boolean writesEvents;
    private final boolean checks;
    private final List<String> names;

    /**
     * Creates the job from the parsed options of a sweep command. The solver is serial, because {@code --threads} sets
     * the number of concurrent runs.
     *
     * @param names the names of the table's columns
     */
    SweepJob(SweepCommand options, Model model, List<String> names) {
        OutputOptions output = options.output;
        this.loaded = options.problemOptions.of(model, output.listedTimes());
        this.solver = options.solverOptions.solver(loaded, Backend.serial()).sharingAnalysis();
        this.columns = Columns.choose(loaded, output.columns);
        this.outputTimes = output.times == null && output.points == null
                ? OutputTimes.listed(loaded, new double[] {loaded.end()})
                : output.outputTimes(loaded);
        this.writesEvents = output.events != null;
        this.checks = output.check;
        this.names = names;
    }

    /**
     * Checks, before the first run, that the solver accepts the problem. An error that does not depend on the parameter
     * table is thus reported once instead of for every run. The check uses an initial state of all ones, because the
     * table may replace the model's own initial values.
     */
    void check() {
        double[] ones = new double[loaded.problem().size()];
        Arrays.fill(ones, 1);
        solver.start(loaded.problem().withInitialState(ones), loaded.start()).close();
    }

    /**
     * Returns a CSV header line: the names in {@code sweepColumns}, then those in {@code solveColumns}, then the names
     * of the selected output columns.
     *
     * @param sweepColumns the leading columns that only a sweep writes, such as the run number
     * @param solveColumns the leading columns that {@code eigenstep solve} also writes, such as the time
     */
    String header(List<String> sweepColumns, List<String> solveColumns) throws IOException {
        StringWriter text = new StringWriter();
        new CsvTable(
                        text,
                        Stream.concat(sweepColumns.stream(), solveColumns.stream())
                                .toList(),
                        columns)
                .close();
        return text.toString();
    }

    /** Returns the header line of the events file, or an empty string if events are not written. */
    String eventHeader() throws IOException {
        return writesEvents ? header(List.of("run"), EventRows.LEADING) : "";
    }

    @Override
    public Report run(Case row) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int k = 0; k < names.size(); k++) {
            values.put(names.get(k), row.values()[k]);
        }
        try {
            return run(row.run(), loaded.with(values));
        } catch (IllegalArgumentException rejection) {
            String blank = row.run() + "," + REFUSED + ",".repeat(1 + columns.count()) + "\n";
            return new Report(
                    row.run(),
                    REFUSED,
                    String.valueOf(rejection.getMessage()),
                    blank,
                    "",
                    new long[WorkCounter.values().length],
                    List.of(),
                    Double.NaN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Report run(long number, LoadedProblem own) throws IOException {
        StringWriter rowText = new StringWriter();
        StringWriter eventText = new StringWriter();
        CsvRows rows = new CsvRows(columns.of(own), outputTimes, new CsvTable(rowText));
        List<Run.Observer> observers = new ArrayList<>(List.of(rows));
        if (writesEvents) {
            observers.add(new EventRows(columns.of(own), new CsvTable(eventText)));
        }
        CheckedRows checked = checks ? new CheckedRows(solver, own, columns.of(own), outputTimes) : null;
        Run run;
        try (checked) {
            if (checked != null) {
                observers.add(checked);
            }
            run = Run.of(solver, own, () -> observers);
        }
        IntegrationException failure = run.failure();
        if (failure != null) {
            rows.endAt(run.end());
        }
        return new Report(
                number,
                run.status(),
                failure == null ? "" : String.valueOf(failure.getMessage()),
                prefixed(number + "," + run.status() + ",", rowText),
                prefixed(number + ",", eventText),
                Arrays.stream(WorkCounter.values())
                        .mapToLong(counter -> counter.of(run.statistics()))
                        .toArray(),
                CheckedRows.warnings(run, checked),
                checked == null || failure != null ? Double.NaN : checked.leastDigits());
    }

    private static String prefixed(String cells, StringWriter rows) {
        return rows.toString().lines().map(row -> cells + row + "\n").collect(Collectors.joining());
    }
}
