package io.eigenstep.examples;

import io.eigenstep.Event;
import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.Locale;

/** An example of a DAE of index 3 with a mass matrix: a pendulum of length 1 in Cartesian coordinates. */
public final class Pendulum {
    private Pendulum() {}

    /** Prints the period of the pendulum when it is released from the horizontal position. */
    public static void main(String[] arguments) {
        // The state is two positions, their velocities, and the tension of the rod.
        RightHandSide forces = (t, y, f) -> {
            f[0] = y[2];
            f[1] = y[3];
            f[2] = -y[4] * y[0];
            f[3] = -y[4] * y[1] - 9.8;
            f[4] = y[0] * y[0] + y[1] * y[1] - 1;
        };
        Problem pendulum = Problem.of(forces, new double[] {1, 0, 0, 0, 0})
                .withDiagonalMassMatrix(1, 1, 1, 1, 0)
                .withIndexTwo(2, 3)
                .withIndexThree(4)
                .withEvents(Event.when("lowest", (t, y) -> y[0]).stopping());

        Solution quarter = Solver.builder().tolerances(1e-8, 1e-8).build().solve(pendulum, 0, 10);
        System.out.printf(Locale.ROOT, "period %.5f s%n", 4 * quarter.endTime());
    }
}
