package io.eigenstep.examples;

import io.eigenstep.Event;
import io.eigenstep.Occurrence;
import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.Locale;

/**
 * An example of event handling: a bouncing ball with one event that is only recorded, one that resets the state, and
 * one that stops the run.
 */
public final class BouncingBall {
    private BouncingBall() {}

    /** Prints each bounce and each peak, until the ball has lost most of its energy. */
    public static void main(String[] arguments) {
        // The state is the height and the upward speed.
        RightHandSide flight = (t, y, dydt) -> {
            dydt[0] = y[1];
            dydt[1] = -9.8;
        };
        Event bounce = Event.when("bounce", (t, y) -> y[0]).falling().resetting((t, y) -> y[1] *= -0.8);
        Event peak = Event.when("peak", (t, y) -> y[1]).falling();
        // Stops the run when the energy is low. Otherwise the bounces would accumulate at a finite time, and the run
        // would fail.
        Event spent =
                Event.when("spent", (t, y) -> 9.8 * y[0] + y[1] * y[1] / 2 - 20).stopping();
        Problem ball = Problem.of(flight, new double[] {10, 0}).withEvents(bounce, peak, spent);

        Solution solution = Solver.builder().build().solve(ball, 0, 60);
        for (Occurrence fired : solution.events()) {
            System.out.printf(
                    Locale.ROOT,
                    "%-6s at %.4f s, height %.4f m%n",
                    fired.event(),
                    fired.time(),
                    Math.abs(fired.stateAfter()[0]));
        }
    }
}
