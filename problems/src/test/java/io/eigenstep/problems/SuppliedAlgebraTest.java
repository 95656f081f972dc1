package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.IntegrationException;
import io.eigenstep.JacobianCheck;
import io.eigenstep.LinearSolver;
import io.eigenstep.Preconditioner;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.SparsityPattern;
import io.eigenstep.Statistics;
import io.eigenstep.parallel.ForkJoinBackend;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests user-supplied sparsity patterns, EJML Jacobians and preconditioners, mostly on the 1-D heat equation against
 * its reference solution.
 */
class SuppliedAlgebraTest {
    private static final int SIZE = 500;
    private static final double RATE = (SIZE + 1.0) * (SIZE + 1.0);
    private static final TestProblem HEAT = TestProblem.named("heat-1d", SIZE);
    private static final Problem RHS_ONLY =
            Problem.of(HEAT.problem().rightHandSide(), HEAT.problem().initialState());

    private static Statistics solve(Solver.Builder builder, Problem problem, double end) {
        Solution solution = builder.tolerances(1e-6, 1e-8).build().solveAt(problem, 0, end);
        assertThat(solution.endState()).containsExactly(HEAT.reference().orElseThrow(), within(1e-5));
        return solution.statistics();
    }

    private static Statistics solve(Problem problem) {
        return solve(Solver.builder(), problem, 0.1);
    }

    /**
     * Returns the Jacobian of the heat equation in triplet format.
     *
     * @param repeating whether each diagonal entry is stored as two summands at the same position, as in edge-by-edge
     *     assembly
     */
    private static DMatrixSparseTriplet triplets(boolean repeating) {
        DMatrixSparseTriplet matrix = new DMatrixSparseTriplet(SIZE, SIZE, 4 * SIZE);
        for (int i = SIZE - 1; i >= 0; i--) {
            for (int k = repeating ? 2 : 1; k > 0; k--) {
                matrix.addItem(i, i, repeating ? -RATE : -2 * RATE);
            }
            if (i > 0) {
                matrix.addItem(i, i - 1, RATE);
                matrix.addItem(i - 1, i, RATE);
            }
        }
        return matrix;
    }

    /** Returns the Jacobian of the heat equation in compressed sparse column format. */
    private static DMatrixSparseCSC columns() {
        return DConvertMatrixStruct.convert(triplets(false), (DMatrixSparseCSC) null);
    }

    /**
     * Returns a preconditioner that solves exactly with I − γ·sign·J, by the Thomas algorithm. J is the Jacobian of the
     * heat equation, and γ is the multiple of the step size that the solver passes in.
     */
    private static Preconditioner thomas(int sign) {
        return (t, y, gamma) -> {
            double side = -sign * gamma * RATE;
            double[] pivots = new double[SIZE];
            for (int i = 0; i < SIZE; i++) {
                pivots[i] = 1 - 2 * side - (i > 0 ? side * side / pivots[i - 1] : 0);
            }
            return v -> {
                for (int i = 1; i < SIZE; i++) {
                    v[i] -= side / pivots[i - 1] * v[i - 1];
                }
                for (int i = SIZE - 1; i >= 0; i--) {
                    v[i] = (v[i] - (i + 1 < SIZE ? side * v[i + 1] : 0)) / pivots[i];
                }
            };
        };
    }

    @Test
    void everyEjmlFormatServesAsAJacobianAndAsAPattern() {
        DMatrixRMaj dense = DConvertMatrixStruct.convert(triplets(false), (DMatrixRMaj) null);
        for (DMatrix matrix : List.of(triplets(true), columns(), dense)) {
            Problem problem = RHS_ONLY.withEjmlJacobian((t, y) -> matrix);
            Statistics work = solve(problem);
            assertThat(work.linearSolver()).isEqualTo("band LU, 3 diagonals");
            assertThat(work.replacedJacobians()).isZero();
            assertThat(JacobianCheck.mismatches(problem, 0, problem.initialState()))
                    .isEmpty();
            assertThat(solve(RHS_ONLY.withSparsity(SparsityPattern.of(matrix))).rhsEvaluations())
                    .isLessThan(work.rhsEvaluations() + 20);
        }
    }

    @Test
    void thePositionsOfASparseMatrixAreInTheOrderOfItsValues() {
        DMatrixSparseCSC columns = columns();
        DMatrixSparseTriplet triplets = triplets(true);
        for (Problem problem : List.of(
                RHS_ONLY.withSparseJacobian(
                        SparsityPattern.of(columns),
                        (t, y, values) -> Arrays.setAll(values, k -> columns.nz_values[k])),
                RHS_ONLY.withSparseJacobian(
                        SparsityPattern.of(triplets),
                        (t, y, values) -> Arrays.setAll(values, triplets.nz_value::get)))) {
            assertThat(JacobianCheck.mismatches(problem, 0, problem.initialState()))
                    .isEmpty();
        }
    }

