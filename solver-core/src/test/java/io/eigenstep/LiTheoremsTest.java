package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests two theorems of Li (2000) in fixed-step runs of {@code li3} to {@code li7}: B-convergence on the
 * Prothero-Robinson problem, and contractivity in the G-norm on a dissipative problem.
 */
class LiTheoremsTest {
    /**
     * The number of steps by which the target time lies beyond the last step taken. Li's methods may evaluate f beyond
     * the end of a step. Without this margin such a point could pass the target, and the solver would take the step
     * with another method.
     */
    private static final int SPARE_STEPS = 10;

    /**
     * Takes {@code count} fixed steps, and returns the states at the grid points 0 to {@code count}. Asserts that every
     * step after the given starting values used the method's own formula.
     *
     * @param back the first states, one for each back value of the tableau
     */
    private static double[][] stepsWithoutStarter(
            Method method, RightHandSide f, double[][] back, double step, int count) {
        Problem problem = Problem.of(f, back[0]).withStartingValues(Arrays.copyOfRange(back, 1, back.length));
        Solver solver = Solver.builder()
                .method(method)
                .fixedStep(step)
                .tolerances(1e-8, 1e-8)
                .build();
        double[][] states = new double[count + 1][];
        try (Integrator run = solver.start(problem, 0)) {
            states[0] = run.state();
            for (int n = 1; n <= count; n++) {
                run.stepToward((count + SPARE_STEPS) * step);
                states[n] = run.state();
            }
            assertThat(run.statistics().helperSteps()).isEqualTo(back.length - 1);
        }
        return states;
    }

    private static double protheroRobinsonError(Method method, double stiffness, int count) {
        double step = 4.0 / count;
        double[][] back = IntStream.range(0, method.tableaux().get(0).alpha().length)
                .mapToObj(k -> new double[] {Math.sin(k * step)})
                .toArray(double[][]::new);
        double[][] states = stepsWithoutStarter(
                method, (t, y, dy) -> dy[0] = -stiffness * (y[0] - Math.sin(t)) + Math.cos(t), back, step, count);
        return IntStream.rangeClosed(0, count)
                .mapToDouble(n -> Math.abs(states[n][0] - Math.sin(n * step)))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, 7})
    void stiffnessDoesNotTakeTheOrderBelowTheStageOrder(int order) {
        Method method = Method.li(order);
        for (double stiffness : new double[] {1e2, 1e4, 1e8}) {
            double coarse = protheroRobinsonError(method, stiffness, 100);
            double fine = protheroRobinsonError(method, stiffness, 200);
            assertThat(Math.log(coarse / fine) / Math.log(2))
                    .isGreaterThan(method.tableaux().get(0).stageOrder());
            assertThat(fine).isLessThan(1e-4);
        }
    }

    /**
     * Evaluates a dissipative right-hand side: a fast rotation and a forcing term, minus the gradient of a strongly
     * non-quadratic convex function.
     */
    private static void dissipativeRhs(double t, double[] y, double[] dy) {
        double pull = 0.01 + y[0] * y[0] + y[1] * y[1];
        dy[0] = -pull * y[0] + 5 * y[1] + Math.sin(t);
        dy[1] = -pull * y[1] - 5 * y[0];
        dy[2] = -y[2] * y[2] * y[2];
    }

    /**
     * Returns the distance between two runs in the G-norm, over the back values that end at grid point n. Here G =
     * diag(α₁, α₁ + α₂, …), and the αⱼ are the formula's weights of the back values, oldest first.
     */
    private static double distance(double[] alpha, double[][] first, double[][] second, int n) {
        double weight = 0;
        double sum = 0;
        for (int j = 0; j < alpha.length; j++) {
            weight += alpha[j];
            int k = n - alpha.length + 1 + j;
            for (int i = 0; i < first[k].length; i++) {
                sum += weight * Math.pow(first[k][i] - second[k][i], 2);
            }
        }
        return Math.sqrt(sum);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, 7})
    void twoSolutionsNeverMoveApartInTheNormOfG(int order) {
        Method method = Method.li(order);
        double[] alpha = method.tableaux().get(0).alpha();
        Random random = new Random(order);
        for (double step : new double[] {1e-3, 0.03, 0.3, 1, 10, 1e3, 1e6}) {
            double[][][] runs = new double[2][][];
            for (int run = 0; run < 2; run++) {
                double[][] back = IntStream.range(0, alpha.length)
                        .mapToObj(k -> random.doubles(3, -2, 2).toArray())
                        .toArray(double[][]::new);
                runs[run] = stepsWithoutStarter(method, LiTheoremsTest::dissipativeRhs, back, step, 40);
            }
            for (int n = alpha.length; n <= 40; n++) {
                assertThat(distance(alpha, runs[0], runs[1], n))
                        .as("step %d of length %s", n, step)
                        .isLessThan(distance(alpha, runs[0], runs[1], n - 1) + 1e-10);
            }
        }
    }
}
