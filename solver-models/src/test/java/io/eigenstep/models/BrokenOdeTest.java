package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the errors and warnings of the .ode reader on malformed, unsupported, oversized and randomly corrupted files.
 * Also tests that encodings, line endings and the locale do not affect a valid file.
 */
class BrokenOdeTest {
    private static final String GOOD = """
        # rates in µM/s
        par gain=2, tau=.5
        !rate=1/tau
        f(u,w)=if(u>w)then(u^2)else(heav(w))
        drive=gain*f(x,z)+sum(0,1)of(shift(v1,i'))
        x'=-rate*x+drive*(t<3)
        v[1..2]'=x-[j]*v[j]
        0=z-x
        solve z=1
        global 1 x-2 {x=0;gain=gain/2}
        aux twice=2*x
        init x=1
        @ total=5, dt=.1
        done
        """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        gain*f| gian*f| :5: 'gian' is not defined; did you mean 'gain'?
        heav(w)| heavy(w)| :4: 'heavy' is not a function; did you mean 'heav'?
        f(x,z)| f(x)| :5: 'f' takes 2 arguments, not 1
        f(x,z)| f| :5: 'f' is a function
        f(x,z)| twice| :5: 'twice' is an aux
        f(x,z)| drive| :5: 'drive' depends on itself
        u^2| f(u,u)| :4: functions are nested too deeply
        (t<3)| (t<3| :6: in '-rate*x+drive*(t<3': expected ')'
        tau=.5| tau=1/2| :2: the value of 'tau' must be a plain number
        tau=.5| tau=0,5| :2: expected a name, but found '5'
        tau=.5| X=1| :6: 'x' is defined twice, first on line 2
        1/tau| x| :3: the derived parameter 'rate' must not depend
        init x=1| x(0)=gain| :12: the value of 'x(0)' must be a plain number
        sum(0,1)| sum(0,2)| :5: nothing of its kind stands 2 places after 'v1'
        v[1..2]'| v'| :7: [j] stands outside any array
        solve z=1| z=1| :8: each algebraic equation needs one unknown
        {x=0;| {drive=0;| :10: an event can set only variables and parameters
        global 1| global 0| :10: an event of sign 0
        {x=0;| {out_put=1;| :10: the event target out_put is not supported
        f(x,z)| delay(x,1)| :5: delay (a delay equation) is not supported
        f(x,z)| normal(0,1)| :5: normal (noise) is not supported
        f(x,z)| int{exp(-t)#x}| :5: int (an integral equation) is not supported
        init x=1| wiener w| :12: wiener (noise) is not supported
        init x=1| markov m 2| :12: markov (noise) is not supported
        init x=1| volt u=1| :12: volt (an integral equation) is not supported
        init x=1| table h h.tab| :12: table (tabulated data) is not supported
        init x=1| export {x} {y}| :12: export (outside code) is not supported
        init x=1| "#include other.ode"| :12: #include is not supported
        init x=1| q(t+1)=q| :12: x(t+1)= (a map) is not supported
        init x=1| hello there| :12: 'hello' is not a keyword
        init x=1| %[1..2]| :12: the block has no closing line
        dt=.1| meth=Discrete| :13: @ meth=discrete (a map) is not supported
        dt=.1| dt=-.1| :13: a negative dt
        dt=.1| poimap=section| :13: @ poimap
        dt=.1| dll_lib=a.so| :13: @ dll_lib (outside code) is not supported
        "# rates in µM/s"| 2| :1: XPPAUT's old format
        "# rates in µM/s"| done| : there is no differential equation
        """)
    void anErrorIsReportedWithItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> Odes.read(GOOD.replace(good, bad)))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining(".ode" + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        init x=1| bdry x-1| :12: bdry (a boundary condition) has no effect
        init x=1| init xx=1| :12: 'xx' has no differential equation
        2*x| delay(x,1)| :11: delay (a delay equation) is not supported, so there is no column 'twice'
        "@ total"| @total| :13: the first option counts here
        tau=.5| tau=.5 # tau=1| :2: what follows # is taken as a comment
        init x=1| decay is slow| :12: 'decay is slow' starts with d, and so ends the model
        """)
    void ignoredOrAmbiguousInputGivesAWarning(String good, String bad, String message) throws IOException {
        assertThat(Odes.read(GOOD.replace(good, bad)).warnings())
                .singleElement()
                .asString()
                .contains(".ode" + message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void encodingsLineEndsAndBlanksDoNotMatter(String charset) throws IOException {
        String marked = charset.equals("UTF-8") ? "\ufeff" + GOOD : GOOD;
        for (String text : List.of(
                marked.replace("\n", " \r\n"),
                GOOD.replace("\n", "\r"),
                GOOD.replace(' ', '\t').replace("done", "").strip(),
                GOOD.replace(' ', '\u00a0'))) {
            assertThat(Nets.derivative(Nets.read(text.getBytes(Charset.forName(charset)), ".ode"), 0))
                    .containsExactly(0, 1, 1, 0, 0);
        }
    }

    /**
     * Reads an upper-case file in the Turkish locale, where locale-dependent case conversion would turn I into a
     * dotless ı.
     */
    @Test
    void neitherTheLocaleNorThePathMatters(@TempDir Path folder) throws IOException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr"));
        try {
            Path file = Files.writeString(folder.resolve("my model.txt"), GOOD.toUpperCase(Locale.ROOT));
            assertThat(Nets.derivative(Model.read(file), 0)).containsExactly(0, 1, 1, 0, 0);
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void inputBeyondTheSizeLimitsIsRejected() {
        assertThatThrownBy(() -> Odes.read("x'=" + "(".repeat(100_000))).hasMessageContaining("nested more than 200");
        assertThatThrownBy(() -> Odes.read("x[1..999999999]'=1")).hasMessageContaining("a million statements");
        assertThatThrownBy(() -> Odes.read("x'=sum(1,1e9)of(x)")).hasMessageContaining("5 million terms");
        String doubling = IntStream.range(0, 60)
                .mapToObj(k -> "f" + k + "(u)=f" + (k + 1) + "(u)+f" + (k + 1) + "(-u);;")
                .collect(Collectors.joining());
        assertThatThrownBy(() -> Odes.read(doubling + "f60(u)=u;;x'=f0(x)")).hasMessageContaining("5 million terms");
    }

    @Test
    void longFormulasAndLongDependencyChainsAreAccepted() throws IOException {
        assertThat(Odes.derivative("x(0)=1;;x'=0" + "+x/x".repeat(20_000))).containsExactly(20_000);
        assertThat(Odes.derivative("x'=q1;;q[1..20000]=q[j+1]+1;;q20001=x")).containsExactly(20_000);
    }

    @Property(tries = 4000, seed = "6")
    void aMangledFileGivesAModelOrOneLineOfError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(GOOD);
        String letters = " \n,;*()[]{}^-#%@!=\\'/.e0129jtxd<&\u2028";
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            int from = random.nextInt(GOOD.length() - 12);
            String insertion = random.nextInt(4) == 0
                    ? GOOD.substring(from, from + random.nextInt(12))
                    : String.valueOf(letters.charAt(random.nextInt(letters.length())));
            text.replace(at, at + random.nextInt(3), insertion);
        }
        try {
            assertThat(Odes.derivative(text.toString())).isNotEmpty();
        } catch (ModelException fault) {
            assertThat(fault.getMessage()).doesNotContain("\n").containsPattern("\\.ode(:[0-9]+: |: there is no diff)");
        }
    }
}
