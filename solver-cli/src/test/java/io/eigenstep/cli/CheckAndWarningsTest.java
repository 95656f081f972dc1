package io.eigenstep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code --check}, and the way that warnings reach standard error and {@code --stats}, in runs and sweeps. */
class CheckAndWarningsTest extends Commands {
    private static final String SWEEP =
            "sweep ~/lorenz.ode --table ~/sets.csv --check --output ~/out.csv --stats ~/stats.json --rtol 1e-4";

    /** Writes the Lorenz system, and a table whose odd rows are chaotic and whose even rows come to rest. */
    @BeforeEach
    void writeTheModel() throws IOException {
        Files.writeString(
                folder.resolve("lorenz.ode"),
                "par r=28\nx'=10*(y-x)\ny'=x*(r-z)-y\nz'=x*y-8/3*z\ninit x=-8,y=7,z=27\n@ total=30\n");
        Files.writeString(folder.resolve("sets.csv"), "r\n" + "28\n2\n".repeat(12));
    }

    private static double checkedDigits(String json) {
        return Double.parseDouble(json.replaceFirst("(?s).*\"checkedDigits\" : ([0-9.]+).*", "$1"));
    }

    @Test
    void theListOfWarningsIsAlwaysPresent() {
        assertThat(run("solve hires --stats -")).isZero();
        assertThat(out).contains("\"warnings\" : [ ]").doesNotContain("checkedDigits");
        assertThat(err).isEmpty();
        assertThat(run("solve hires --max-steps 5 --check --stats -")).isEqualTo(1);
        assertThat(out).contains("\"warnings\" : [ ]", "\"checkedDigits\" : 0.0");
    }

    @Test
    void aWarningIsPrintedOnceAndLeavesTheRunASuccess() throws IOException {
        assertThat(run("solve ~/lorenz.ode --check --points 2 --repeat 2 --output - --stats ~/stats.json"))
                .isZero();
        assertThat(out).hasLineCount(3);
        assertThat(err).containsOnlyOnce("eigenstep: warning: From t = ");
        assertThat(read("stats.json")).contains("\"success\"", "\"From t = ", "\"checkedDigits\" : 0.0");
    }

    @Test
    void theSummaryShowsTheDigitsOfTheEndState() throws IOException {
        assertThat(run("solve hires --check --stats ~/stats.json")).isZero();
        assertThat(out).containsPattern("y8 +\\S+ +[0-9.]+ digits").contains("Checked ");
        double published = Double.parseDouble(out.replaceFirst("(?s).*Accuracy +(\\S+).*", "$1"));
        assertThat(checkedDigits(read("stats.json"))).isCloseTo(published, within(0.35));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../examples/neuron.ode --points steps",
                "../examples/infusion.ode --method bdf",
                "../examples/binding.ode --method radau5 --times log:0.01:9",
                "../examples/enzyme.net --t-end 600 --points steps"
            })
    void theRowsAreUnchangedAndEachHasItsDigits(String arguments) throws IOException {
        assertThat(run("solve " + arguments + " --output -")).isZero();
        String plain = out;
        assertThat(run("solve " + arguments + " --output - --digits ~/digits.csv --stats ~/stats.json"))
                .isZero();
        assertThat(out).isEqualTo(plain);
        assertThat(err).isEmpty();
        String digits = read("digits.csv");
        String header = plain.lines().findFirst().orElseThrow();
        assertThat(digits).startsWith(header);
        assertThat(column(digits, 0)).containsExactly(column(0));
        double least = IntStream.range(1, header.split(",").length)
                .boxed()
                .flatMapToDouble(k -> Arrays.stream(column(digits, k)))
                .min()
                .orElseThrow();
        assertThat(checkedDigits(read("stats.json"))).isEqualTo(least).isBetween(3.0, 8.0);
    }

    @Test
    void anObservableCountsWithItsOwnDigits() throws IOException {
        solve("--check --points 2 --output - --stats ~/stats.json", "y'=-y^2", "y(0)=1", "aux p=y^100", "@ total=1");
        double digits = -Math.log10(Math.abs(lastValue(2) / Math.pow(0.5, 100) - 1));
        assertThat(checkedDigits(read("stats.json"))).isCloseTo(digits, within(0.3));
    }

    @Test
    void aSweepListsEveryWarnedRunAlsoAfterAResume() throws IOException {
        assertThat(run(SWEEP)).isZero();
        assertThat(err)
                .contains("warning: run 19: ", "12 runs have warnings: 1, 3, 5,")
                .doesNotContain("run 21: ");
        String odd = IntStream.range(0, 12).mapToObj(k -> "" + (2 * k + 1)).collect(Collectors.joining(", "));
        String stats = read("stats.json").replaceAll("\"seconds.*", "");
        assertThat(stats)
                .contains("\"warnedRuns\" : 12", "[ " + odd + " ]", "\"Run 1: ", "\"leastCheckedRun\" : 1")
                .doesNotContain("Run 21");
        assertThat(read("out.csv")).startsWith("run,status,time,x,y,z\n1,success,");

        assertThat(runInterrupted(SWEEP, 5)).isEqualTo(1);
        assertThat(run(SWEEP)).isZero();
        assertThat(err).contains("resuming after run 5", "12 runs have warnings: 1, 3, 5,");
        assertThat(read("stats.json").replaceAll("\"seconds.*", "")).isEqualTo(stats);
    }

    /** With a = 25, the solution falls far below the absolute tolerance and grows again, which causes a warning. */
    @Test
    void aWarningOfTheSolverReachesEveryCommand() throws IOException {
        assertThat(solve("--atol 1e-6 --repeat 2 --stats -", "par a=25", "y'=2*a*(t-1)*y", "y(0)=1", "@ total=2"))
                .isZero();
        assertThat(err).containsOnlyOnce("eigenstep: warning: At t = ");
        assertThat(out).contains("\"warnings\" : [ \"At t = ");

        assertThat(run("solve ~/m.ode --atol 1e-6 --check --stats -")).isZero();
        assertThat(checkedDigits(out)).isZero();

        assertThat(run("compare ~/m.ode --atol 1e-6 --methods mrk --rtol 1e-6 --repeat 1"))
                .isZero();
        assertThat(err).contains("warning: mrk at rtol 1e-6: At t = ");
        assertThat(out).contains("  warning");

        Files.writeString(folder.resolve("sets.csv"), "a\n1\n25\n");
        assertThat(run("sweep ~/m.ode --atol 1e-6 --table ~/sets.csv")).isZero();
        assertThat(err).contains("warning: run 2: At t = ", "1 run has warnings: 2");
    }

    @Test
    void conflictingOutputsOfDigitsAreRejected() {
        assertThat(run(SWEEP + " --digits ~/digits.csv")).isEqualTo(2);
        assertThat(err).contains("a sweep has no --digits");
        assertThat(run("solve hires --digits - --output -")).isEqualTo(2);
        assertThat(run("solve hires --digits ~/a.csv --output ~/a.csv")).isEqualTo(2);
    }
}
