package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests the observed order of convergence of every method at each of its orders p: halving a fixed step size must
 * divide the global error by about 2ᵖ.
 */
class ConvergenceOrderTest {
    static Stream<Arguments> orders() {
        return Stream.concat(
                        Method.all().stream(),
                        Stream.of(Method.bdfLike(-0.5), Method.bdfLike(1), Method.bdfWithRatioLimits()))
                .flatMap(method -> method.tableaux().stream()
                        .map(Tableau::order)
                        .distinct()
                        .map(order -> Arguments.of(method, order)));
    }

    /**
     * Returns the global error at t = 10 of a fixed-step run on a nonlinear problem with the solution exp(−t/5) (cos t,
     * sin t).
     */
    private static double error(Method method, int order, double step) {
        Problem spiral = Problem.of(
                (t, y, dy) -> {
                    double pull = 0.1 * (Math.exp(-0.4 * t) - y[0] * y[0] - y[1] * y[1]) - 0.2;
                    dy[0] = pull * y[0] - y[1];
                    dy[1] = pull * y[1] + y[0];
                },
                new double[] {1, 0});
        Solver.Builder builder = Solver.builder();
        if (method == Method.contractive()) {
            builder.contractivity(Contractivity.in(Norm.TWO));
        }
        double[] y = builder.method(method)
                .maxOrder(order)
                .fixedStep(step)
                .tolerances(1e-13, 1e-13)
                .build()
                .solveAt(spiral, 0, 10)
                .endState();
        return Math.hypot(y[0] - Math.exp(-2) * Math.cos(10), y[1] - Math.exp(-2) * Math.sin(10));
    }

    @ParameterizedTest
    @MethodSource("orders")
    void theObservedOrderIsTheClaimedOne(Method method, int order) {
        // radau5 gets the largest step size, because at the smaller ones its error falls to the level of roundoff.
        double step = order < 3 ? 0.002 : order < 6 && method != Method.radau5() ? 0.025 : 0.1;
        double observed = Math.log(error(method, order, step) / error(method, order, step / 2)) / Math.log(2);
        assertThat(observed).isBetween(order - 0.2, order + 0.2);
    }
}
