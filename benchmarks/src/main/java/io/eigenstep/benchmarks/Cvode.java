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

/** Runs SUNDIALS CVODE through the programs in a folder, which are built from the C sources of this module. */
record Cvode(Path folder) {
    /** The counters and the time come before the end state. */
    private static final int HEADER_WORDS = 4;

    /** Solves a large problem, named as {@code cvode_peer.c} names it, at rtol = atol. */
    Timing large(String problem, String linearSolver, double tolerance, double end) throws IOException {
        return run("cvode_peer", linearSolver, problem, linearSolver, tolerance, tolerance, end);
    }

    /** Solves a small problem many times, for the fastest. */
    Timing small(String problem, double relative, double absolute, double end) throws IOException {
        return run("cvode_small", "dense", problem, relative, absolute, end);
    }

    /** The time is the program's own measure. */
    private Timing run(String program, String linearSolver, Object... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(folder.resolve(program)), Stream.of(arguments))
                                .map(Object::toString)
                                .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // Left to itself, OpenBLAS picks its best kernel and uses every core.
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

    /** Writes a mass-action network as the table that the program reads, and returns its name for the problem. */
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
                // The species one past the last stands for the constant 1.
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
