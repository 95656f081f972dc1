package io.eigenstep.cli.sweep;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.DelayedProgressBar;
import io.eigenstep.cli.sweep.SweepRunner.Report;
import java.util.Locale;

/**
 * Reports the progress of a sweep on standard error: as a progress bar on a terminal, or otherwise as a periodic status
 * line. The messages of the first few failed runs, and the warnings of the first few warned runs, are printed too.
 */
final class SweepProgress implements AutoCloseable {
    /** Time between status lines, in nanoseconds, when standard error is not a terminal. */
    private static final long LINE_NANOS = 10_000_000_000L;

    private static final int MAX_REPORTED_FAILURES = 10;

    private final Console console;
    private final long total;
    private final boolean hasBar;
    private final DelayedProgressBar bar;
    private long nextLine = System.nanoTime() + LINE_NANOS;

    SweepProgress(Console console, long total, boolean hasBar) {
        this.console = console;
        this.total = total;
        this.hasBar = hasBar;
        this.bar = new DelayedProgressBar(console.err(), total, true);
    }

    /** Updates the display after a run has finished. The totals must already include that run's report. */
    void update(Report report, SweepTotals totals) {
        if (!report.message().isEmpty() && totals.failedRuns() <= MAX_REPORTED_FAILURES) {
            bar.erase();
            console.printMessage("run " + report.run() + ": " + report.message());
        }
        if (!report.warnings().isEmpty() && totals.warnings().count() <= SweepWarnings.MAX_QUOTED_RUNS) {
            bar.erase();
            report.warnings().forEach(warning -> console.printWarning("run " + report.run() + ": " + warning));
        }
        if (hasBar && bar.isDue()) {
            bar.show(totals.runs(), totals.failedRuns() == 0 ? "" : totals.failedRuns() + " failed");
        } else if (!console.interactive() && System.nanoTime() - nextLine >= 0) {
            nextLine = System.nanoTime() + LINE_NANOS;
            console.printMessage(describe(totals, total));
        }
    }

    static String describe(SweepTotals totals, long total) {
        return String.format(
                Locale.ROOT, "%,d of %,d runs done, %,d failed", totals.runs(), total, totals.failedRuns());
    }

    @Override
    public void close() {
        bar.close();
    }
}
