package io.eigenstep.examples;

import io.eigenstep.Integrator;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.StepObserver;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * An example in which the caller drives the integration loop: a controller reads a room's temperature every ten minutes
 * and switches a heater on or off.
 */
public final class Thermostat {
    private Thermostat() {}

    /** Prints the temperature at intervals of five simulated minutes while the integration advances. */
    public static void main(String[] arguments) {
        double[] heating = {0};
        Problem room = Problem.of((t, y, dydt) -> dydt[0] = heating[0] - (y[0] - 10) / 30, new double[] {15});
        StepObserver rows = StepObserver.atTimes(
                DoubleStream.iterate(0, t -> t + 5),
                (t, y) -> System.out.printf(Locale.ROOT, "%3.0f min %6.2f%n", t, y[0]));

        try (Integrator run = Solver.builder().build().start(room, 0)) {
            for (int minute = 10; minute <= 60; minute += 10) {
                heating[0] = run.state()[0] < 20 ? 0.5 : 0;
                run.restart();
                run.advanceTo(minute, rows);
            }
        }
    }
}
