package io.eigenstep;

import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The execution backend of a solver: the threads and GPUs that carry out the independent parts of a step. A backend is
 * immutable and can be shared between solvers and threads.
 *
 * <p>The default is {@link #serial}. {@code ForkJoinBackend}, in solver-parallel, uses several cores; it changes the
 * run time, and gives bitwise identical results. {@code CudaBackend}, in solver-gpu, uses GPUs, whose roundoff errors
 * differ from those of the CPU.
 *
 * <p>Only eigenstep's own modules extend this class; its constructors are not part of the API.
 */
public class Backend {
    private static final Backend SERIAL = new Backend(() -> Workers.SERIAL);

    private final Supplier<Workers> workers;
    private final @Nullable Function<Accelerator.Shape, Accelerator> devices;

    /**
     * Creates a CPU backend. This constructor is for eigenstep's own modules, and is not part of the API.
     *
     * @param workers supplies the worker threads of each run; the run closes them when it ends
     */
    @SuppressWarnings("exports")
    protected Backend(Supplier<Workers> workers) {
        this.workers = workers;
        this.devices = null;
    }

    /**
     * Creates a GPU backend. This constructor is for eigenstep's own modules, and is not part of the API.
     *
     * @param host the backend whose worker threads do the part of each run that stays on the CPU
     * @param devices opens the GPUs that factorize and solve the linear systems of one run
     */
    @SuppressWarnings("exports")
    protected Backend(Backend host, Function<Accelerator.Shape, Accelerator> devices) {
        this.workers = host.workers;
        this.devices = devices;
    }

    /** Returns the default backend, which does all work on the calling thread. */
    public static Backend serial() {
        return SERIAL;
    }

    final Supplier<Workers> workers() {
        return workers;
    }

    /** Returns the function that opens the GPUs of a run, or null for a CPU backend. */
    final @Nullable Function<Accelerator.Shape, Accelerator> devices() {
        return devices;
    }
}
