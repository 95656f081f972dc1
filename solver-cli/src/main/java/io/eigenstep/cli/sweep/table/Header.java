package io.eigenstep.cli.sweep.table;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The header row of a parameter table, together with the table's delimiter. The two are detected together, as the row
 * and delimiter that yield the most names of the model's parameters and initial values. They are not guessed from the
 * counts of delimiter characters.
 *
 * @param row the row number, counted from 1 as in a spreadsheet
 * @param score how well the cells match the model's names; the candidate with the highest score is the header
 */
record Header(char delimiter, long row, List<String> cells, double score) {
    /**
     * The column delimiters that are tried on a table. If several match the header to the model's names equally well,
     * the earliest is chosen. That happens in a single-column table, where splitting at commas would break numbers with
     * decimal commas, so the comma is last.
     */
    private static final String DELIMITERS = "\t;,";

    /** Maximum number of rows, such as titles, that may precede the header. */
    static final int MAX_ROWS_ABOVE = 100;

    /**
     * Detects the header row and the delimiter in the initial part of a table's text.
     *
     * @param isKnown tests whether a name is a parameter or initial value of the model
     */
    static Header find(String beginning, Predicate<String> isKnown) throws IOException {
        List<Header> candidates = new ArrayList<>();
        for (int k = 0; k < DELIMITERS.length(); k++) {
            collect(beginning, DELIMITERS.charAt(k), isKnown, candidates);
        }
        return candidates.stream()
                .max(Comparator.comparingDouble(Header::score))
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no header; the first row must name parameters or initial values"));
    }

    private static void collect(String beginning, char delimiter, Predicate<String> isKnown, List<Header> candidates)
            throws IOException {
        try (CSVParser parser = format(delimiter).parse(new StringReader(beginning))) {
            parser.stream().limit(MAX_ROWS_ABOVE + 1L).forEach(record -> {
                List<String> cells = cellsOf(record);
                List<String> words = cells.stream()
                        .filter(cell -> !cell.isEmpty() && !DecimalParser.looksNumeric(cell))
                        .toList();
                if (!words.isEmpty()) {
                    double known = (double) words.stream().filter(isKnown).count();
                    // The score is the number of cells that name a parameter or initial value, plus a tie-breaker. The
                    // tie-breaker is the fraction of non-numeric cells that are such names. Rows without such a name
                    // score far lower, ranked by their number of non-numeric cells, with ties going to the later row.
                    // If one of them is chosen, the error about an unknown name refers to it.
                    double rest =
                            known > 0 ? known / words.size() : (words.size() + record.getRecordNumber() / 1e3) / 1e9;
                    candidates.add(new Header(delimiter, record.getRecordNumber(), cells, known + rest));
                }
            });
        }
    }

    /**
     * Returns a lenient CSV format with the given delimiter. A stray quote does not cause a parse error, so that it is
     * rejected later as an invalid cell, with its row and column.
     */
    static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .setLenientEof(true)
                .get();
    }

    static List<String> cellsOf(CSVRecord record) {
        return record.stream().map(TableText::cleaned).toList();
    }
}
