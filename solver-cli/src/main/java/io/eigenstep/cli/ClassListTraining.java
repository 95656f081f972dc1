package io.eigenstep.cli;

import io.eigenstep.cli.console.Console;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Solves a few tiny problems with every model format and linear solver. The launcher records the classes that this
 * loads, and stores them in a class data archive, from which later commands start faster.
 */
final class ClassListTraining {
    private static final String NETWORK = """
            begin parameters
              1 k 2*exp(1)
            end parameters
            begin species
              1 A() 1
              2 B() 1
              3 C() 0
            end species
            begin reactions
              1 1,2 3 k
              2 3 1,2 0.5*k
            end reactions
            begin groups
              1 total 1,3
            end groups
            """;

    private static final String EQUATIONS = "par a=2\nx'=-a*x+sin(t)\ninit x=1\ndone\n";

    private ClassListTraining() {}

    /** Runs the commands, and exits with a nonzero code if one fails. The argument is a folder for temporary files. */
    public static void main(String[] arguments) throws IOException {
        System.exit(run(Path.of(arguments[0])) ? 0 : 1);
    }

    /** Runs the commands with their files in the given folder, and returns true if all succeed. */
    static boolean run(Path folder) throws IOException {
        String network = Files.writeString(folder.resolve("model.net"), NETWORK).toString();
        String equations =
                Files.writeString(folder.resolve("model.ode"), EQUATIONS).toString();
        List<List<String>> problems = List.of(
                List.of("hires"),
                List.of(equations),
                List.of(network, "--t-end", "1", "--linear", "krylov"),
                List.of("nonlocal", "--size", "200", "--t-end", "0.01"),
                List.of("heat-1d"),
                List.of("brusselator-2d", "--size", "12", "--t-end", "0.1", "--linear", "sparse"),
                List.of("brusselator-2d", "--size", "48", "--t-end", "3", "--rtol", "1e-2", "--atol", "1e-2"));
        Console console = new Console(OutputStream.nullOutputStream(), System.err, false);
        boolean succeeded = true;
        for (List<String> problem : problems) {
            List<String> words = new ArrayList<>(List.of("solve"));
            words.addAll(problem);
            words.addAll(List.of(
                    "--points", "2", "--output", folder.resolve("out.csv").toString()));
            words.addAll(List.of("--stats", folder.resolve("stats.json").toString()));
            succeeded &= Main.run(console, words.toArray(String[]::new)) == 0;
        }
        return succeeded;
    }
}