    /**
     * The equations are y₁′ = −y₁ and, from t = 1 on, a fast relaxation of y₀ to y₁. Before t = 1, column 0 of the
     * supplied Jacobian has no entries.
     */
    @Test
    void anEjmlPatternMayGrow() {
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            dy[1] = -y[1];
                            dy[0] = t > 1 ? 1e7 * (y[1] - y[0]) : 0;
                        },
                        new double[] {0, 1})
                .withStops(1)
                .withEjmlJacobian((t, y) -> {
                    DMatrixSparseCSC matrix = new DMatrixSparseCSC(2, 2);
                    matrix.set(1, 1, -1);
                    if (t > 1) {
                        matrix.set(0, 0, -1e7);
                        matrix.set(0, 1, 1e7);
                    }
                    return matrix;
                });
        Solution solution =
                Solver.builder().linearSolver(LinearSolver.SPARSE).build().solveAt(problem, 0, 2);
        assertThat(solution.endState()[0]).isCloseTo(Math.exp(-2), within(1e-5));
        assertThat(solution.statistics().replacedJacobians()).isZero();
    }

    @Test
    void aMatrixOfTheWrongShapeIsReported() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SparsityPattern.of(new DMatrixRMaj(2, 3)))
                .withMessageContaining("2 by 3");
        IntegrationException failure = catchThrowableOfType(
                IntegrationException.class,
                () -> solve(RHS_ONLY.withEjmlJacobian((t, y) -> new DMatrixSparseCSC(3, 3))));
        assertThat(failure.getCause()).hasMessage("the matrix is 3 by 3, but must be 500 by 500");
    }

    @Test
    void sparsityIsDetectedInASuppliedDenseJacobian() {
        DMatrixSparseCSC columns = columns();
        Problem problem = RHS_ONLY.withJacobian((t, y, rows) ->
                columns.createCoordinateIterator().forEachRemaining(entry -> rows[entry.row][entry.col] = entry.value));
        assertThat(solve(problem).linearSolver()).isEqualTo("band LU, 3 diagonals");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aPreconditionerMakesTheRunMatrixFreeOnTheCallersThread(int sign) {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            threads.add(Thread.currentThread());
                            RHS_ONLY.rightHandSide().evaluate(t, y, dy);
                            Arrays.setAll(dy, i -> sign * dy[i]);
                        },
                        RHS_ONLY.initialState())
                .withPreconditioner(thomas(sign));
        Statistics work = solve(Solver.builder().backend(ForkJoinBackend.withThreads(4)), problem, sign * 0.1);
        assertThat(work.linearSolver()).isEqualTo("matrix-free GMRES with the problem's preconditioner");
        assertThat(work.jacobians()).isZero();
        assertThat(work.steps()).isLessThan(50);
        assertThat(work.linearIterations()).isLessThan(10 * work.newtonIterations());
        assertThat(work.rhsEvaluations()).isGreaterThan(work.linearIterations());
        assertThat(threads).containsExactly(Thread.currentThread());
    }

    @Test
    void gmresUsesASuppliedJacobianForItsProducts() {
        Statistics work = solve(HEAT.problem().withPreconditioner(thomas(1)));
        assertThat(work.linearSolver()).isEqualTo("GMRES with the problem's preconditioner");
        assertThat(work.rhsEvaluations()).isLessThan(4 * work.newtonIterations());
    }

    @Test
    void aBadPreconditionerCostsTimeOrFailsButGivesNoWrongAnswer() {
        assertThat(solve(RHS_ONLY.withPreconditioner((t, y, gamma) -> v -> Arrays.setAll(v, i -> 1e-9 * v[i])))
                        .linearIterations())
                .isPositive();
        IntegrationException useless = catchThrowableOfType(
                IntegrationException.class,
                () -> solve(RHS_ONLY.withPreconditioner((t, y, gamma) -> v -> Arrays.fill(v, 0))));
        assertThat(useless).hasMessageContaining("the preconditioner keeps returning zeros");

        IllegalStateException thrown = new IllegalStateException("no");
        IntegrationException failure = catchThrowableOfType(
                IntegrationException.class,
                () -> solve(RHS_ONLY.withPreconditioner((t, y, gamma) -> v -> {
                    throw thrown;
                })));
        assertThat(failure.getCause()).isSameAs(thrown);
    }
}
