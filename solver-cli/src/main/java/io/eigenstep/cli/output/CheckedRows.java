package io.eigenstep.cli.output;

import io.eigenstep.AccuracyCheck;
import io.eigenstep.Integrator;
import io.eigenstep.Solver;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.OutputTimes;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Performs {@code --check}: estimates the digits that can be trusted in each output row during a run, and can write
 * them as CSV. All digits are rounded down to a tenth.
 */
public final class CheckedRows implements Run.Observer {
    private final AccuracyCheck check;
    private final OutputTimes outputTimes;
    private @Nullable CsvTable table;
    /** Index of the next output time to check. */
    private int row;

    private double latestTime = Double.NaN;
    private double[] latestDigits = {};

    /** Starts the reference run, which lasts until this observer is closed. */
    public CheckedRows(Solver solver, LoadedProblem loaded, Columns columns, OutputTimes outputTimes) {
        this.outputTimes = outputTimes;
        this.check = AccuracyCheck.start(
                solver, loaded.problem(), loaded.start(), loaded.end(), columns.names(), columns::values);
    }

    /** Sets the table that receives the time and the digits of each row. It is closed with this observer. */
    public void writeTo(CsvTable digitsTable) {
        this.table = digitsTable;
    }

    @Override
    public void observe(double from, Integrator integrator) throws IOException {
        row = outputTimes.forEachInStep(row, from, integrator.time(), time -> checkRow(time, integrator));
        check.observe(from, integrator);
    }

    private void checkRow(double time, Integrator integrator) throws IOException {
        latestTime = time;
        latestDigits = check.digits(time, integrator);
        Arrays.setAll(latestDigits, k -> roundedDown(latestDigits[k]));
        if (table != null) {
            table.number(time);
            table.endRow(latestDigits);
        }
    }

    /** Returns the least digits over all rows and columns, or 0 if the run reached no row. */
    public double leastDigits() {
        return roundedDown(check.leastDigits());
    }

    /** Returns the digits of each column if the latest row has the given time, and otherwise an empty array. */
    double[] digitsAt(double time) {
        return time == latestTime ? latestDigits : new double[0];
    }

    /** Returns the warnings of a finished run, followed by those of its check, which is null if there was none. */
    public static List<String> warnings(Run run, @Nullable CheckedRows checked) {
        return Stream.concat(
                        run.statistics().warnings().stream(),
                        checked == null ? Stream.empty() : checked.check.warnings().stream())
                .toList();
    }

    private static double roundedDown(double digits) {
        return Math.floor(10 * digits) / 10;
    }

    @Override
    public void close() throws IOException {
        try {
            if (table != null) {
                table.close();
            }
        } finally {
            check.close();
        }
    }
}
