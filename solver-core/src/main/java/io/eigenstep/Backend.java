package io.eigenstep;

import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Who does the independent parts of a step. A backend is immutable and can be shared. {@code ForkJoinBackend}, in
 * solver-parallel, uses several cores, which changes the time that a run takes and never a bit of its result. {@code
 * CudaBackend}, in solver-gpu, uses GPUs, which round differently.
 *
 * <p>Only eigenstep's own modules extend this class; its constructors are not part of the API.
 */
public class Backend {
    private static final Backend SERIAL = new Backend(() -> Workers.SERIAL);

    private final Supplier<Workers> workers;
    private final @Nullable Function<Accelerator.Shape, Accelerator> devices;

    /** For eigenstep's own modules. Each run takes workers from the supplier, and closes them when it ends. */
    @SuppressWarnings("exports")
    protected Backend(Supplier<Workers> workers) {
        this.workers = workers;
        this.devices = null;
    }

    /** For eigenstep's own modules. Each run takes the host's workers, and devices for its blocks. */
    @SuppressWarnings("exports")
    protected Backend(Backend host, Function<Accelerator.Shape, Accelerator> devices) {
        this.workers = host.workers;
        this.devices = devices;
    }

    /** The default: everything runs on the caller's thread. */
    public static Backend serial() {
        return SERIAL;
    }

    final Supplier<Workers> workers() {
        return workers;
    }

    final @Nullable Function<Accelerator.Shape, Accelerator> devices() {
        return devices;
    }
}
