package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Solves random kinetic models over wide scales at the default tolerances, as model files and as a bare f. A model file
 * must be right to 1% without a warning. A bare f must be right to 1% or have a warning. The references come from fixed
 * steps of simple methods that cannot change a sign, and share no code with the solver.
 */
class WideScalesTest {
    private static final List<Method> METHODS = List.of(Method.mrk(), Method.bdf(), Method.radau5());

    /** Systems with deeper troughs than this are skipped, because doubles cannot hold their amounts. */
    private static final double MIN_LOGARITHM = -600;

    /** Returns 10ˣ for an x that is uniformly distributed between the given bounds. */
    private static double decades(Random random, double from, double to) {
        return Math.pow(10, random.nextDouble(from, to));
    }

    private static Solution solve(Solver solver, Problem problem, double end, String text) {
        try {
            return solver.solveAt(problem, 0, end);
        } catch (IntegrationException failure) {
            throw new AssertionError(failure.getMessage() + " to " + end + " on " + text, failure);
        }
    }

    /** Checks each component to 1% of the larger of its reference value and its entry in {@code scales}. */
    private static void check(String text, double end, double[] reference, double[] scales, Random random)
            throws IOException {
        Problem fromFile = Odes.read(text).problem();
        Problem bare = Problem.of(fromFile.rightHandSide(), fromFile.initialState());
        Method method = METHODS.get(random.nextInt(METHODS.size()));
        Solver solver = Solver.builder().method(method).maxSteps(50_000).build();
        Solution proved = solve(solver, fromFile, end, text);
        assertThat(proved.statistics().warnings()).as(text).isEmpty();
        for (Solution solution : List.of(proved, solve(solver, bare, end, text))) {
            for (int i = 0;
                    i < reference.length && solution.statistics().warnings().isEmpty();
                    i++) {
                assertThat(solution.endState()[i])
                        .as("y%d, %s, by %s to %s of %s", i, solution == proved ? "file" : "bare f", method, end, text)
                        .isCloseTo(reference[i], within(0.01 * Math.max(reference[i], scales[i])));
            }
        }
    }

    @Property(tries = 100, seed = "19")
    void michaelisMentenChains(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int enzymes = 1 + random.nextInt(5);
        double amount = decades(random, -12, 12);
        double time = decades(random, -6, 6);
        double[] start = new double[enzymes + 1];
        double[] rates = new double[enzymes];
        double[] constants = new double[enzymes];
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < enzymes; i++) {
            start[i] = i == 0 ? amount : random.nextBoolean() ? 0 : amount * decades(random, -6, 0);
            rates[i] = amount / time * decades(random, -1, 2);
            constants[i] = amount * decades(random, -14, 1);
            text.append("v%d=%s*y%d/(%s+y%d);;".formatted(i, rates[i], i, constants[i], i));
        }
        for (int i = 0; i <= enzymes; i++) {
            text.append("init y%d=%s;; y%d'=%s%s;;"
                    .formatted(i, start[i], i, i > 0 ? "v" + (i - 1) : "", i < enzymes ? "-v" + i : ""));
        }
        double end = time * decades(random, -1, 2);
        double[] scales = new double[start.length];
        Arrays.fill(scales, 0.01 * amount);
        check(text.toString(), end, backwardEuler(start, rates, constants, end), scales, random);
    }

    /**
     * Integrates a chain by the backward Euler method, whose equations are quadratics with one root that is positive.
     */
    private static double[] backwardEuler(double[] start, double[] rates, double[] constants, double end) {
        int steps = 100_000;
        double h = end / steps;
        double[] y = start.clone();
        for (int step = 0; step < steps; step++) {
            for (int i = 0; i < rates.length; i++) {
                double b = constants[i] + h * rates[i] - y[i];
                double root = Math.sqrt(b * b + 4 * constants[i] * y[i]);
                double next = b > 0 ? 2 * constants[i] * y[i] / (b + root) : (root - b) / 2;
                y[i + 1] += y[i] - next;
                // Subnormal numbers would make the loop slow.
                y[i] = next < 1e-100 ? 0 : next;
            }
        }
        return y;
    }

    @Property(tries = 100, seed = "19")
    void lotkaVolterraFoodChains(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(3);
        double time = decades(random, -6, 6);
        // With x = y/unit, xᵢ′ = xᵢ (growthᵢ + Σⱼ effectsᵢⱼ xⱼ) / time.
        double[] growth = new double[size];
        double[][] effects = new double[size][size];
        double[] units = new double[size];
        double[] logarithms = new double[size];
        double common = decades(random, -10, 10);
        for (int i = 0; i < size; i++) {
            growth[i] = (i == 0 ? 1 : -1) * decades(random, -0.5, 0.3);
            // Without a limit on the prey, a longer chain can grow without bound.
            effects[i][i] = (size == 2 || i > 0) && random.nextBoolean() ? 0 : -decades(random, -2, -1);
            units[i] = common * decades(random, -4, 4);
            logarithms[i] = Math.log(decades(random, -8, 1.5));
            if (i > 0) {
                effects[i][i - 1] = decades(random, -0.5, 0.3);
                effects[i - 1][i] = -decades(random, -0.5, 0.3);
            }
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < size; i++) {
            text.append("init y%d=%s;; y%d'=y%d*(%s"
                    .formatted(i, units[i] * Math.exp(logarithms[i]), i, i, growth[i] / time));
            for (int j = 0; j < size; j++) {
                text.append("+(%s)*y%d".formatted(effects[i][j] / units[j] / time, j));
            }
            text.append(");;");
        }
        double span = random.nextDouble(10, 80);
        double[] peaks = new double[size];
        if (rungeKutta(logarithms, growth, effects, span, peaks) < MIN_LOGARITHM) {
            return;
        }
        double[] reference = new double[size];
        Arrays.setAll(reference, i -> units[i] * Math.exp(logarithms[i]));
        Arrays.setAll(peaks, i -> 1e-4 * units[i] * peaks[i]);
        check(text.toString(), span * time, reference, peaks, random);
    }

    /**
     * Advances the logarithms of the amounts by the classical Runge-Kutta method, and finds the amounts' peaks. Returns
     * the smallest logarithm.
     */
    private static double rungeKutta(
            double[] logarithms, double[] growth, double[][] effects, double span, double[] peaks) {
        int size = growth.length;
        double[] amounts = new double[size];
        double[][] slopes = new double[4][size];
        double[] nodes = {0, 0.5, 0.5, 1};
        double h = 0;
        double lowest = 0;
        for (double t = 0; t < span; t += h) {
            for (int stage = 0; stage < nodes.length; stage++) {
                for (int i = 0; i < size; i++) {
                    amounts[i] = Math.exp(logarithms[i] + nodes[stage] * h * slopes[Math.max(0, stage - 1)][i]);
                    peaks[i] = Math.max(peaks[i], amounts[i]);
                }
                for (int i = 0; i < size; i++) {
                    slopes[stage][i] = growth[i];
                    for (int j = 0; j < size; j++) {
                        slopes[stage][i] += effects[i][j] * amounts[j];
                    }
                }
                h = stage > 0
                        ? h
                        : Math.min(span - t, 0.02 / (1 + Arrays.stream(amounts).sum()));
            }
            for (int i = 0; i < size; i++) {
                logarithms[i] += h / 6 * (slopes[0][i] + 2 * slopes[1][i] + 2 * slopes[2][i] + slopes[3][i]);
                lowest = Math.min(lowest, logarithms[i]);
            }
        }
        return lowest;
    }
}
