package io.eigenstep.cli.output;

import io.eigenstep.Integrator;
import io.eigenstep.Occurrence;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.util.List;

/**
 * Writes one CSV row for each event that occurs during a run: its time, its name, and the output columns evaluated at
 * the state after the event's reset.
 */
public final class EventRows implements Run.Observer {
    /** Names of the CSV columns that precede the solution values. */
    public static final List<String> LEADING = List.of("time", "event");

    private final Columns columns;
    private final CsvTable table;

    public EventRows(Columns columns, CsvTable table) {
        this.columns = columns;
        this.table = table;
    }

    @Override
    public void observe(double from, Integrator integrator) throws IOException {
        for (Occurrence fired : integrator.events()) {
            table.number(fired.time());
            table.text(fired.event().name());
            table.endRow(columns.values(fired.time(), fired.stateAfter()));
        }
    }

    @Override
    public void close() throws IOException {
        table.close();
    }
}
