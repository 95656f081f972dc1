package io.eigenstep.spark;

import io.eigenstep.cli.Main;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The {@code spark-submit} entry point for {@code eigenstep sweep}. It accepts the arguments of that command, executes
 * the runs on the cluster, and writes the command's output files on the driver.
 */
public final class SweepMain {
    private SweepMain() {}

    /**
     * Runs the sweep. Returns normally on success, and otherwise exits the JVM with the command's exit code.
     *
     * @param arguments the arguments of {@code eigenstep sweep}, without the word "sweep"
     * @throws ReflectiveOperationException if the file descriptor named by the system property {@code eigenstep.stderr}
     *     cannot be wrapped in a stream
     */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        ClusterRunner runner = new ClusterRunner(() -> JavaSparkContext.fromSparkContext(
                SparkContext.getOrCreate(new SparkConf().setIfMissing("spark.app.name", "eigenstep sweep"))));
        int code;
        try {
            code = Main.launch(
                    runner,
                    Stream.concat(Stream.of("sweep"), Arrays.stream(arguments)).toArray(String[]::new));
        } finally {
            runner.stop();
        }
        if (code != 0) {
            System.exit(code);
        }
    }
}
