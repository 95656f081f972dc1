package io.eigenstep.internal.driver;

import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Owns the worker threads and GPU devices that one run obtains from its {@code Backend}, and releases them when the run
 * ends.
 */
public final class RunResources {
    final Workers workers;

    private final SolverSettings settings;
    private @Nullable Accelerator devices;

    RunResources(SolverSettings settings, Cancellation cancellation) {
        this.settings = settings;
        this.workers = settings.workers().get().withCancellation(cancellation::check);
    }

    /** Opens the GPU devices for linear systems of the given dimensions. The devices are released by {@link #end}. */
    Accelerator openDevices(Accelerator.Shape shape) {
        devices = Objects.requireNonNull(settings.devices()).apply(shape);
        return devices;
    }

    /**
     * Releases the threads and devices. Calling this method again has no effect.
     *
     * @throws IllegalStateException if a device reports an error while it is released
     */
    public void end() {
        workers.close();
        try {
            if (devices != null) {
                devices.close();
            }
        } catch (Accelerator.DeviceException fault) {
            throw new IllegalStateException("The GPU failed as it was released: " + fault.getMessage(), fault);
        }
    }

    /**
     * Releases the threads and devices after the run has failed. An exception during the release is added to
     * {@code failure} as suppressed, so that it does not hide the original cause.
     */
    public void endAfter(Throwable failure) {
        try {
            end();
        } catch (RuntimeException later) {
            failure.addSuppressed(later);
        }
    }
}
