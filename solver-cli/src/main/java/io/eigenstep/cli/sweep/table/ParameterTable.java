package io.eigenstep.cli.sweep.table;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The input table of a parameter sweep, with one column per parameter or initial value and one row per run. The whole
 * table is validated before the first run. The values are copied to a temporary binary file, so memory use does not
 * grow with the number of rows, and editing the table does not affect a running sweep.
 */
public final class ParameterTable implements Closeable {
    /**
     * The temporary file that holds the values as doubles, row by row. It is not accessed through a
     * {@code FileChannel}, because a thread interrupt would close the channel.
     */
    private final RandomAccessFile numbers;

    private final List<String> names = new ArrayList<>();
    private final Checksum checksum = new CRC32C();
    private long rowCount;

    private ParameterTable() throws IOException {
        File spool = Files.createTempFile("eigenstep-", ".table").toFile();
        this.numbers = new RandomAccessFile(spool, "rw");
        // Where the operating system allows an open file to be deleted, deleting it now ensures that it is not left
        // behind even if the process is killed.
        if (!spool.delete()) {
            spool.deleteOnExit();
        }
    }

    /**
     * Reads and validates a table file.
     *
     * @param canonicalName maps a column name to the model's spelling of it, and throws
     *     {@link IllegalArgumentException} for an unknown name
     * @throws IllegalArgumentException if the table is invalid, for example because of an unknown name or an ambiguous
     *     number; the message gives the row and column of a faulty cell
     */
    public static ParameterTable read(Path file, UnaryOperator<String> canonicalName) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(file + " is a folder, not a table");
        }
        ParameterTable table = new ParameterTable();
        try (InputStream bytes = Files.newInputStream(file)) {
            // Strips a leading apostrophe from each column name. A spreadsheet needs one before a name such as
            // @cell::A(), and keeps it in the saved file.
            table.fill(
                    TableText.of(bytes), name -> canonicalName.apply(name.startsWith("'") ? name.substring(1) : name));
            return table;
        } catch (IllegalArgumentException fault) {
            table.close();
            throw new IllegalArgumentException(file + ": " + fault.getMessage(), fault);
        } catch (IOException | RuntimeException e) {
            table.close();
            throw e;
        }
    }

    private void fill(TableText text, UnaryOperator<String> canonicalName) throws IOException {
        Header header = Header.find(text.beginning(), name -> isKnown(name, canonicalName));
        readNames(header, canonicalName);
        DecimalParser decimals = new DecimalParser(header.delimiter());
        DataOutputStream out = new DataOutputStream(
                new BufferedOutputStream(new CheckedOutputStream(new FileOutputStream(numbers.getFD()), checksum)));
        try (CSVParser parser = Header.format(header.delimiter()).parse(text.reader())) {
            for (CSVRecord record : parser) {
                List<String> cells = Header.cellsOf(record);
                long row = record.getRecordNumber();
                if (row < header.row()) {
                    rejectDataAboveHeader(cells, row, header);
                } else if (row > header.row() && !cells.stream().allMatch(String::isEmpty)) {
                    readRow(cells, row, header.cells(), decimals, out);
                }
            }
        }
        out.flush();
        decimals.finish();
        if (rowCount == 0) {
            throw new IllegalArgumentException("there are no rows below the header in row " + header.row());
        }
    }

    private static boolean isKnown(String name, UnaryOperator<String> canonicalName) {
        try {
            return !canonicalName.apply(name).isEmpty();
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }

    private void readNames(Header header, UnaryOperator<String> canonicalName) {
        Map<String, Integer> columns = new HashMap<>();
        for (int k = 0; k < header.cells().size(); k++) {
            CellPosition position = new CellPosition(header.row(), k + 1);
            String cell = header.cells().get(k);
            if (cell.isEmpty()) {
                continue;
            }
            try {
                names.add(canonicalName.apply(cell));
            } catch (IllegalArgumentException unknown) {
                throw position.fault(String.valueOf(unknown.getMessage()));
            }
            Integer earlier = columns.put(names.get(names.size() - 1), position.column());
            if (earlier != null) {
                throw position.fault(CellPosition.quote(cell) + " sets the same value as column " + earlier);
            }
        }
    }

    /**
     * Rejects a row above the header if it looks like the values of a run, that is, if it has exactly one number for
     * each named column. Any other content is allowed there.
     */
    private void rejectDataAboveHeader(List<String> cells, long row, Header header) {
        List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
        if (filled.size() == names.size() && filled.stream().allMatch(DecimalParser::looksNumeric)) {
            throw new CellPosition(row, cells.indexOf(filled.get(0)) + 1)
                    .fault("there are numbers above the header in row " + header.row());
        }
    }

    private void readRow(List<String> cells, long row, List<String> heads, DecimalParser decimals, DataOutputStream out)
            throws IOException {
        for (int k = 0; k < Math.max(cells.size(), heads.size()); k++) {
            CellPosition position = new CellPosition(row, k + 1);
            String cell = k < cells.size() ? cells.get(k) : "";
            String head = k < heads.size() ? heads.get(k) : "";
            if (head.isEmpty() && !cell.isEmpty()) {
                throw position.fault(CellPosition.quote(cell) + " stands in a column that has no name");
            }
            if (!head.isEmpty() && cell.isEmpty()) {
                throw position.fault("there is no value for " + CellPosition.quote(head));
            }
            if (!head.isEmpty()) {
                out.writeDouble(decimals.read(cell, position));
            }
        }
        rowCount++;
    }

    /** Returns the column names, in the model's spelling. */
    public List<String> names() {
        return List.copyOf(names);
    }

    public long rowCount() {
        return rowCount;
    }

    /**
     * Returns a string that identifies the table's names and values. It does not depend on the file's encoding,
     * delimiter or number format.
     */
    public String fingerprint() {
        return names + " " + rowCount + " " + checksum.getValue();
    }

    /**
     * Returns an iterator over the rows that follow the first {@code skipped} rows. All iterators share one file
     * position, so only the most recently created one may be used.
     */
    public Iterator<double[]> rowsAfter(long skipped) throws IOException {
        numbers.seek(skipped * names.size() * Double.BYTES);
        DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(numbers.getFD())));
        return Stream.generate(() -> nextRow(in)).limit(rowCount - skipped).iterator();
    }

    private double[] nextRow(DataInputStream in) {
        double[] values = new double[names.size()];
        try {
            for (int k = 0; k < values.length; k++) {
                values[k] = in.readDouble();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return values;
    }

    @Override
    public void close() throws IOException {
        numbers.close();
    }
}
