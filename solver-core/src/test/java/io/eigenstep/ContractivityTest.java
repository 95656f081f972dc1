package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the guarantee of the contractive method: the distance between two numerical solutions on the same grid never
 * exceeds its maximum over the preceding step points. The two solutions are integrated together as the halves of one
 * state.
 */
class ContractivityTest {
    /** The largest number of back values that a formula of the contractive method uses. */
    private static final int MAX_BACK_VALUES = 3;

    /** Returns the norm of the difference between the first and second halves of a state. */
    private static double distance(double[] y, Norm norm) {
        int n = y.length / 2;
        return RandomSystem.norm(
                new SimpleMatrix(
                        IntStream.range(0, n).mapToDouble(i -> y[i] - y[n + i]).toArray()),
                norm);
    }

    /**
     * Returns the largest amount by which the distance between the two solutions, at the end of a step or within it,
     * exceeds its maximum over the step's back values. A result of at most 0 means that every step was contractive.
     */
    private static double worstExcess(Solution pair, Norm norm) {
        double[] times = pair.times();
        double[] distances =
                Arrays.stream(times).map(t -> distance(pair.at(t), norm)).toArray();
        double worst = Double.NEGATIVE_INFINITY;
        for (int k = 1; k < times.length; k++) {
            double before = Arrays.stream(distances, Math.max(0, k - MAX_BACK_VALUES), k)
                    .max()
                    .orElseThrow();
            for (double fraction : new double[] {0, 0.3, 0.7}) {
                worst = Math.max(
                        worst, distance(pair.at(times[k] - fraction * (times[k] - times[k - 1])), norm) - before);
            }
        }
        return worst;
    }

    @Property(tries = 300, seed = "3")
    void theDistanceNeverExceedsItsMaximumOverTheBackValues(@ForAll long seed) {
        Random random = new Random(seed);
        Norm norm = Norm.values()[random.nextInt(3)];
        RandomSystem system = RandomSystem.of(random, norm);
        Contractivity contractivity = Contractivity.in(norm);
        // The contractivity guarantee needs a radius ρ with ‖J + ρI‖ ≤ ρ. If J varies, an estimated ρ is valid only for
        // nearby solutions, so ρ is always declared for a nonlinear system.
        boolean declared = !system.linear() || random.nextBoolean();
        double tolerance = Math.pow(10, -0.5 - 5 * random.nextDouble());
        Solver solver = Solver.builder()
                .method(Method.contractive())
                .contractivity(declared ? contractivity.withRadius(system.radius()) : contractivity)
                .tolerances(tolerance, tolerance)
                .maxOrder(2 + random.nextInt(4))
                .linearSolver(random.nextInt(4) == 0 ? LinearSolver.MATRIX_FREE : LinearSolver.AUTO)
                .build();
        double end = 40 / system.radius();
        Problem pair = system.copies(random.doubles(2L * system.size(), -2, 2).toArray())
                .withStops(end * random.nextDouble());
        Solution solution = solver.solve(pair, 0, end);
        assertThat(worstExcess(solution, norm)).isLessThan(declared ? 1e-13 : 1e-9);
        Certificate certificate = solution.statistics().certificate().orElseThrow();
        assertThat(certificate.uncertifiedSteps()).isZero();
        assertThat(certificate.worstRatio()).isLessThanOrEqualTo(1);
        assertThat(solution.statistics().steps()).isLessThan(3000);
    }

    /**
     * Returns one problem made of two copies of Lenferink's example, wᵢ′ = wᵢ₋₁ − wᵢ in 40 unknowns. The initial states
     * of the copies differ by a non-smooth vector of entries ±1. The Jacobian satisfies the circle condition ‖J + ρI‖ ≤
     * ρ with the radius ρ = 1.
     */
    private static Problem lenferinksPair() {
        double[] start = new double[80];
        Arrays.setAll(start, i -> i >= 40 ? 0 : i % 7 > 0 ? 1 : -1);
        return Problem.of((t, y, dy) -> Arrays.setAll(dy, i -> (i % 40 > 0 ? y[i - 1] : 0) - y[i]), start);
    }

    /**
     * Shows that steps well above the contractivity bound do violate contractivity. The bound on h is inversely
     * proportional to the declared radius ρ of the {@link CircleCondition}, so the test declares too small a ρ. The run
     * is matrix-free, and therefore cannot detect that the declaration is false.
     */
    @Test
    void aStepWellAboveTheBoundBreaksContractivity() {
        Solver.Builder builder =
                Solver.builder().method(Method.contractive()).fixedStep(8).maxOrder(2);
        Contractivity contractivity = Contractivity.in(Norm.MAXIMUM);
        Problem rough = lenferinksPair()
                .withPreconditioner((t, y, gamma) ->
                        v -> Arrays.setAll(v, i -> (v[i] + (i % 40 > 0 ? gamma * v[i - 1] : 0)) / (1 + gamma)));
        Solution kept =
                builder.contractivity(contractivity.withRadius(1)).build().solve(rough, 0, 40);
        Solution broken =
                builder.contractivity(contractivity.withRadius(0.25)).build().solve(rough, 0, 40);
        assertThat(worstExcess(kept, Norm.MAXIMUM)).isLessThan(1e-14);
        assertThat(worstExcess(broken, Norm.MAXIMUM)).isGreaterThan(0.1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 1.4, 2, 5})
    void aFixedStepTakesTheHighestOrderThatIsContractive(double step) {
        Solution solution = Solver.builder()
                .method(Method.contractive())
                .contractivity(Contractivity.in(Norm.MAXIMUM).withRadius(1))
                .fixedStep(step)
                .build()
                .solve(lenferinksPair(), 0, 20 * step);
        Certificate certificate = solution.statistics().certificate().orElseThrow();
        double threshold = step <= 1 ? 1 : step <= 1.5 ? 1.5 : step <= 2 ? 2 : Double.POSITIVE_INFINITY;
        assertThat(worstExcess(solution, Norm.MAXIMUM)).isLessThan(1e-14);
        assertThat(certificate.worstRatio()).isBetween(step / threshold - 1e-12, 1.0);
        assertThat(certificate.otherSteps()).isEqualTo(20);
        assertThat(certificate.backwardEulerSteps()).isEqualTo(step > 2 ? 20 : 0);
    }
}
