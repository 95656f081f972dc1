package io.eigenstep.benchmarks;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.format.net.NetFile;
import io.eigenstep.models.internal.format.net.Network;
import io.eigenstep.models.internal.format.net.Reaction;
import io.eigenstep.models.internal.text.TextFile;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs SUNDIALS CVODE in a child process, through the driver programs that are built from this module's C sources.
 *
 * @param folder the directory that holds the compiled drivers
 */
record Cvode(Path folder) {
    /**
     * Count of the numbers that precede the end state in the output of the C programs that run CVODE. They are the time
     * in seconds and the counts of steps, Newton iterations and linear solver setups.
     */
    private static final int HEADER_WORDS = 4;

    /**
     * Solves a large problem with CVODE, with atol = rtol.
     *
     * @param problem "brusselator-2d:" or "nonlocal:" followed by the size, or a name returned by {@link #network}
     * @param linearSolver "klu", "dense" or "gmres"
     */
    Timing large(String problem, String linearSolver, double tolerance, double end) throws IOException {
        return run("cvode_peer", linearSolver, problem, linearSolver, tolerance, tolerance, end);
    }

    /** Solves a small test problem repeatedly with CVODE, and returns the end state and the fastest time. */
    Timing small(String problem, double relative, double absolute, double end) throws IOException {
        return run("cvode_small", "dense", problem, relative, absolute, end);
    }

    /**
     * Runs one of the C programs that call CVODE, and parses its output. The returned time is measured by the program
     * itself, so it excludes process startup.
     */
    private Timing run(String program, String linearSolver, Object... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(folder.resolve(program)), Stream.of(arguments))
                                .map(Object::toString)
                                .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // Without the OPENBLAS_ variables, OpenBLAS selects its best kernel and uses every core.
        command.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
        try {
            if (process.waitFor() != 0) {
                throw new IOException("CVODE failed: " + command.command());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        double[] numbers = Arrays.stream(output.strip().split("\\s+", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Timing(Arrays.copyOfRange(numbers, HEADER_WORDS, numbers.length), numbers[0], linearSolver);
    }

    /**
     * Converts a mass-action network file to the table format that the CVODE driver reads, and returns the problem name
     * to pass to {@link #large}.
     */
    String network(Path file, double[] start) throws IOException {
        List<Reaction> reactions = Network.reactions(NetFile.parse(TextFile.lines(file)));
        int changes = reactions.stream().mapToInt(r -> r.changes().size()).sum();
        StringBuilder table = new StringBuilder(start.length + " " + reactions.size() + " " + changes + "\n");
        Arrays.stream(start).forEach(amount -> table.append(amount).append('\n'));
        for (Reaction reaction : reactions) {
            List<Integer> factors = reaction.factors();
            Expression rate = reaction.coefficient();
            if (!rate.isNumber() || factors.size() > 2) {
                throw new IOException(file + " has a reaction that is not of mass action");
            }
            table.append(rate.value());
            for (int k = 0; k < 2; k++) {
                // A missing reactant is written as the index one past the last species, which the driver treats as the
                // constant 1.
                table.append(' ').append(k < factors.size() ? factors.get(k) : start.length);
            }
            table.append(' ').append(reaction.changes().size());
            reaction.changes().forEach((species, change) -> table.append(" " + species + " " + change));
            table.append('\n');
        }
        Path written = folder.resolve(file.getFileName() + ".table");
        Files.writeString(written, table);
        return "network:" + written;
    }
}
