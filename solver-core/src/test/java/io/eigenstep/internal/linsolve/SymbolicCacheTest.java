package io.eigenstep.internal.linsolve;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.work.Workers;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tests that {@link SymbolicCache} reuses the symbolic analysis of equal sparsity patterns, and evicts old entries. */
class SymbolicCacheTest {
    private static SparseLayout withEntryIn(int row) {
        return SparseLayout.of(20, new int[] {row}, new int[] {0});
    }

    @Test
    void equalPatternsShareOneAnalysisUntilItIsEvicted() {
        SymbolicCache symbolicCache = new SymbolicCache();
        SymbolicAnalysis first = symbolicCache.of(withEntryIn(1));
        assertThat(symbolicCache.of(withEntryIn(2))).isNotSameAs(first);
        assertThat(symbolicCache.of(withEntryIn(1)).tree(Workers.SERIAL)).isSameAs(first.tree(Workers.SERIAL));
        IntStream.range(2, 12).forEach(row -> symbolicCache.of(withEntryIn(row)));
        assertThat(symbolicCache.of(withEntryIn(1))).isNotSameAs(first);
    }

    @Test
    void theDisabledCacheStoresNothing() {
        SparseLayout layout = withEntryIn(1);
        assertThat(SymbolicCache.NONE.of(layout)).isNotSameAs(SymbolicCache.NONE.of(layout));
    }
}
