package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseLayout;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A least-recently-used cache of the {@link SymbolicAnalysis} of sparsity patterns, which lets several runs share one
 * analysis. Thread-safe.
 */
public final class SymbolicCache {
    /** A cache that stores nothing, so that every request starts a new analysis. */
    public static final SymbolicCache NONE = new SymbolicCache(0);

    /**
     * The number of sparsity patterns that are cached. A run uses two patterns if its method has a complex iteration
     * matrix (Radau IIA), and a few more if it detects its pattern itself.
     */
    private static final int DEFAULT_CAPACITY = 8;

    private final int capacity;
    private final Deque<SymbolicAnalysis> recent = new ArrayDeque<>();

    public SymbolicCache() {
        this(DEFAULT_CAPACITY);
    }

    private SymbolicCache(int capacity) {
        this.capacity = capacity;
    }

    /** Returns the cached analysis of an equal sparsity pattern, or a new analysis if there is none. */
    SymbolicAnalysis of(SparseLayout layout) {
        return capacity == 0 ? new SymbolicAnalysis(layout) : cached(layout);
    }

    private synchronized SymbolicAnalysis cached(SparseLayout layout) {
        SymbolicAnalysis analysis = recent.stream()
                .filter(known -> known.hasPattern(layout))
                .findFirst()
                .orElseGet(() -> new SymbolicAnalysis(layout));
        recent.remove(analysis);
        recent.addFirst(analysis);
        if (recent.size() > capacity) {
            recent.removeLast();
        }
        return analysis;
    }
}
