package io.eigenstep.examples;

import io.eigenstep.Solver;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** An example that reads a model file and solves it for several values of a parameter. */
public final class Doses {
    private Doses() {}

    /** Prints the final concentration for three doses. The optional argument is the path of infusion.ode. */
    public static void main(String[] arguments) throws IOException {
        Model model = Model.read(Path.of(arguments.length > 0 ? arguments[0] : "examples/infusion.ode"));
        double end = model.span().orElseThrow().endTime();
        Solver solver = Solver.builder().build();

        for (double dose : new double[] {50, 100, 200}) {
            Model dosed = model.with(Map.of("dose", dose));
            double[] y = solver.solveAt(dosed.problem(), 0, end).endState();
            System.out.printf(Locale.ROOT, "%3.0f mg: %.4f mg/l%n", dose, dosed.observables(end, y)[0]);
        }
    }
}
