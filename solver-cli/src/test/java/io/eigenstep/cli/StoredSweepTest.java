package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests that an unfinished parameter sweep written by an earlier release can be resumed. The stored files, and the
 * hashes (fingerprints) that identify a sweep in this class, were written by release 5d0202e. Never update them: if a
 * test fails, restore compatibility or add a migration.
 */
class StoredSweepTest extends Commands {
    private static final Path FORMAT_1 = Path.of("src/test/resources/stored/resume-format-1");

    /**
     * Resumes a stored, unfinished parameter sweep for a few runs, and checks that its earlier rows are kept. The
     * script {@code .ci/run} also resumes this sweep, through the launcher script, and completes it.
     */
    @Test
    void aSweepOfFormat1ResumesAndKeepsItsRows() throws IOException {
        for (String name : List.of("decay.ode", "sets.csv", "out.csv", "out.csv.resume")) {
            Files.copy(FORMAT_1.resolve(name), folder.resolve(name));
        }
        String storedRows = read("out.csv");

        String options = "--method bdf --linear dense --rtol 1e-9";
        runInterrupted("sweep ~/decay.ode --table ~/sets.csv --output ~/out.csv " + options, 4);

        assertThat(err).contains("resuming after run 16", "20 of 300 runs done");
        String rows = read("out.csv");
        assertThat(rows).startsWith(storedRows);
        assertThat(column(rows, 0))
                .containsExactly(IntStream.rangeClosed(1, 20).asDoubleStream().toArray());

        // The first new row must belong to row 17 of the table. Its neighbours differ from it by more than 0.01.
        assertThat(run("solve ~/decay.ode --set k=1.16 --method radau5 --rtol 1e-10 --points 2 --output -"))
                .isZero();
        assertThat(column(rows, 4)[16]).isCloseTo(lastValue(2), within(1e-3));
    }

    /**
     * Checks the fingerprint that identifies a parameter sweep in its resume file. The fingerprint hashes the text of
     * each option's parsed value, so a new type for an option, or a renamed enum constant, would change it. A stored
     * sweep would then be rejected as a different one.
     */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        3a23d43e-1ded-35f6-b95c-f9f184e42e79; --method contractive --norm max --rho 50 --allow-uncertified
        1e3d6e6c-2581-320b-9881-f079ca9f22d3; --method contractive --norm 1 --t-start 0.25 --t-end 2 --set c=3 --set y=2
        54f488d9-cc03-3d29-bf46-7f45d6839363; --method contractive --norm positivity --non-negative --time-limit 60
        c77c3b4d-3f2b-3fba-be77-d1b2af8fb041; --method bdf --cap-step --norm 2 --device cpu
        ae990a94-dae1-3204-a873-562d4a3009e3; --max-step 0.5 --max-order 3 --max-steps 1000 --times 0.5,1
        9ff65295-64cf-302f-85ca-98a4e7ebf667; --method bdf-like --alpha 2/3 --fixed-step 0.125 --points 3 --columns y
        1961f187-ee5f-32ad-b66e-49628a93ec6a; --method bdf --ratio-limits --rtol 1e-4 --atol 1e-8 --linear band
        47e3a1a3-9804-3b9e-8ffb-d2f88d54a9eb; --events ~/events.csv --threads 3 --repeat 2
        """)
    void everyOptionKeepsItsFingerprint(String fingerprint, String options) throws IOException {
        Files.writeString(folder.resolve("m.ode"), "par tau=1,c=1\ny'=-c*y/tau\ny(0)=1\n@ total=1\n");
        Files.writeString(folder.resolve("sets.csv"), "tau\n1\n2\n");
        runInterrupted("sweep ~/m.ode --table ~/sets.csv --output ~/out.csv " + options, 0);
        assertThat(read("out.csv.resume").lines()).contains("sweep=" + fingerprint);
    }
}
