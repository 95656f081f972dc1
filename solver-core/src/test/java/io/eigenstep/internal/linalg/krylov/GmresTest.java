package io.eigenstep.internal.linalg.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.linalg.Samples;
import io.eigenstep.internal.linalg.Samples.Shape;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Tests {@link Gmres} with and without the {@link IncompleteLu} preconditioner, against EJML and known solutions, and
 * checks that it reports failure instead of false convergence.
 */
class GmresTest {
    private record Equations(SparseMatrix matrix, Consumer<double[]> preconditioner) implements Gmres.Operator {
        @Override
        public void multiply(double[] v, double[] product) {
            matrix.multiply(v, product);
        }

        @Override
        public void precondition(double[] v) {
            preconditioner.accept(v);
        }
    }

    private static double[] ones(int order) {
        double[] ones = new double[order];
        Arrays.fill(ones, 1);
        return ones;
    }

    private static Equations withIlu(SparseMatrix a, double[] weights) {
        IncompleteLu lu = new IncompleteLu(a.layout, Workers.SERIAL);
        // A = I − γJ holds for γ = 1 and J = I − A.
        SparseMatrix jacobian = new SparseMatrix(a.layout);
        jacobian.assignShifted(a, 1);
        assertThat(lu.factor(jacobian, 1, weights)).isTrue();
        return new Equations(a, lu::solve);
    }

    /** Solves a system with a known random solution, checks the result, and returns the number of GMRES iterations. */
    private static int iterations(Equations system, double[] weights) {
        double[] x = new Random(1).doubles(weights.length).toArray();
        double[] b = new double[x.length];
        Arrays.setAll(x, i -> x[i] / weights[i]);
        system.multiply(x, b);
        Gmres gmres = new Gmres(x.length);
        assertThat(gmres.solve(system, b, weights, 1e-7)).isTrue();
        Arrays.setAll(b, i -> (b[i] - x[i]) * weights[i]);
        assertThat(b).containsExactly(new double[b.length], within(1e-5));
        return gmres.iterations();
    }

    @Property(tries = 200, seed = "1")
    void agreesWithEjml(@ForAll Shape shape, @ForAll @IntRange(min = 1, max = 200) int order, @ForAll long seed) {
        Random random = new Random(seed);
        SparseMatrix a = Samples.dominant(Samples.layout(shape, order, random), 1, random);
        int size = a.layout.order;
        double[] b = random.doubles(size, -1, 1).toArray();
        DMatrixRMaj expected = new DMatrixRMaj(size, 1);
        CommonOps_DDRM.solve(Samples.toEjml(a), new DMatrixRMaj(b), expected);
        Gmres gmres = new Gmres(size);
        assertThat(gmres.solve(withIlu(a, ones(size)), b, ones(size), 1e-11)).isTrue();
        assertThat(b).containsExactly(expected.data, within(1e-8));
        assertThat(gmres.iterations()).isLessThan(20);
    }

    @Example
    void theIluSavesIterationsWhateverTheUnits() {
        Random random = new Random(2);
        SparseLayout layout = Samples.grid(12, 3);
        SparseMatrix a = Samples.dominant(layout, 0.3, random);
        int plain = iterations(new Equations(a, v -> {}), ones(layout.order));
        int preconditioned = iterations(withIlu(a, ones(layout.order)), ones(layout.order));
        assertThat(plain).as("it takes a restart").isGreaterThan(30);
        assertThat(preconditioned).isLessThan(plain / 4);

        double[] weights = random.ints(layout.order, -40, 40)
                .mapToDouble(e -> Math.scalb(1.0, e))
                .toArray();
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                a.values[slot] *= weights[j] / weights[layout.rows[slot]];
            }
        }
        assertThat(iterations(withIlu(a, weights), weights)).isEqualTo(preconditioned);
    }

    @Example
    void aPreconditionerThatShrinksEverythingCannotFakeConvergence() {
        SparseMatrix a = Samples.dominant(Samples.grid(10, 2), 1, new Random(3));
        assertThat(iterations(new Equations(a, v -> Arrays.setAll(v, i -> 1e-30 * v[i])), ones(100)))
                .isGreaterThan(5);
    }

    @Example
    void reportsFailureOnABrokenPreconditionerOrAnUnsolvableSystem() {
        SparseMatrix a = Samples.dominant(Samples.grid(10, 2), 1, new Random(4));
        Gmres gmres = new Gmres(100);
        for (double value : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY, 1e200}) {
            assertThat(gmres.solve(new Equations(a, v -> Arrays.fill(v, value)), ones(100), ones(100), 1e-6))
                    .as("a preconditioner that gives %s", value)
                    .isFalse();
        }
        a.clearRow(7);
        assertThat(gmres.solve(withIlu(a, ones(100)), ones(100), ones(100), 1e-6))
                .as("a system with no solution")
                .isFalse();
    }
}
