package io.eigenstep.gpu;

import java.util.ArrayDeque;
import java.util.Deque;

/** What a run has to give back. */
final class DeviceResources {
    private final Deque<Runnable> waits = new ArrayDeque<>();
    private final Deque<Runnable> releases = new ArrayDeque<>();

    /** Adds a wait for work that may still use any of them. */
    void awaitFirst(Runnable wait) {
        waits.add(wait);
    }

    void add(Runnable release) {
        releases.push(release);
    }

    /** Gives back all, the latest first, whatever fails on the way. Then it throws the first such failure. */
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
