package io.eigenstep.benchmarks;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Runs SUNDIALS CVODE in a child process, through the driver programs that are built from this module's C sources. The
 * programs time themselves, so the times exclude process startup and reading the input.
 */
final class Cvode {
    /** The linear solvers of {@code cvode_peer}: from the name in its arguments to the name in the tables. */
    static final Map<String, String> LINEAR_SOLVERS =
            Map.of("klu", "KLU", "dense", "OpenBLAS", "gmres", "GMRES", "ilu", "ILU", "amg", "AMG");

    /** A time limit, in seconds, that only a run with unsuitable settings reaches. */
    static final double MAX_SECONDS = 300;

    private Cvode() {}

    /**
     * Solves a large problem with CVODE.
     *
     * @param input the result of {@link LargeCase#peerInput}
     * @throws InterruptedIOException if the run takes longer than {@code maxSeconds}
     */
    static Timing large(String input, LargeCase.Tuning tuning, double end, double maxSeconds) throws IOException {
        double tolerance = Workload.tolerance(tuning.rung());
        String linear = tuning.linearSolver();
        String label = LINEAR_SOLVERS.getOrDefault(linear, linear);
        return run("cvode_peer", label, maxSeconds, input, linear, tolerance, tolerance, end);
    }

    /** Solves a small test problem repeatedly with CVODE, and returns the end state and the fastest time. */
    static Timing small(String problem, double relative, double absolute, double end) throws IOException {
        return run("cvode_small", "dense", MAX_SECONDS, problem, relative, absolute, end);
    }

    /** Runs a driver. Its output is a line that starts with the time in seconds, then the end state line by line. */
    private static Timing run(String program, String label, double maxSeconds, Object... arguments) throws IOException {
        Path output = Files.createTempFile(Settings.target(), program, ".txt");
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(Settings.target().resolve(program)), Stream.of(arguments))
                                .map(Object::toString)
                                .toList())
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // Without the OPENBLAS_ variables, OpenBLAS selects its best kernel and uses every core.
        command.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
        // hypre needs MPI. These settings let Open MPI run as a single process, with no daemon and no network.
        command.environment()
                .putAll(Map.of("OMPI_MCA_ess_singleton_isolated", "1", "OMPI_MCA_btl", "self", "OMPI_MCA_pml", "ob1"));
        try {
            await(command, maxSeconds);
            List<String> lines = Files.readAllLines(output);
            double[] state =
                    lines.stream().skip(1).mapToDouble(Double::parseDouble).toArray();
            return new Timing(state, Double.parseDouble(lines.get(0).split(" ", -1)[0]), label);
        } finally {
            Files.delete(output);
        }
    }

    private static void await(ProcessBuilder command, double maxSeconds) throws IOException {
        Process process = command.start();
        try {
            if (!process.waitFor((long) (1e3 * maxSeconds), TimeUnit.MILLISECONDS)) {
                throw new InterruptedIOException("CVODE ran out of time: " + command.command());
            }
            if (process.exitValue() != 0) {
                throw new IOException("CVODE failed: " + command.command());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            process.destroyForcibly();
        }
    }
}
