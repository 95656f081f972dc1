package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * The reference solution that another simulator computed for a published model. Each row holds a time, followed by the
 * values at that time.
 */
record Answer(List<double[]> rows) {
    static Path data(String file) {
        return Path.of(System.getProperty("conformance.data"), file);
    }

    static List<Path> models(String format) throws IOException {
        try (Stream<Path> files = Files.list(data("models/" + format))) {
            return files.filter(file -> file.toString().endsWith("." + format))
                    .sorted()
                    .toList();
        }
    }

    static Answer of(Path model) throws IOException {
        return new Answer(Files.readAllLines(Path.of(model.toString().replaceAll("\\.\\w+$", ".expected.csv"))).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList());
    }

    double[] times() {
        return rows.stream().mapToDouble(row -> row[0]).toArray();
    }

    /**
     * Returns the largest error of the given values at the reference times. Each error is relative to the largest
     * magnitude in its column of the reference.
     */
    double errorOf(DoubleFunction<double[]> valuesAt) {
        double worst = 0;
        for (double[] row : rows) {
            double[] values = valuesAt.apply(row[0]);
            assertThat(values).hasSize(row.length - 1);
            for (int k = 0; k < values.length; k++) {
                worst = Math.max(worst, Math.abs(values[k] - row[k + 1]) / largestMagnitude(k + 1));
            }
        }
        return worst;
    }

    private double largestMagnitude(int column) {
        return rows.stream().mapToDouble(row -> Math.abs(row[column])).reduce(Double.MIN_VALUE, Math::max);
    }
}
