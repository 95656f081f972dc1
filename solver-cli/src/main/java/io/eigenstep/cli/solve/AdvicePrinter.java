package io.eigenstep.cli.solve;

import io.eigenstep.Integrator;
import io.eigenstep.Statistics;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.run.Run;

/** Passes on the solver's advice as soon as it has seen a Jacobian, and not only after a needlessly long run. */
final class AdvicePrinter implements Run.Observer {
    /** A method that has not needed a matrix by then is not asked any more. */
    private static final int MOST_STEPS = 1000;

    private final Console console;
    private boolean done;

    AdvicePrinter(Console console) {
        this.console = console;
    }

    @Override
    public void observe(double from, Integrator integrator) {
        if (!done) {
            Statistics work = integrator.statistics();
            work.advice().ifPresent(advice -> console.complain("warning: " + advice));
            done = work.factorizations() > 0 || work.steps() > MOST_STEPS;
        }
    }
}
