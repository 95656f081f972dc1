package io.eigenstep.cli.output;

import io.eigenstep.cli.run.Columns;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * A CSV writer. Doubles are written with enough digits to be read back exactly, and names are escaped so that a
 * spreadsheet does not interpret them as formulas.
 */
public final class CsvTable implements Closeable {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    /**
     * Characters that make a spreadsheet treat a cell as a formula if they come first. Text that starts with one is
     * prefixed with an apostrophe.
     */
    private static final String FORMULA_STARTS = "=+-@";

    private final CSVPrinter printer;

    /** Creates a table without a header row. */
    public CsvTable(Writer writer) throws IOException {
        this.printer = new CSVPrinter(writer, FORMAT);
    }

    /**
     * Creates a table and writes its header row: the names in {@code leading}, followed by the names of
     * {@code columns}.
     */
    public CsvTable(Writer writer, List<String> leading, Columns columns) throws IOException {
        this(writer);
        for (String name :
                Stream.concat(leading.stream(), columns.names().stream()).toList()) {
            text(name);
        }
        printer.println();
    }

    void text(String text) throws IOException {
        printer.print(FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text);
    }

    void number(double value) throws IOException {
        printer.print(value);
    }

    /** Appends the values to the current row and ends the row. */
    void endRow(double[] values) throws IOException {
        for (double value : values) {
            number(value);
        }
        printer.println();
    }

    @Override
    public void close() throws IOException {
        printer.close();
    }
}
