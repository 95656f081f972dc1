package io.eigenstep.models;

import io.eigenstep.Occurrence;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Reads and solves small .ode models for tests. */
final class Odes {
    private Odes() {}

    /** Reads a model from the text of an .ode file, in which ";;" stands for a line break. */
    static Model read(String text) throws IOException {
        return Nets.read(text.replace(";;", "\n").getBytes(StandardCharsets.UTF_8), ".ode");
    }

    /** Returns the right-hand side of the given .ode model at t = 0 and its initial state. */
    static double[] derivative(String text) throws IOException {
        return Nets.derivative(read(text), 0);
    }

    /** Solves a model at tight tolerances over the time span that its file specifies. */
    static Solution solve(Model model) {
        Span span = model.span().orElseThrow();
        return Solver.builder()
                .tolerances(1e-9, 1e-12)
                .build()
                .solve(model.problem(), span.startTime(), span.endTime());
    }

    static Solution solve(String text) throws IOException {
        return solve(read(text));
    }

    static double[] eventTimes(Solution solution) {
        return solution.events().stream().mapToDouble(Occurrence::time).toArray();
    }
}
