package io.eigenstep.cli.solve;

import io.eigenstep.Integrator;
import io.eigenstep.Statistics;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.run.Run;

/**
 * Prints the solver's performance advice ({@link Statistics#advice}) as a warning as soon as the first Jacobian is
 * available, so that the user need not wait for the end of a needlessly slow run.
 */
final class AdvicePrinter implements Run.Observer {
    /**
     * The solver's statistics are checked for performance advice after each step, until a matrix has been factored. The
     * checks also stop once the step count exceeds this limit.
     */
    private static final int MAX_STEPS = 1000;

    private final Console console;
    private boolean done;

    AdvicePrinter(Console console) {
        this.console = console;
    }

    @Override
    public void observe(double from, Integrator integrator) {
        if (!done) {
            Statistics work = integrator.statistics();
            work.advice().ifPresent(console::printWarning);
            done = work.factorizations() > 0 || work.steps() > MAX_STEPS;
        }
    }
}
