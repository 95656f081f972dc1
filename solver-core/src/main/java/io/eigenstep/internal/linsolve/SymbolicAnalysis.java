package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.linalg.sparse.AssemblyTree;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic analysis of a sparsity pattern: its adjacency graph, orderings and symbolic factorization. Each is
 * computed on first use and cached. Thread-safe.
 */
final class SymbolicAnalysis {
    final SparseLayout layout;

    private @Nullable Graph graph;
    private @Nullable LevelStructure levels;
    private @Nullable Supernodes supernodes;
    private @Nullable AssemblyTree tree;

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

    synchronized Supernodes supernodes() {
        supernodes = supernodes != null ? supernodes : Supernodes.of(graph());
        return supernodes;
    }

    synchronized AssemblyTree tree() {
        tree = tree != null ? tree : new AssemblyTree(layout, graph(), supernodes());
        return tree;
    }
}
