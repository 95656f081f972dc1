package io.eigenstep.models;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Builds and reads small .net reaction networks for tests. */
final class Nets {
    private Nets() {}

    /**
     * Returns the text of a .net block with the given name. The entries are passed separated by semicolons and without
     * their indices, which are added here.
     */
    static String block(String name, String entries) {
        StringBuilder text = new StringBuilder("begin " + name + "\n");
        int index = 0;
        for (String entry : entries.isEmpty() ? new String[0] : entries.split(";")) {
            text.append("  ").append(++index).append(' ').append(entry.strip()).append('\n');
        }
        return text + "end " + name + "\n";
    }

    static String net(String parameters, String species, String functions, String reactions, String groups) {
        return block("parameters", parameters)
                + block("species", species)
                + block("functions", functions)
                + block("reactions", reactions)
                + block("groups", groups);
    }

    static Model read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    static Model read(byte[] bytes) throws IOException {
        return read(bytes, ".net");
    }

    static Model read(byte[] bytes, String extension) throws IOException {
        Path file = Files.createTempFile("model", extension);
        try {
            return Model.read(Files.write(file, bytes));
        } finally {
            Files.delete(file);
        }
    }

    /** Returns the right-hand side of a model at time t and its initial state. */
    static double[] derivative(Model model, double t) {
        double[] derivative = new double[model.problem().size()];
        model.problem().rightHandSide().evaluate(t, model.problem().initialState(), derivative);
        return derivative;
    }
}
