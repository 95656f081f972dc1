package io.eigenstep.internal.driver;

import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The threads and devices that a run has from its {@code Backend}. */
public final class RunResources {
    final Workers workers;

    private final SolverSettings settings;
    private @Nullable Accelerator devices;

    RunResources(SolverSettings settings) {
        this.settings = settings;
        this.workers = settings.workers().get();
    }

    Accelerator takeDevices(Accelerator.Shape shape) {
        devices = Objects.requireNonNull(settings.devices()).apply(shape);
        return devices;
    }

    /** Ending it again does nothing. */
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

    /** Ends it because of a failure, which no later one may hide. */
    public void endAfter(Throwable failure) {
        try {
            end();
        } catch (RuntimeException later) {
            failure.addSuppressed(later);
        }
    }
}
