package io.eigenstep.cli.sweep.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the reading of a {@link ParameterTable} with various separators, decimal marks and encodings, and the rejection
 * of invalid or ambiguous cells with their position.
 */
class ParameterTableTest {
    private static final List<String> NAMES = List.of("k", "é", "@c::A(x,y)");
    private static final String CLEAN = "[k, é] [[1.5, 2000.0], [-0.25, 0.001]]";

    private static String resolveName(String name) {
        if (!NAMES.contains(name)) {
            throw new IllegalArgumentException("unknown " + name);
        }
        return name;
    }

    /**
     * Writes a text to a file, with | replaced by a line break, reads it as a table, and returns the column names and
     * rows as one string.
     */
    private static String read(String text, Charset charset) throws IOException {
        Path file = Files.write(
                Files.createTempFile("table", ".csv"), text.replace('|', '\n').getBytes(charset));
        try (ParameterTable table = ParameterTable.read(file, ParameterTableTest::resolveName)) {
            List<String> rows = new ArrayList<>();
            table.rowsAfter(0).forEachRemaining(row -> rows.add(Arrays.toString(row)));
            return table.names() + " " + rows;
        } finally {
            Files.delete(file);
        }
    }

    private static String read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "k,é|1.5,2000|-.25,1e-3|",
                "k,é\r|1.5,2000\r|-.25,1e-3",
                "k,é\r1.5,2000\r-.25,1e-3\r",
                "k;é|1,5;2000|-0,25;1,00E-03",
                "sep=;|k;é|1,5;2.000,0|−0,25;0,001",
                "k;é|1,500;2 000|-0,25;0,001",
                "k\té|1,5\t2000|-0,25\t0,001",
                "k\t\té\t|1.500\t\t2,000.00\t|-0.25\t\t0.001\t",
                "\"k\",\"é\"|\"1,5\",\"2000\"|\"-0,25\",\"1e-3\"",
                "  k  , \"é\" | +1.5 , 2000 | -.25 , 1e-3 ",
                "||k,é,,|,,,|1.5,2000,,||  |-.25,1e-3,,|,,,|",
                "Sweep of k, é, and more; May|2026||k;é|1,5;2000|-,25;1e-3",
                "k|\"A title, on|two lines\",|,k,é|,1.5,2000|,-.25,1e-3"
            })
    void aTableIsTheSameHoweverItIsSaved(String text) throws IOException {
        assertThat(read(text)).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "windows-1252, false"
    })
    void aTableIsTheSameInAnyEncoding(String charset, boolean hasByteOrderMark) throws IOException {
        String text = (hasByteOrderMark ? Character.toString(0xfeff) : "") + "\"k\"\té" + Character.toString(0xa0)
                + "|1.5\t2000|-.25\t1e-3";
        assertThat(read(text, Charset.forName(charset))).isEqualTo(CLEAN);
    }

    @Test
    void oneColumnMayHaveDecimalCommasAndANameMayHaveAnApostrophe() throws IOException {
        assertThat(read("k|1,5|2,250")).isEqualTo("[k] [[1.5], [2.25]]");
        assertThat(read("\"'@c::A(x,y)\",k|1,2")).isEqualTo("[@c::A(x,y), k] [[1.0, 2.0]]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
        k,q|1,2# row 1, column 2: unknown q
        Title||p;q|1,5;2# row 3, column 1: unknown p
        k,é,k|1,2,3# row 1, column 3: 'k' sets the same value as column 1
        k,é|1,2||3,# row 4, column 2: there is no value for 'é'
        k,é|1# row 2, column 2: there is no value
        k,é|1,5,2,5# row 2, column 3: '2' stands in a column that has no name
        ,k|0,1# row 2, column 1: '0' stands in a column that has no name
        k,é|1,5%# row 2, column 2: '5%' is not a number
        k,é|1,NaN# row 2, column 2: 'NaN' is not a number
        k,é|1,1e999# row 2, column 2: '1e999' is too large
        k,é|1,"2|3,4# row 2, column 2: '2 3,4' is not a number
        k,é|1,2|k,é|3,4# row 3, column 1: 'k' is not a number
        1,2|k,é|3,4# row 1, column 1: there are numbers above the header
        k;é|0,5;1.500# row 2, column 2: '1.500' is ambiguous in this table; write 1500 or 1.5000
        k;é|2;1.500# row 2, column 2: '1.500' is ambiguous
        k,é|2,"1,500"# row 2, column 2: '1,500' is ambiguous
        k;é|1,500;2|3;0.5# row 2, column 1: '1,500' is ambiguous
        k|1,500# row 2, column 1: '1,500' is ambiguous
        k,é# there are no rows
        1,2|3,4# there is no header
        """)
    void invalidOrAmbiguousCellsAreRejectedWithTheirPosition(String text, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> read(text)).withMessageContaining(message);
    }

    @Property(seed = "8", tries = 500)
    void anyTextIsReadOrRejectedCleanly(
            @ForAll @StringLength(max = 30) @Chars({'k', '1', '0', ',', ';', '.', '"', '|', '|', ' ', 'e', '-', '\t'})
                    String text)
            throws IOException {
        try {
            assertThat(read("k|" + text)).startsWith("[k] [[");
        } catch (IllegalArgumentException rejection) {
            assertThat(rejection).hasMessageMatching("(?s).*: (row \\d+, column \\d+: |there are no rows).*");
        }
    }
}
