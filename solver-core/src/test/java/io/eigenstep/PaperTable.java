package io.eigenstep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Reads the recomputed tables of the source papers, which are CSV files in the conformance data folder. */
public final class PaperTable {
    private PaperTable() {}

    /** One row of a table, with the table's header for looking up cells by column name. Cells contain no commas. */
    public record Row(List<String> header, List<String> cells) {
        public String text(String column) {
            return cells.get(header.indexOf(column));
        }

        public int whole(String column) {
            return Integer.parseInt(text(column));
        }

        /** Returns the value of a cell that holds a decimal number, a fraction such as 2/3, or "inf". */
        public double number(String column) {
            return parse(text(column));
        }

        /** Returns the space-separated numbers in a cell, or an empty array if the cell is empty or "constant". */
        public double[] numbers(String column) {
            return Arrays.stream(text(column).split(" "))
                    .filter(word -> !word.isEmpty() && !word.equals("constant"))
                    .mapToDouble(Row::parse)
                    .toArray();
        }

        private static double parse(String text) {
            String[] parts = text.replace("inf", "Infinity").split("/", -1);
            return Double.parseDouble(parts[0]) / (parts.length > 1 ? Double.parseDouble(parts[1]) : 1);
        }
    }

    public static Path file(String name) {
        return Path.of(System.getProperty("conformance.data"), "paper-tables", name);
    }

    public static List<Row> rows(String name) throws IOException {
        List<List<String>> lines = Files.readAllLines(file(name)).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        return lines.stream().skip(1).map(cells -> new Row(lines.get(0), cells)).toList();
    }
}
