package io.eigenstep.cli.output;

import io.eigenstep.Integrator;
import io.eigenstep.cli.console.DelayedProgressBar;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.cli.run.Run;
import java.io.PrintStream;

/**
 * Shows a progress bar for one run, as the fraction of the time span covered. No remaining time is estimated, because
 * step sizes vary over many orders of magnitude and an estimate would mislead.
 */
public final class RunProgress implements Run.Observer {
    private static final int PERCENT = 100;

    private final LoadedProblem loaded;
    private final DelayedProgressBar bar;

    public RunProgress(LoadedProblem loaded, PrintStream terminal) {
        this.loaded = loaded;
        this.bar = new DelayedProgressBar(terminal, PERCENT, false);
    }

    @Override
    public void observe(double from, Integrator integrator) {
        if (bar.isDue() && loaded.start() != loaded.end()) {
            double fraction = (integrator.time() - loaded.start()) / (loaded.end() - loaded.start());
            bar.show((long) (PERCENT * fraction), String.format("t = %-10s", Numbers.rounded(integrator.time(), 4)));
        }
    }

    @Override
    public void close() {
        bar.close();
    }
}
