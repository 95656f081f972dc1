package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.linalg.sparse.AssemblyTree;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic analysis of a sparsity pattern: its adjacency graph, orderings and symbolic factorization. Each is
 * computed on first use and cached. Thread-safe.
 */
final class SymbolicAnalysis {
    final SparseLayout layout;

    private @Nullable Graph graph;
    private @Nullable LevelStructure levels;
    private final SharedResult<Supernodes> supernodes = new SharedResult<>();
    private final SharedResult<AssemblyTree> tree = new SharedResult<>();
    private @Nullable SymbolicAnalysis permuted;

    SymbolicAnalysis(SparseLayout layout) {
        this.layout = layout;
    }

    synchronized Graph graph() {
        graph = graph != null ? graph : Graph.of(layout);
        return graph;
    }

    synchronized LevelStructure levels() {
        levels = levels != null ? levels : LevelStructure.ofWhole(graph());
        return levels;
    }

    Supernodes supernodes(Workers workers) {
        return supernodes.get(() -> Supernodes.of(graph(), workers), workers);
    }

    AssemblyTree tree(Workers workers) {
        return tree.get(() -> new AssemblyTree(layout, graph(), supernodes(workers), workers), workers);
    }

    /**
     * Returns the analysis of a pattern that results from permuting the rows of this one. Only the latest is cached.
     */
    synchronized SymbolicAnalysis ofPermuted(SparseLayout other) {
        if (permuted == null || !permuted.hasPattern(other)) {
            permuted = new SymbolicAnalysis(other);
        }
        return permuted;
    }

    boolean hasPattern(SparseLayout other) {
        return Arrays.equals(layout.starts, other.starts) && Arrays.equals(layout.rows, other.rows);
    }
}
