package io.eigenstep.cli.output;

import io.eigenstep.cli.run.Columns;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** CSV whose doubles read back exactly, and whose names stay text in a spreadsheet. */
public final class CsvTable implements Closeable {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    /** A spreadsheet takes a cell that starts with one of these for a formula. */
    private static final String FORMULA_STARTS = "=+-@";

    private final CSVPrinter printer;

    /** Rows without a header. */
    public CsvTable(Writer writer) throws IOException {
        this.printer = new CSVPrinter(writer, FORMAT);
    }

    /** Writes the header: the leading names, then those of the columns. */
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
