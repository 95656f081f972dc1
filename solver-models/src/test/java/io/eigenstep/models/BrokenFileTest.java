package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the .net reader on malformed, oversized and randomly corrupted files, which must give a one-line error, and on
 * valid files in various encodings and line endings.
 */
class BrokenFileTest {
    private static final String GOOD = """
            begin parameters
              1 k 2 # in µM
              2 K 3*k
            end parameters
            begin species
              1 A() K
              2 B() 0
            end species
            begin functions
              1 f() if(a>1,k,0)/(1+a)
            end functions
            begin reactions
              1 1 2 f
              2 1,1 2 0.5*Sat k K
            end reactions
            begin groups
              1 a 1,2*2
            end groups
            """;

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            3*k; 3*q; :3: 'q' is not defined
            3*k; 3*(k; :3: in '3*(k': expected ')'
            3*k; 3,5; :3: in '3,5': expected an operator
            3*k; 1/0; :3: the value of 'K' is Infinity
            3*k; time(); :3: the value of 'K' must not depend on time
            3*k; log(k); :3: there is no log
            3*k; exp(k,k); :3: exp takes 1 argument, not 2
            2 K; 2 k; :3: 'k' is defined twice
            2 K; K; :3: an entry must start with its index
            2 B() 0; 2 B(); :7: the entry ends before its value
            2 B(); 1 B(); :7: species need distinct indices
            if(a>1,k,0); tfun('x.dat'); :10: tfun (tabulated data) is not supported
            if(a>1,k,0); mratio(a,k,K); :10: mratio is not supported
            f() if; f(x) if; :10: functions with arguments
            1 1 2 f; 1 1 3 f; :13: there is no species 3
            1 1 2 f; 1 1, 2 f; :13: expected the index of a species
            1 1 2 f; 1 1 2; :13: the entry ends before its rate law
            Sat k K; Arrhenius k K; :14: the rate law 'Arrhenius' is not supported
            Sat k K; Sat k K K K; :14: Sat has more saturation constants
            Sat k K; Hill k K; :14: Hill takes three
            1,2*2; 1,2*9; :17: there is no species 9
            end species; ""; :9: expected 'end species'
            end groups; ""; :16: the groups block never ends
            begin groups; ""; :18: 'end groups' has no 'begin groups'
            reactions; reaction rules; : there is no reactions block
            """)
    void anErrorIsReportedWithItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> Nets.read(GOOD.replace(good, bad)))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining(".net" + message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void encodingsLineEndsAndBlanksDoNotMatter(String charset) throws IOException {
        double[] expected = Nets.derivative(Nets.read(GOOD), 0);
        String marked = charset.equals("UTF-8") ? "\ufeff" + GOOD : GOOD;
        for (String text : new String[] {
            marked.replace("\n", "\r\n"),
            GOOD.replace("\n", "\r"),
            GOOD.replace(' ', '\t').strip(),
            GOOD.replace(' ', '\u00a0')
        }) {
            assertThat(Nets.derivative(Nets.read(text.getBytes(Charset.forName(charset))), 0))
                    .containsExactly(expected);
        }
    }

    @Test
    void deepNestingAndOversizedOrBinaryFilesAreRejected(@TempDir Path folder) throws IOException {
        for (String deep :
                new String[] {"(".repeat(100_000) + "k", "-".repeat(100_000) + "k", "k" + "*a".repeat(100_000)}) {
            assertThatThrownBy(() -> Nets.read(GOOD.replace("(1+a)", deep)))
                    .hasMessageContaining(":10: the formula is nested");
        }
        Path huge = folder.resolve("huge.net");
        try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
            file.setLength(129 << 20);
        }
        assertThatThrownBy(() -> Model.read(huge)).hasMessageContaining("limit of 128 MB");
        assertThatThrownBy(() -> Nets.read(new byte[] {0x1f, (byte) 0x8b, 8, 0}))
                .hasMessageContaining("not a text file");
    }

    @Property(tries = 1500, seed = "5")
    void aMangledFileGivesAModelOrOneLineOfError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(GOOD);
        String letters = " \n,*()^-#$.e0129kafK<&\u2028";
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(3), String.valueOf(letters.charAt(random.nextInt(letters.length()))));
        }
        try {
            assertThat(Nets.derivative(Nets.read(text.toString()), 0)).isNotEmpty();
        } catch (ModelException fault) {
            assertThat(fault.getMessage()).doesNotContain("\n").contains(".net:");
        }
    }
}
