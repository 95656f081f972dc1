package io.eigenstep.cli.console;

import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A terminal progress bar that appears only after the work has lasted one second, and is erased when closed. */
public final class DelayedProgressBar implements AutoCloseable {
    private static final long DELAY_NANOS = 1_000_000_000;
    private static final int REDRAW_MILLIS = 200;
    private static final int WIDTH = 79;

    private final PrintStream terminal;
    private final long total;
    private final boolean showsRemainingTime;
    private long nextUpdate = System.nanoTime() + DELAY_NANOS;
    private @Nullable ProgressBar bar;

    /**
     * Creates the bar and starts the delay.
     *
     * @param total the amount of work that corresponds to 100%
     * @param showsRemainingTime whether to show an estimate of the remaining time
     */
    public DelayedProgressBar(PrintStream terminal, long total, boolean showsRemainingTime) {
        this.terminal = terminal;
        this.total = total;
        this.showsRemainingTime = showsRemainingTime;
    }

    /** Returns whether the initial delay or the redraw interval has elapsed, so that {@link #show} should be called. */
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
            bar = (showsRemainingTime ? builder.startsFrom(done, Duration.ZERO) : builder.hideEta()).build();
        }
        bar.stepTo(done);
        bar.setExtraMessage(message);
    }

    private void draw(String line) {
        terminal.print("\r" + line);
    }

    /** Erases the bar from the current terminal line, so that a message can be printed there. */
    public void erase() {
        if (bar != null) {
            draw(" ".repeat(WIDTH) + "\r");
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            erase();
        }
    }
}
