package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the {@code solve} command on .ode files: the file's own time span and output options, their overriding on the
 * command line, event output, warnings and errors.
 */
class OdeCommandsTest extends Commands {
    private static final String[] DECAY = {
        "par half=1", "!k=ln(2)/half", "x'=-k*x", "x(0)=8", "aux twice=2*x", "@ t0=1, total=3, dt=0.5, nout=2"
    };

    @Test
    void theFileGivesTheSpanTheRowsAndTheColumns() throws IOException {
        assertThat(solve("--output -", DECAY)).isZero();
        assertThat(out).startsWith("time,x,twice\n");
        assertThat(column(0)).containsExactly(1, 2, 3, 4);
        assertThat(column(2)).containsExactly(new double[] {16, 8, 4, 2}, within(1e-4));
        assertThat(err).isEmpty();
    }

    @Test
    void optionsOverruleTheFile() throws IOException {
        assertThat(solve("--output - --t-start 0 --points 2 --columns X --set HALF=3 --set x=2", DECAY))
                .isZero();
        assertThat(column(0)).containsExactly(0, 3);
        assertThat(column(1)).containsExactly(new double[] {2, 1}, within(1e-5));
    }

    @Test
    void eventsAreWrittenCountedAndDrawn() throws IOException {
        assertThat(solve(
                        "--events ~/e.csv --stats ~/s.json --plot ~/p.svg",
                        "x'=1",
                        "global 1 x-1 {x=0}",
                        "@ total=3.5"))
                .isZero();
        assertThat(read("e.csv")).startsWith("time,event,x\n").contains(",global 1 x-1,0.0\n");
        assertThat(column(read("e.csv"), 0)).containsExactly(new double[] {1, 2, 3}, within(1e-9));
        assertThat(read("s.json")).contains("\"events\" : 3");
        assertThat(out).containsPattern("Events +3");
        assertThat(read("p.svg")).contains("<svg");
    }

    @Test
    void aWarningGoesToStandardError() throws IOException {
        assertThat(solve("--output - --points 2", "x'=1", "bdry x-1")).isZero();
        assertThat(err).hasLineCount(1).contains("m.ode:2:", "bdry");
        assertThat(lastValue(1)).isCloseTo(20, within(1e-9));
    }

    @Test
    void aTimeLimitLeavesTheRowsSoFar() throws IOException {
        assertThat(solve("--time-limit 0.05 --t-end 1e12 --points 2 --output - --stats ~/s.json", "x'=cos(t)"))
                .isOne();
        assertThat(column(0)).containsExactly(0);
        assertThat(read("s.json")).contains("\"status\" : \"time_limit\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            --method gbdf; gbdf takes no mass matrix
            --linear krylov; GMRES
            --set rat=1; rate
            --time-limit 0; positive
            --events - --stats -; cannot both
            --events ~/m.ode; uses it already
            """)
    void invalidOptionsAreRejected(String options, String cause) throws IOException {
        assertThat(solve(options, "par rate=1", "x'=-rate*z", "0=z-x", "solve z=0"))
                .isEqualTo(2);
        assertThat(err).contains(cause);
    }
}
