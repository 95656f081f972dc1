package io.eigenstep.cli;

import io.eigenstep.Integrator;
import java.io.PrintStream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar that appears once a run has lasted a second, and is wiped at its end. */
final class Progress implements Run.Observer {
    private static final long DELAY_NANOS = 1_000_000_000;
    private static final int REDRAW_MILLIS = 200;
    private static final int WIDTH = 79;

    private final Subject subject;
    private final PrintStream terminal;
    private long nextUpdate = System.nanoTime() + DELAY_NANOS;
    private @Nullable ProgressBar bar;

    Progress(Subject subject, PrintStream terminal) {
        this.subject = subject;
        this.terminal = terminal;
    }

    @Override
    public void observe(double from, Integrator integrator) {
        if (System.nanoTime() - nextUpdate < 0 || subject.start() == subject.end()) {
            return;
        }
        nextUpdate = System.nanoTime() + REDRAW_MILLIS * 1_000_000L;
        if (bar == null) {
            // Steps vary over many decades in a stiff run, so a forecast of the remaining time would mislead.
            bar = new ProgressBarBuilder()
                    .setInitialMax(100)
                    .setStyle(ProgressBarStyle.ASCII)
                    .hideEta()
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .continuousUpdate()
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        bar.stepTo((long) (100 * (integrator.time() - subject.start()) / (subject.end() - subject.start())));
        bar.setExtraMessage(String.format("t = %-10s", Numbers.rounded(integrator.time(), 4)));
    }

    private void draw(String line) {
        terminal.print("\r" + line);
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            draw(" ".repeat(WIDTH) + "\r");
        }
    }
}
