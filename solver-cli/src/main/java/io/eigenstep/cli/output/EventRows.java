package io.eigenstep.cli.output;

import io.eigenstep.Integrator;
import io.eigenstep.Occurrence;
import io.eigenstep.cli.run.Columns;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.util.List;

/** Writes each event as it fires, with the columns as it leaves them. */
public final class EventRows implements Run.Observer {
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
