package io.eigenstep.internal.work;

/**
 * Checks for the cancellation of a run at regular intervals of work, in a loop whose iterations may be too short for a
 * check in each. Instances are not thread-safe, and allocate nothing after construction.
 */
public final class CancellationPoller {
    /**
     * The number of operations between two checks for cancellation. These operations take far longer than a check,
     * which may read the clock, and far less than a second.
     */
    public static final long INTERVAL = 100_000;

    private final Runnable check;
    private long sinceCheck;

    /** Creates a poller for a check that throws if the run has been cancelled. */
    public CancellationPoller(Runnable check) {
        this.check = check;
    }

    /**
     * Counts an estimated number of operations, and checks for cancellation once {@link #INTERVAL} have accumulated.
     */
    public void count(long operations) {
        sinceCheck += operations;
        if (sinceCheck >= INTERVAL) {
            sinceCheck = 0;
            check.run();
        }
    }
}
