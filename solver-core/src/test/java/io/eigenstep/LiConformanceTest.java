package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the tableaux of {@code li3} to {@code li7} against an independent construction. Runs only if the property
 * {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class LiConformanceTest {
    /**
     * Returns the reference values stored under a key in the JSON object of Li's method of the given order. Nested
     * arrays are flattened.
     */
    private static double[] field(int order, String key) throws IOException {
        String json = Files.readString(PaperTable.file("li-methods.json"));
        int from = json.indexOf('"' + key + '"', json.indexOf("\"li" + order)) + key.length() + 2;
        return Pattern.compile("-?[0-9][0-9.eE+-]*")
                .matcher(json.substring(from).split("\"", 2)[0])
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, 7})
    void theTableauIsTheReference(int order) throws IOException {
        Tableau tableau = Method.li(order).tableaux().get(0);
        assertThat(tableau.alpha()).containsExactly(field(order, "alpha"));
        assertThat(tableau.nodes()).containsExactly(field(order, "nodes"), within(1e-11));
        assertThat(tableau.gamma()).containsExactly(field(order, "gamma"), within(1e-11));
        assertThat(flat(tableau.c11())).containsExactly(field(order, "C11"), within(1e-10));
        assertThat(flat(tableau.c12())).containsExactly(field(order, "C12"), within(1e-10));
        assertThat(tableau.eigenvalues().stream()
                        .mapToDouble(Tableau.Eigenvalue::real)
                        .toArray())
                .containsExactly(field(order, "eigenvalues"), within(1e-9));
        assertThat(tableau.spectralRadiusAtInfinity())
                .isCloseTo(field(order, "spectralRadiusAtInfinity")[0], within(1e-7));
    }

    private static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }
}
