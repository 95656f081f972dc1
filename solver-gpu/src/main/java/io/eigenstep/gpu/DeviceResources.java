package io.eigenstep.gpu;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Tracks the CUDA resources of one integration (contexts, memory, streams and handles), so that all are released when
 * it ends.
 */
final class DeviceResources {
    private final Deque<Runnable> waits = new ArrayDeque<>();
    private final Deque<Runnable> releases = new ArrayDeque<>();

    /**
     * Registers an action that waits for pending device work. All such actions run before any resource is released,
     * because the work may still use the resources.
     */
    void addSynchronization(Runnable wait) {
        waits.add(wait);
    }

    /** Registers the action that releases one resource. */
    void add(Runnable release) {
        releases.push(release);
    }

    /**
     * Waits for pending device work, and then releases all resources in reverse order of acquisition. If any action
     * throws, the rest still run, and the first exception is rethrown at the end.
     */
    void release() {
        RuntimeException first = null;
        while (!waits.isEmpty() || !releases.isEmpty()) {
            try {
                (waits.isEmpty() ? releases : waits).pop().run();
            } catch (RuntimeException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
