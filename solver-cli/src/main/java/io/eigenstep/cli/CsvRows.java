package io.eigenstep.cli;

import io.eigenstep.Integrator;
import java.io.IOException;
import java.io.Writer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes the rows of a {@link Schedule} as the run passes them. */
final class CsvRows implements Run.Observer {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    /** A spreadsheet takes a cell that starts with one of these for a formula. */
    private static final String FORMULA_STARTS = "=+-@";

    private final Columns columns;
    private final Schedule schedule;
    private final CSVPrinter printer;
    private final double[] state;
    private int row;

    CsvRows(Columns columns, Schedule schedule, Writer writer) throws IOException {
        this.columns = columns;
        this.schedule = schedule;
        this.printer = new CSVPrinter(writer, FORMAT);
        this.state = new double[columns.stateSize()];
        printer.print("time");
        for (String name : columns.names()) {
            printer.print(FORMULA_STARTS.indexOf(name.charAt(0)) >= 0 ? "'" + name : name);
        }
        printer.println();
    }

    @Override
    public void observe(double from, Integrator integrator) throws IOException {
        double to = integrator.time();
        if (schedule.isEveryStep()) {
            write(to, integrator);
        }
        for (; row < schedule.count(); row++) {
            double time = schedule.time().applyAsDouble(row);
            if (time < Math.min(from, to) || time > Math.max(from, to)) {
                return;
            }
            write(time, integrator);
        }
    }

    private void write(double time, Integrator integrator) throws IOException {
        integrator.interpolate(time, state);
        printer.print(time);
        for (double value : columns.values(time, state)) {
            printer.print(value);
        }
        printer.println();
    }

    @Override
    public void close() throws IOException {
        printer.close();
    }
}
