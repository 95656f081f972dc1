package io.eigenstep.problems.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.eigenstep.Statistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A regression test of accuracy and work: every {@link StandardRun} must match its row of {@code baseline.csv}. An
 * improvement fails the test just as a regression does, so that the table stays current. The script
 * {@code .ci/rewrite-baseline} regenerates the table from the current code.
 *
 * <p>One ulp of difference in {@code Math.pow} can change a run's step sequence. The POM therefore turns off the JVM's
 * processor-specific math intrinsics for these tests, and a run without that flag will not match.
 */
class BaselineTest {
    private static final Path TABLE = Path.of("baseline.csv");
    private static final List<String> RUN_COLUMNS = List.of("problem", "endTime", "method", "rtol", "atol");
    private static final List<String> RESULT_COLUMNS =
            List.of("digits", "steps", "newtonIterations", "factorizations", "rhsEvaluations");
    private static final double ALLOWED_PERCENT = 3;

    private static List<String> rows;

    @BeforeAll
    static void readTable() throws IOException {
        if (Boolean.getBoolean("baseline.rewrite")) {
            String header = String.join(",", RUN_COLUMNS) + "," + String.join(",", RESULT_COLUMNS) + "\n";
            Files.writeString(
                    TABLE,
                    StandardRun.all().parallelStream()
                            .map(BaselineTest::measuredRow)
                            .collect(Collectors.joining("\n", header, "\n")));
        }
        rows = Files.readAllLines(TABLE).stream().skip(1).toList();
    }

    private static String measuredRow(StandardRun run) {
        Statistics work = run.result().work();
        return String.format(
                Locale.ROOT,
                "%s,%.2f,%d,%d,%d,%d",
                run,
                run.result().digits(),
                work.steps(),
                work.newtonIterations(),
                work.factorizations(),
                work.rhsEvaluations());
    }

    @Test
    void theTableHasNoRowWithoutARun() {
        assertThat(rows).hasSameSizeAs(StandardRun.all());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("io.eigenstep.problems.baseline.StandardRun#all")
    void digitsAndWorkMatchTheTable(StandardRun run) {
        String pinned = rows.stream()
                .filter(row -> row.startsWith(run + ","))
                .findFirst()
                .orElseThrow(() -> new AssertionError(TABLE + " has no row for " + run + "; run .ci/rewrite-baseline"));
        String measured = measuredRow(run);
        for (int k = 0; k < RESULT_COLUMNS.size(); k++) {
            assertThat(resultCell(measured, k))
                    .as(
                            "%s changed. If that is intended, run .ci/rewrite-baseline.%n  table: %s%n  now:   %s%n",
                            RESULT_COLUMNS.get(k), pinned, measured)
                    .isCloseTo(resultCell(pinned, k), withinPercentage(ALLOWED_PERCENT));
        }
    }

    private static double resultCell(String row, int column) {
        return Double.parseDouble(row.split(",")[RUN_COLUMNS.size() + column]);
    }
}
