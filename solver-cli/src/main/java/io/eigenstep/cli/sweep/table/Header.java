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
 * The row that names the columns, with the delimiter that shows it. Since the model's names are known, it is the row
 * and delimiter that give the most of them, and not a guess from counts of commas.
 *
 * @param row counted from 1, as a spreadsheet does
 * @param score how well its cells fit, higher for better
 */
record Header(char delimiter, long row, List<String> cells, double score) {
    /** A single column reads alike with all three, but for decimal commas. So the comma is last. */
    private static final String DELIMITERS = "\t;,";

    static final int MOST_ROWS_ABOVE = 100;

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
            parser.stream().limit(MOST_ROWS_ABOVE + 1L).forEach(record -> {
                List<String> cells = cellsOf(record);
                List<String> words = cells.stream()
                        .filter(cell -> !cell.isEmpty() && !DecimalParser.looksNumeric(cell))
                        .toList();
                if (!words.isEmpty()) {
                    double known = (double) words.stream().filter(isKnown).count();
                    // Where no name is known, the refusal should be of the widest row, and of the lowest of those.
                    double rest =
                            known > 0 ? known / words.size() : (words.size() + record.getRecordNumber() / 1e3) / 1e9;
                    candidates.add(new Header(delimiter, record.getRecordNumber(), cells, known + rest));
                }
            });
        }
    }

    /** A stray quote is let through, to be refused as part of a cell, with its place. */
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
