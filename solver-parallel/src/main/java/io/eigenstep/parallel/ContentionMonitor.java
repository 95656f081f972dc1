package io.eigenstep.parallel;

/**
 * Detects when helper threads do not pay because other work occupies the cores, such as another process or the JIT
 * compiler. A helper that has no core takes no part in a loop. Worse, one that loses its core in the middle of a loop
 * keeps the calling thread waiting for a whole time slice of the operating system. Short loops then run serially for a
 * while, which also frees the core on which the helper was spinning.
 *
 * <p>All times are in nanoseconds. They decide only which thread does the work, so they cannot affect results.
 */
final class ContentionMonitor {
    /** The time in parallel loops after which their gain is judged. It spans several time slices. */
    private static final long WINDOW = 20_000_000;

    /** Parallel loops must save at least this fraction of the time that they take. */
    private static final double MIN_GAIN = 0.25;

    /** A wait for the helpers is a stall if it is longer than this, and far longer than the caller's own work. */
    private static final long MIN_STALL = 300_000;

    /** A wait for the helpers can be a stall only if it exceeds this multiple of the caller's own work. */
    private static final long STALL_RATIO = 4;

    /** The longest time for which loops run serially before the helpers are tried again. */
    private static final long MAX_PAUSE = 16 * WINDOW;

    private long elapsed;
    private double saved;

    /** The length of the next pause. It doubles with every window in a row that had too little gain. */
    private long pause = WINDOW;

    private boolean isPaused;

    /** The value of {@link System#nanoTime} at which the current pause ends. */
    private long pauseEnd;

    /**
     * Records a parallel loop.
     *
     * @param work the time for which the calling thread worked
     * @param wait the time for which it then waited for the helpers
     * @param helpersPerCaller the number of iterations that the helpers ran, divided by the calling thread's number
     * @param now the value of {@link System#nanoTime} at the end of the loop
     */
    void record(long work, long wait, double helpersPerCaller, long now) {
        boolean isStall = wait > MIN_STALL && wait > STALL_RATIO * work;
        saved += helpersPerCaller * (double) work - (double) (isStall ? wait : 0);
        elapsed += work + wait;
        if (elapsed >= WINDOW) {
            isPaused = saved < MIN_GAIN * (double) elapsed;
            pauseEnd = now + pause;
            pause = isPaused ? Math.min(2 * pause, MAX_PAUSE) : WINDOW;
            elapsed = 0;
            saved = 0;
        }
    }

    /** Returns whether short loops should run serially at present. */
    boolean isPaused() {
        isPaused = isPaused && System.nanoTime() - pauseEnd < 0;
        return isPaused;
    }
}
