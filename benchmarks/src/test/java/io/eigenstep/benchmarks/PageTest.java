package io.eigenstep.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageTest {
    @TempDir
    Path folder;

    private Page page(String text) throws IOException {
        return new Page(Files.writeString(folder.resolve("page.md"), text));
    }

    @Test
    void replacesOnlyTheNamedPartAndCanDoSoAgain() throws IOException {
        Page page = page("It takes <!-- a -->?<!-- /a --> s.\n<!-- ab -->\nold\n<!-- /ab -->\nEnd\n");
        Table table = new Table("x", "y");
        table.row("$1", "2");
        for (int pass = 0; pass < 2; pass++) {
            page.write("a", "1.5");
            page.write("ab", table.toString());
            assertThat(page.file()).hasContent("""
                    It takes <!-- a -->1.5<!-- /a --> s.
                    <!-- ab -->

                    | x | y |
                    |---|---|
                    | $1 | 2 |

                    <!-- /ab -->
                    End
                    """);
        }
        assertThat(page.read("ab")).isEqualTo(table.toString().strip());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<!-- a -->", "<!-- /a --><!-- a -->", "<!-- a --><!-- /a --><!-- a --><!-- /a -->"})
    void leavesAPageWithFaultyMarkersUnchanged(String text) throws IOException {
        Page page = page(text);
        assertThatIOException().isThrownBy(() -> page.write("a", "new")).withMessageContaining("marker");
        assertThat(page.file()).hasContent(text);
    }

    @Test
    void formatsSignificantDigits() {
        assertThat(Stream.of(0.996, 2.0, 0.0314, 34.4, 123.0).map(Table::ratio))
                .containsExactly("1.0", "2.0", "0.031", "34", "120");
    }
}
