package io.eigenstep.internal.linsolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Samples;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.work.Workers;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Tests linear solver selection in {@link BlockSystem} for various sparsity patterns and heap sizes, and the switch
 * from an iterative to a direct solver.
 */
class BlockSystemTest {
    private record FixedJacobian(SparseMatrix matrix, double[] weights) implements JacobianOperator {
        @Override
        public boolean isComplete() {
            return true;
        }

        @Override
        public void multiply(int block, double[] v, double[] product) {
            matrix.multiply(v, product);
        }

        @Override
        public boolean isThreadSafe() {
            return true;
        }
    }

    private static BlockSystem planned(LinearSolver kind, SparseLayout layout, double heap) {
        FixedJacobian jacobian = new FixedJacobian(new SparseMatrix(layout), new double[layout.order]);
        BlockSystem blocks = new BlockSystem(
                kind,
                jacobian,
                new MemoryBudget(new SystemShape(layout.order, 2, 0, 1, 0), heap),
                SymbolicCache.NONE,
                Workers.SERIAL,
                null);
        blocks.plan();
        return blocks;
    }

    private static String choice(SparseLayout layout) {
        return planned(LinearSolver.AUTO, layout, 1e10).description();
    }

    @Test
    void eachStructureGetsItsSolver() {
        assertThat(choice(Samples.grid(30, 1))).startsWith("dense LU");
        assertThat(choice(Samples.grid(3000, 1))).startsWith("band LU");
        assertThat(choice(Samples.grid(15, 2))).contains(" LU,");
        assertThat(choice(Samples.grid(100, 2))).isEqualTo("multigrid");
        assertThat(choice(Samples.grid(12, 3))).startsWith("GMRES");
        assertThat(choice(Samples.grid(30, 3))).isEqualTo("multigrid");
        assertThat(choice(Samples.layout(Samples.Shape.ISLANDS, 60, new Random(1))))
                .contains(" LU,");
    }

    @Test
    void aSmallHeapSelectsAnIterativeSolverOrIsRejected() {
        SparseLayout mesh = Samples.grid(200, 2);
        assertThat(planned(LinearSolver.AUTO, mesh, 1e9).description()).isEqualTo("multigrid");
        assertThatExceptionOfType(MemoryLimitException.class)
                .isThrownBy(() -> planned(LinearSolver.AUTO, mesh, 4e7))
                .withMessageMatching(".*40,000 unknowns needs 0.[0-9]+ GB.*limited to 0.04 GB.*matrix-free.*");

        SparseLayout cube = Samples.grid(30, 3);
        assertThatExceptionOfType(MemoryLimitException.class)
                .isThrownBy(() -> planned(LinearSolver.SPARSE, cube, 1e8))
                .withMessageContaining("krylov");
        BlockSystem cramped = planned(LinearSolver.AUTO, cube, 1e8);
        assertThat(cramped.isIterative()).isTrue();
        assertThat(cramped.requestDirectSolver()).isFalse();
    }

    @Test
    void switchesToADirectSolverOnRequestUnlessTheUserChoseGmres() {
        SparseLayout cube = Samples.grid(24, 3);
        assertThat(planned(LinearSolver.KRYLOV, cube, 1e10).requestDirectSolver())
                .isFalse();
        BlockSystem blocks = planned(LinearSolver.AUTO, cube, 1e10);
        assertThat(blocks.requestDirectSolver()).isTrue();
        assertThat(blocks.factor(new double[] {1, 2})).isTrue();
        assertThat(blocks.description()).matches("sparse LU.*, after multigrid");
        assertThat(blocks.isIterative()).isFalse();
    }
}
