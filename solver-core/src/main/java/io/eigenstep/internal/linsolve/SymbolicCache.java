package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseLayout;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** The {@link SymbolicAnalysis} of the patterns that runs have had lately. Thread-safe. */
public final class SymbolicCache {
    /** Each run starts from scratch. */
    public static final SymbolicCache NONE = new SymbolicCache(0);

    /** A run has two patterns with a complex block, and a few more if it has to search for its own. */
    private static final int USUAL_CAPACITY = 8;

    private final int capacity;
    private final Deque<SymbolicAnalysis> recent = new ArrayDeque<>();

    public SymbolicCache() {
        this(USUAL_CAPACITY);
    }

    private SymbolicCache(int capacity) {
        this.capacity = capacity;
    }

    SymbolicAnalysis of(SparseLayout layout) {
        return capacity == 0 ? new SymbolicAnalysis(layout) : remembered(layout);
    }

    private synchronized SymbolicAnalysis remembered(SparseLayout layout) {
        SymbolicAnalysis analysis = recent.stream()
                .filter(known -> Arrays.equals(known.layout.starts, layout.starts)
                        && Arrays.equals(known.layout.rows, layout.rows))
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
