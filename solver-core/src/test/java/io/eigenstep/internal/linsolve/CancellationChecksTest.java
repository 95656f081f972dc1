package io.eigenstep.internal.linsolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.Colouring;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.MinimumDegree;
import io.eigenstep.internal.linalg.krylov.IncompleteLu;
import io.eigenstep.internal.linalg.sparse.SparseLu;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Tests that the sparse algorithms check for cancellation, and that a cancelled analysis leaves nothing in a cache. */
class CancellationChecksTest {
    private static final Workers CANCELLED = Workers.SERIAL.withCancellation(() -> {
        throw new CancellationException();
    });

    private static final SparseLayout GRID = grid(160);

    private static SparseLayout grid(int side) {
        IntList rows = new IntList();
        IntList columns = new IntList();
        for (int i = 0; i < side * side; i++) {
            for (int j : new int[] {i - side, i - 1, i + 1, i + side}) {
                if (j >= 0 && j < side * side) {
                    rows.add(i);
                    columns.add(j);
                }
            }
        }
        return SparseLayout.of(side * side, rows.toArray(), columns.toArray());
    }

    private static void assertCancelled(Runnable computation) {
        assertThatThrownBy(computation::run).isInstanceOf(CancellationException.class);
    }

    @Test
    void derivedWorkersKeepTheCheck() {
        assertCancelled(CANCELLED.partition(2).serial().partition(3)::checkCancellation);
    }

    @Test
    void orderingAndColouringCheck() {
        assertCancelled(() -> MinimumDegree.order(Graph.of(GRID), CANCELLED::checkCancellation));
        assertCancelled(() -> Colouring.of(GRID.columns(), GRID.order, CANCELLED::checkCancellation));
    }

    @Test
    void theIncompleteLuChecks() {
        double[] weights = new double[GRID.order];
        Arrays.fill(weights, 1);
        assertCancelled(() -> new IncompleteLu(GRID, CANCELLED).factor(new SparseMatrix(GRID), 1, weights));
    }

    @Test
    void theTrialFactorizationWithDelayedPivotsChecks() {
        // With a zero diagonal, the multifrontal LU fails at its first front, before its own first check.
        SparseLayout layout = grid(50);
        SparseMatrix matrix = new SparseMatrix(layout);
        int[] columns = layout.columnOfEachSlot();
        Arrays.setAll(matrix.values, slot -> layout.rows[slot] == columns[slot] ? 0 : 2 + Math.sin(slot));
        SparseLu lu = new SparseLu(new SymbolicAnalysis(layout).tree(Workers.SERIAL), 1e9, CANCELLED);
        assertThatThrownBy(() -> lu.factor(matrix)).hasStackTraceContaining("DelayedPivots");
    }

    @Test
    void theNextRunCompletesACancelledAnalysis() {
        SymbolicCache cache = new SymbolicCache();
        assertCancelled(() -> cache.of(GRID).tree(CANCELLED));
        assertThat(cache.of(GRID).supernodes(Workers.SERIAL).entries())
                .isEqualTo(new SymbolicAnalysis(GRID).supernodes(Workers.SERIAL).entries());
    }

    @Test
    void aRunCanBeCancelledWhileAnotherComputesTheSharedResult() {
        SharedResult<String> shared = new SharedResult<>();
        Runnable waitingRun = () -> assertCancelled(() -> shared.get(() -> "second", CANCELLED));
        shared.get(
                () -> {
                    CompletableFuture.runAsync(waitingRun).join();
                    return "first";
                },
                Workers.SERIAL);
        assertThat(shared.get(() -> "third", CANCELLED)).isEqualTo("first");
    }
}
