package io.eigenstep.internal.jacobian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.problem.OdeSystem;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.RunWarnings;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import io.eigenstep.internal.tolerance.ErrorNorm;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PerturbationTest {
    private static final int SIZE = 5000;

    @Test
    void replacingSingleComponentsKeepsTheProductAccurate() {
        Random random = new Random(3);
        int[] rows =
                IntStream.range(0, 3 * SIZE).map(k -> (k / 3 + k % 3) % SIZE).toArray();
        int[] columns = IntStream.range(0, 3 * SIZE).map(k -> k / 3).toArray();
        SparseMatrix jacobian = new SparseMatrix(SparseLayout.of(SIZE, rows, columns));
        Arrays.setAll(jacobian.values, k -> random.nextGaussian());
        double[] floors = new double[SIZE];
        Arrays.fill(floors, 1e-40);
        ErrorNorm norm = new ErrorNorm(1e-6, AbsoluteTolerance.fixed(floors), SIZE, Workers.SERIAL);
        OdeSystem system = new OdeSystem((t, y, f) -> {}, SIZE, 1, new int[0], null, false, new TimeFrame());
        double[] state = random.doubles(SIZE, 1, 2).toArray();
        BasePoint base = new BasePoint();
        base.set(0, 1, state, new double[SIZE]);
        Perturbation perturbation = new Perturbation(
                new RunContext(system, norm, new RunWarnings(String::valueOf, new TimeFrame()), Workers.SERIAL), base);
        norm.updateWeights(state);
        perturbation.choose(jacobian);
        double[] product = new double[SIZE];
        double[] magnitude = new double[SIZE];
        for (int step = 0; step < 12; step++) {
            // A stretch of components, which spans two tiles, shrinks a hundredfold and changes sign.
            for (int j = 2000; j < 2100; j++) {
                state[j] *= -0.01;
            }
            norm.updateWeights(state);
            assertThat(perturbation.followState()).isTrue();
            perturbation.repair(jacobian);
            assertThat(perturbation.followState()).isFalse();
            jacobian.multiply(perturbation.direction, product, magnitude);
            for (int i = 1990; i < 2110; i++) {
                assertThat(perturbation.prediction[i]).isCloseTo(product[i], within(1e-6 * magnitude[i]));
                assertThat(perturbation.magnitude[i]).isCloseTo(magnitude[i], within(1e-6 * magnitude[i]));
            }
        }
    }
}
