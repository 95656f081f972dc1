package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the {@code sweep} command: failed runs, bitwise agreement with {@code solve}, resumption after an interrupt,
 * and the rejection of invalid input without changes to existing files.
 */
class SweepCommandTest extends Commands {
    private static final String SWEEP = "sweep ~/m.ode --table ~/sets.csv ";
    private static final String TO_FILES =
            SWEEP + "--points 3 --output ~/out.csv --events ~/events.csv --stats ~/stats.json";

    /** Writes a model with the solution y = y₀/(1 − y₀t/tau), and a table of 40 values of tau. */
    @BeforeEach
    void writeTheModel() throws IOException {
        write("m.ode", "par tau=1\n!k=1/tau\ny'=k*y^2\ny(0)=1\naux rate=k\nglobal -1 y-.9 {}\n@ total=1\n");
        write(
                "sets.csv",
                "tau\n" + IntStream.rangeClosed(1, 40).mapToObj(k -> "-" + k).collect(Collectors.joining("\n")));
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aRunThatFailsHasARowAndTheRestGoOn() throws IOException {
        write("sets.csv", "TAU,y(0)\n2,1\n1,4\n0,1\n-1,3\n");
        assertThat(run(SWEEP + "--output ~/out.csv --stats - --plot ~/out.svg")).isEqualTo(1);
        List<String[]> rows =
                read("out.csv").lines().map(row -> row.split(",", -1)).toList();
        assertThat(rows.get(0)).containsExactly("run", "status", "time", "y", "rate");
        assertThat(rows)
                .extracting(row -> row[0] + " " + row[1])
                .endsWith("1 success", "2 step_too_small", "3 non_finite", "4 success");
        assertThat(Double.parseDouble(rows.get(1)[3])).isCloseTo(2, within(1e-4));
        assertThat(Double.parseDouble(rows.get(2)[2])).isCloseTo(0.25, within(1e-4));
        assertThat(Double.parseDouble(rows.get(4)[3])).isCloseTo(0.75, within(1e-4));
        assertThat(err).contains("run 2: No step is short enough", "run 3: ");
        assertThat(out).contains("\"status\" : \"step_too_small\"", "\"failedRuns\" : 2");
        assertThat(read("out.svg")).contains("<svg");
        assertThat(folder.resolve("out.csv.resume")).doesNotExist();
    }

    @Test
    void invalidValuesAreRejectedInTheirOwnRow() throws IOException {
        write("sets.csv", "y\n0\n-1\n");
        assertThat(run(SWEEP + "--atol 0")).isEqualTo(1);
        assertThat(out).contains("\n1,refused,,,\n2,success,1.0,");
        assertThat(err).contains("run 1: y starts at 0");
    }

    @ParameterizedTest
    @CsvSource({
        "../examples/enzyme.net, 'kcat,S(e)', --t-end 300 --set koff=50, 1",
        "../examples/enzyme.net, 'kcat,E0', --t-end 300 --linear sparse --method radau5 --columns states, 3",
        "../examples/front.ode, '', --times log:0.1:4 --method bdf, 2",
        "../examples/neuron.ode, 'drive,v', --points 7 --rtol 1e-4, 4",
        "../examples/binding.ode, '', --points steps --method mrk3, 2"
    })
    void rowsMatchSolveBitForBit(String model, String names, String options, int threads) throws IOException {
        String header = names.isEmpty() ? firstParameter(model) : names;
        int columns = header.split(",").length;
        List<String> values = List.of("0.7", "1.25", "3");
        write(
                "sets.csv",
                header + "\n"
                        + values.stream()
                                .map(value -> value + (columns > 1 ? ",2e-7" : ""))
                                .collect(Collectors.joining("\n")));
        String rows = options.contains("--points") || options.contains("--times") ? "" : " --times 300";
        StringBuilder expected = new StringBuilder();
        for (int k = 0; k < values.size(); k++) {
            String second = columns > 1 ? " --set " + header.split(",")[1] + "=2e-7" : "";
            assertThat(run("solve " + model + " " + options + rows + " --output - --set " + header.split(",")[0] + "="
                            + values.get(k) + second))
                    .isZero();
            String prefix = (k + 1) + ",success,";
            out.lines()
                    .skip(1)
                    .forEach(row -> expected.append(prefix).append(row).append('\n'));
        }
        assertThat(run("sweep " + model + " --table ~/sets.csv --threads " + threads + " " + options))
                .isZero();
        assertThat(out.substring(out.indexOf('\n') + 1)).isEqualTo(expected.toString());
    }

    private static String firstParameter(String model) throws IOException {
        return Files.readString(Path.of(model)).replaceFirst("(?s).*?\npar (\\w+).*", "$1");
    }

    /**
     * Starts or resumes the sweep, and interrupts it after the given number of further runs, which leaves its
     * unfinished files on disk.
     */
    private void interruptAfter(int runs) {
        assertThat(runInterrupted(TO_FILES, runs)).isEqualTo(1);
    }

    private List<String> results() throws IOException {
        return List.of(read("out.csv"), read("events.csv"), read("stats.json").replaceAll("\"seconds.*", ""));
    }

    @Test
    void anInterruptedSweepResumesAfterItsLastCompleteRun() throws IOException {
        assertThat(run(TO_FILES)).isZero();
        List<String> uninterrupted = results();
        interruptAfter(5);
        assertThat(read("stats.json")).contains("\"interrupted\"", "\"runs\" : 5");
        Files.writeString(folder.resolve("out.csv"), "6,success,0.0,1.0,2.0\n6,succ", StandardOpenOption.APPEND);
        interruptAfter(12);
        assertThat(run(TO_FILES + " --threads 3")).isZero();
        assertThat(err).contains("resuming after run 17");
        assertThat(results()).isEqualTo(uninterrupted);
        assertThat(folder.resolve("out.csv.resume")).doesNotExist();

        interruptAfter(5);
        write("out.csv", read("out.csv").replace("2,success", "2,SUCCESS"));
        assertThat(run(TO_FILES)).isZero();
        assertThat(err).contains("starts again");
        assertThat(results()).isEqualTo(uninterrupted);
    }

    @Test
    void anUnfinishedSweepIsNotMixedWithAnother() throws IOException {
        interruptAfter(5);
        String kept = read("out.csv");
        assertThat(run(TO_FILES + " --rtol 1e-3")).isEqualTo(2);
        write("sets.csv", read("sets.csv").replace("-40", "-41"));
        assertThat(run(TO_FILES)).isEqualTo(2);
        assertThat(err).contains("another model, table or options", "--restart");
        assertThat(read("out.csv")).isEqualTo(kept);
        assertThat(run(TO_FILES + " --restart")).isZero();
        assertThat(read("out.csv")).hasLineCount(121);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        tua|1; --output ~/old.csv; row 1, column 1: the model has no parameter or variable 'tua'; did you mean
        tau|1; --output ~/sets.csv; this command uses it already
        tau|1; --output ~/old.csv --threads 0; the number of threads
        tau|1; --output ~/old.csv --columns z; there is no column 'z'
        y,Y(0)|1,2; --output ~/old.csv; sets the same value as column 1
        tau|1; --plot ~/out.png; must be a file
        """)
    void aRejectedCommandLeavesTheFilesUnchanged(String table, String options, String message) throws IOException {
        write("sets.csv", table.replace('|', '\n'));
        write("old.csv", "kept");
        assertThat(run(SWEEP + options)).isEqualTo(2);
        assertThat(err).hasLineCount(1).contains(message);
        assertThat(read("old.csv") + read("sets.csv")).isEqualTo("kept" + table.replace('|', '\n'));
    }

    @Test
    void theVersionIsThatOfTheBuild() {
        assertThat(run("--version")).isZero();
        assertThat(out).matches("eigenstep \\d+\\.\\d+\\.\\d+\\S*\\s+");
    }
}
