package io.eigenstep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.cli.console.Console;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the command-line options and {@code analyze} subcommands for contractivity, against expected exit codes and
 * fragments of output.
 */
class ContractivityCommandsTest {
    /**
     * Runs a command line, checks its exit code, and returns its standard output and standard error together. Spaces
     * and carriage returns are removed, so that the layout of tables and JSON does not matter.
     */
    private static String run(int code, String line) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        assertThat(Main.run(new Console(bytes, new PrintStream(bytes, true, UTF_8), false), line.split(" ")))
                .isEqualTo(code);
        return bytes.toString(UTF_8).replace(" ", "").replace("\r", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            0; analyze threshold --steps 1 --order 2 --json; "threshold":2.0,"alpha":[-1.0,1.0],"beta":[0.5,0.5]
            0; analyze threshold --steps 3 --order 1 --json; "threshold":"Infinity"
            0; analyze threshold --steps 2 --order 4 --json; "threshold":0.0,"alpha":[],"beta":[]
            0; analyze threshold --steps 9 --order 6; S(9,6)=0.9052778158sum
            0; analyze threshold --steps 2 --order 3 --linear-problems; R(2,3)=1.224744871sum
            2; analyze threshold --steps 31 --order 2; from1to30
            0; analyze problem advection --size 50; max50nobound0.040.030.02
            0; analyze problem advection --size 50 --json; "1":{"holds":true,"rho":50.0,
            0; analyze problem hires; failsatt=0intherowofy4
            0; analyze problem b5 --json; "max":{"holds":false,"rho":"Infinity","time":0.0,"samples":1,"row":0,
            0; analyze problem ../examples/enzyme.net; positivity102nobound
            2; analyze problem hires --t-end -1; forwards
            0; analyze method contractive; order1234
            0; analyze method one-leg; spectralradiusatinfinity0.0910.7140.844
            0; solve advection --method contractive --rho 250 --stats -; "norm":"max","rho":250.0,"rhoSource":"declared"
            0; solve burgers --method contractive --rtol 1e-2; certifiedinthe1-norm
            1; solve burgers --method contractive --norm max; failsintherowofy61
            1; solve hires --method contractive --stats -; "status":"not_contractive"
            0; solve hires --method contractive --allow-uncertified; Guarantee0of
            0; solve hires --method contractive --non-negative --rtol 1e-3; certifiedforpositivity
            0; solve heat-1d --method contractive --rtol 1e-3; Moststepsareoforder1
            0; solve advection --method li5 --cap-step --rtol 1e-2; Guarantee0of
            0; solve rober --method bdf --ratio-limits; bdfwithratiolimits
            2; solve advection --rho 200; needs--cap-step
            2; solve advection --ratio-limits; isforbdf
            2; solve advection --method contractive --norm 3; choosefrommax
            2; solve advection --method contractive --rho -1; notnegative
            0; compare advection --methods contractive,bdf --norm 1 --rtol 1e-3 --repeat 1; contractive
            """)
    void givesTheExpectedExitCodeAndOutput(int code, String line, String expected) {
        assertThat(run(code, line).replace("\n", "")).contains(expected);
    }

    @Test
    void theRowsStayWithinTheBounds() {
        String rows = run(0, "solve advection --size 200 --method contractive --rtol 1e-1 --points 501 --output -");
        assertThat(rows.lines()
                        .skip(1)
                        .flatMap(row -> Arrays.stream(row.split(",")).skip(1))
                        .map(Double::valueOf))
                .hasSize(501 * 200)
                .allMatch(y -> y >= -1e-12 && y <= 1 + 1e-12);
    }
}
