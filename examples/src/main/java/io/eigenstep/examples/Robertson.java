package io.eigenstep.examples;

import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.util.Arrays;

/** Robertson's three reactions, whose rates span nine decades. */
public final class Robertson {
    private Robertson() {}

    /** Prints the three amounts at t = 40. */
    public static void main(String[] arguments) {
        RightHandSide reactions = (t, y, dydt) -> {
            dydt[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
            dydt[2] = 3e7 * y[1] * y[1];
            dydt[1] = -dydt[0] - dydt[2];
        };
        Problem robertson = Problem.of(reactions, new double[] {1, 0, 0});

        Solver solver = Solver.builder()
                .tolerances(1e-6, 1e-10)
                .backend(ForkJoinBackend.common())
                .build();
        double[] y = solver.solve(robertson, 0, 1e5).at(40); // 0.71583, 9.1855e-6, 0.28416
        System.out.println(Arrays.toString(y));
    }
}
