package io.eigenstep.cli.console;

import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that appears once the work has lasted a second, and is wiped at its end. */
public final class DelayedProgressBar implements AutoCloseable {
    private static final long DELAY_NANOS = 1_000_000_000;
    private static final int REDRAW_MILLIS = 200;
    private static final int WIDTH = 79;

    private final PrintStream terminal;
    private final long total;
    private final boolean forecasts;
    private long nextUpdate = System.nanoTime() + DELAY_NANOS;
    private @Nullable ProgressBar bar;

    public DelayedProgressBar(PrintStream terminal, long total, boolean forecasts) {
        this.terminal = terminal;
        this.total = total;
        this.forecasts = forecasts;
    }

    public boolean isDue() {
        return System.nanoTime() - nextUpdate >= 0;
    }

    public void show(long done, String message) {
        nextUpdate = System.nanoTime() + REDRAW_MILLIS * 1_000_000L;
        if (bar == null) {
            ProgressBarBuilder builder = new ProgressBarBuilder()
                    .setInitialMax(total)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .continuousUpdate()
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH));
            bar = (forecasts ? builder.startsFrom(done, Duration.ZERO) : builder.hideEta()).build();
        }
        bar.stepTo(done);
        bar.setExtraMessage(message);
    }

    private void draw(String line) {
        terminal.print("\r" + line);
    }

    /** Clears the line, for a message. */
    public void wipe() {
        if (bar != null) {
            draw(" ".repeat(WIDTH) + "\r");
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            wipe();
        }
    }
}
