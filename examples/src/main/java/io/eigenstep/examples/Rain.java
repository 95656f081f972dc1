package io.eigenstep.examples;

import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.TimeTable;
import java.util.Locale;

/** An example of forcing by a table of data: three storms in a dry year fill a store of water, which drains. */
public final class Rain {
    private Rain() {}

    /** Prints the water in the store and the total runoff at the end of the year, in millimetres. */
    public static void main(String[] arguments) {
        double[] days = {0, 100, 101, 200, 201, 202, 360, 361};
        double[] millimetresPerDay = {0, 20, 0, 15, 5, 0, 10, 0};
        TimeTable rain = TimeTable.held(days, millimetresPerDay);

        Problem catchment = Problem.of(
                        (t, y, dydt) -> {
                            dydt[0] = rain.at(t) - y[0]; // the store
                            dydt[1] = y[0]; // the runoff
                        },
                        new double[] {10, 0})
                .withInputs(rain);
        double[] y = Solver.builder().build().solveAt(catchment, 0, 365).endState();

        System.out.printf(Locale.ROOT, "stored %.4f mm, runoff %.4f mm%n", y[0], y[1]);
    }
}
