package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.work.Workers;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The result of a long computation that concurrent runs share, computed by the first run that needs it. A run can be
 * cancelled both while it computes the result and while it waits for another run to do so. A cancelled computation
 * stores nothing, and the next run starts it again. Thread-safe.
 */
final class SharedResult<T> {
    /**
     * The time, in nanoseconds, for which a waiting run sleeps between its checks for the result and for cancellation.
     */
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final ReentrantLock computing = new ReentrantLock();
    private volatile @Nullable T result;

    /** Returns the result, after computing it if no run has done so. Neither argument is retained. */
    T get(Supplier<T> computation, Workers workers) {
        T known = result;
        if (known != null) {
            return known;
        }
        while (!computing.tryLock()) {
            workers.checkCancellation();
            LockSupport.parkNanos(POLL_NANOS);
        }
        try {
            known = result;
            if (known == null) {
                known = computation.get();
                result = known;
            }
            return known;
        } finally {
            computing.unlock();
        }
    }
}
