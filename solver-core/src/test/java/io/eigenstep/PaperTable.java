package io.eigenstep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The recomputed tables of the papers, which are read from the folder of conformance data. */
public final class PaperTable {
    private PaperTable() {}

    /** A line of a table, whose cells hold no commas. */
    public record Row(List<String> header, List<String> cells) {
        public String text(String column) {
            return cells.get(header.indexOf(column));
        }

        public int whole(String column) {
            return Integer.parseInt(text(column));
        }

        /** A decimal, a fraction or inf. */
        public double number(String column) {
            return parse(text(column));
        }

        /** Numbers with spaces between; none for "constant". */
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
