package io.eigenstep.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Problem;
import io.eigenstep.Solver;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tests that each {@link Outcome} of a sweep carries the warnings of its own run. */
class SweepWarningsTest {
    /** Returns a problem whose solution falls to e^(−depth) at t = 1 and returns to 1 at t = 2. */
    private static Problem dip(double depth) {
        return Problem.of((t, y, dydt) -> dydt[0] = 2 * depth * (t - 1) * y[0], new double[] {Math.signum(depth)});
    }

    @Test
    void onlyTheRunThatRegrowsFromBelowAtolHasWarnings() throws InterruptedException {
        List<Outcome<Double>> outcomes = new ArrayList<>();
        Sweep.of(Solver.builder().tolerances(1e-6, 1e-6).build())
                .solveAt(List.of(1.0, 25.0, Double.NaN), SweepWarningsTest::dip, 0, new double[] {2}, outcomes::add);
        assertThat(outcomes).map(outcome -> outcome.failure().isPresent()).containsExactly(false, false, true);
        assertThat(outcomes).map(outcome -> outcome.warnings().isEmpty()).containsExactly(true, false, true);
    }
}
