package io.eigenstep.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Solver;
import io.eigenstep.cli.Main;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests {@link SparkSweep} and the Spark sweep job against single runs and the local {@code sweep} command, with Spark
 * in local mode. The script .ci/cluster tests them with separate executor processes.
 */
class SparkSweepTest {
    private static final AtomicInteger SOLVERS_MADE = new AtomicInteger();

    @TempDir
    static Path folder;

    private static JavaSparkContext spark;
    private static Path file;

    /**
     * Starts a local Spark context, and writes a model file for y′ = ky² with the parameter k, whose solution is y =
     * 1/(1 − kt).
     */
    @BeforeAll
    static void start() throws IOException {
        spark = new JavaSparkContext(new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1"));
        file = Files.writeString(
                folder.resolve("m.ode"), "par k=1\ny'=k*y^2\ny(0)=1\naux twice=2*y\nglobal -1 y-.5 {}\n@ total=1\n");
    }

    @AfterAll
    static void stop() {
        spark.close();
    }

    private static Solver solver() {
        SOLVERS_MADE.incrementAndGet();
        return Solver.builder().tolerances(1e-8, 1e-10).build();
    }

    @Test
    void rowsMatchSingleRunsBitForBitAndAnExecutorPreparesOnce() throws IOException {
        List<Map<String, Double>> sets =
                IntStream.range(0, 60).mapToObj(k -> Map.of("k", -0.1 * k)).toList();
        JavaRDD<SweepRow> lazy =
                SparkSweep.of(file, SparkSweepTest::solver).solveAt(spark.parallelize(sets, 12), 0, 0.5, 1);
        SOLVERS_MADE.set(0);
        List<SweepRow> rows = lazy.collect();
        assertThat(SOLVERS_MADE).hasValue(1);
        assertThat(rows).hasSize(120);
        for (int k = 0; k < sets.size(); k++) {
            SweepRow last = rows.get(2 * k + 1);
            double[] alone = solver().solveAt(Model.read(file).with(sets.get(k)).problem(), 0, 0.5, 1)
                    .endState();
            assertThat(List.of(last.run(), last.status(), last.time())).isEqualTo(List.of(k + 1L, "success", 1.0));
            assertThat(last.state()).containsExactly(alone);
            assertThat(last.observables()[0]).isCloseTo(2 / (1 + 0.1 * k), within(1e-6));
        }
    }

    @Test
    void aFailedOrRejectedRunReportsItsReason() throws IOException {
        SparkSweep sweep = SparkSweep.of(file, SparkSweepTest::solver);
        JavaRDD<Map<String, Double>> sets =
                spark.parallelize(List.of(Map.of("k", 2.0), Map.of("q", 1.0), Map.of("k", 0.5)));
        List<SweepRow> rows = sweep.solveAt(sets, 0, 1).collect();
        assertThat(rows).extracting(SweepRow::status).containsExactly("step_too_small", "refused", "success");
        assertThat(rows.get(0).time()).isCloseTo(0.5, within(1e-5));
        assertThat(rows.get(1).message()).contains("'q'");
        assertThatIllegalArgumentException().isThrownBy(() -> sweep.solveAt(sets, 0, 2, 1));
    }

    /** With a = 25, the solution falls far below the absolute tolerance and grows again, which causes a warning. */
    @Test
    void aRowCarriesTheWarningsOfItsRun() throws IOException {
        Path dip = Files.writeString(folder.resolve("dip.ode"), "par a=1\ny'=2*a*(t-1)*y\ny(0)=1\n");
        SparkSweep sweep =
                SparkSweep.of(dip, () -> Solver.builder().tolerances(1e-6, 1e-6).build());
        List<SweepRow> rows = sweep.solveAt(spark.parallelize(List.of(Map.of("a", 1.0), Map.of("a", 25.0))), 0, 2)
                .collect();
        assertThat(rows).extracting(SweepRow::status).containsOnly("success");
        assertThat(rows).map(row -> row.warnings().isEmpty()).containsExactly(true, false);
    }

    @Test
    void theJobWritesTheFilesOfTheCommand() throws IOException, ReflectiveOperationException {
        String values = IntStream.range(0, 150).mapToObj(k -> (20 - k) + "e-1").collect(Collectors.joining("\n"));
        Path table = Files.writeString(folder.resolve("sets.csv"), "K\n" + values);
        for (String where : List.of("here", "there")) {
            int code = Main.launch(
                    where.equals("here") ? null : new ClusterRunner(() -> spark),
                    "sweep",
                    file.toString(),
                    "--table",
                    table.toString(),
                    "--method",
                    "bdf",
                    "--points",
                    "3",
                    "--output",
                    folder.resolve(where).toString(),
                    "--events",
                    folder.resolve(where + "-events").toString());
            assertThat(code).isEqualTo(1);
        }
        assertThat(folder.resolve("there"))
                .hasSameBinaryContentAs(folder.resolve("here"))
                .content()
                .contains("\n150,success,1.0,");
        assertThat(folder.resolve("there-events"))
                .hasSameBinaryContentAs(folder.resolve("here-events"))
                .content()
                .contains("\n150,");
    }
}
