package io.eigenstep;

import io.eigenstep.internal.work.Workers;
import java.util.function.Supplier;

/**
 * Who does the independent parts of a step. The choice changes the time that a run takes, and never a bit of its
 * result. A backend is immutable and can be shared. {@code ForkJoinBackend}, in solver-parallel, uses several cores.
 *
 * <p>Only eigenstep's own modules extend this class; its constructor is not part of the API.
 */
public class Backend {
    private static final Backend SERIAL = new Backend(() -> Workers.SERIAL);

    private final Supplier<Workers> workers;

    /** For eigenstep's own modules. Each run takes workers from the supplier, and closes them when it ends. */
    @SuppressWarnings("exports")
    protected Backend(Supplier<Workers> workers) {
        this.workers = workers;
    }

    /** The default: everything runs on the caller's thread. */
    public static Backend serial() {
        return SERIAL;
    }

    final Workers open() {
        return workers.get();
    }
}
