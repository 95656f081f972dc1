package io.eigenstep.cli.output;

import io.eigenstep.Integrator;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.OutputTimes;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.util.List;

/** Writes the solution as CSV during a run: one row for each of the {@link OutputTimes}, evaluated by dense output. */
public final class CsvRows implements Run.Observer {
    /** Names of the CSV columns that precede the solution values. */
    public static final List<String> LEADING = List.of("time");

    private final Columns columns;
    private final OutputTimes outputTimes;
    private final CsvTable table;
    private final double[] state;
    /** Index of the next output time to write. */
    private int row;

    /** The time of the latest row written, or NaN before the first row. */
    private double lastTime = Double.NaN;

    public CsvRows(Columns columns, OutputTimes outputTimes, CsvTable table) {
        this.columns = columns;
        this.outputTimes = outputTimes;
        this.table = table;
        this.state = new double[columns.stateSize()];
    }

    @Override
    public void observe(double from, Integrator integrator) throws IOException {
        row = outputTimes.forEachInStep(row, from, integrator.time(), time -> write(time, integrator));
    }

    private void write(double time, Integrator integrator) throws IOException {
        integrator.interpolate(time, state);
        write(time, state);
    }

    /** Writes a final row for the last point of a failed run, unless the latest row already has that time. */
    public void endAt(Run.Point end) throws IOException {
        if (end.time() != lastTime) {
            write(end.time(), end.state());
        }
    }

    private void write(double time, double[] y) throws IOException {
        table.number(time);
        table.endRow(columns.values(time, y));
        lastTime = time;
    }

    @Override
    public void close() throws IOException {
        table.close();
    }
}
