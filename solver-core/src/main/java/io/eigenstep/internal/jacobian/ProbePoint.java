package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A test point for the {@link SparsityDetector}: a state, the right-hand side f there, and a perturbed value for each
 * unknown.
 */
final class ProbePoint {
    /**
     * Sparsity detection evaluates f at test points near the actual state. These are the largest distances of such a
     * point from the state, in the order tried; the next is used if f is undefined. They are relative to the magnitude
     * of each unknown, or to a common scale for unknowns that are treated as zero. Perturbing an unknown moves it by up
     * to the same distance again.
     */
    private static final double[] RELATIVE_DISTANCES = {0.02, 2e-6};

    /**
     * The highest value of the {@code nearness} argument of {@link #around}, at which the only test point is the actual
     * state.
     */
    static final int NEAREST = RELATIVE_DISTANCES.length;

    /**
     * The fraction of the largest unknown below which an unknown counts as nearly zero in sparsity detection. Roundoff
     * error in f may hide a product of two such unknowns, so a second test point is added at which they are larger. The
     * first test point uses the same fraction as the scale for unknowns that are exactly zero.
     */
    private static final double NEARLY_ZERO = 1e-4;

    /**
     * The lower bound on the perturbation of an unknown in sparsity detection, as a fraction of its magnitude, to stay
     * above roundoff error. It applies only to the test point that is the actual state itself.
     */
    private static final double MIN_RELATIVE_PERTURBATION = 1e-7;

    final double[] state;
    final double[] rhs;
    /** For each unknown, the value that replaces its entry of {@link #state} when it is perturbed. */
    final double[] perturbed;

    /** Randomizes the perturbations so that no two cancel. The seed is fixed to make runs reproducible. */
    private final Random random = new Random(1);

    private ProbePoint(BasePoint base) {
        this.state = base.state.clone();
        this.rhs = base.rhs.clone();
        this.perturbed = new double[state.length];
    }

    /**
     * Returns test points for sparsity detection near the state in {@code base}. At these points no two unknowns are
     * equal and none is zero, since a zero factor would hide the dependence on the other factors of a product.
     *
     * <p>At the first point, each unknown stays close to its own scale. If some unknowns are nearly zero, a second
     * point increases them by a fraction of the largest unknown.
     *
     * @param nearness from 0 (farthest from the given state) to {@link #NEAREST}; nearer points are also used if f is
     *     undefined at the requested distance
     * @param withBase whether to include the given state itself; it is always included if f is undefined at all other
     *     points
     */
    static List<ProbePoint> around(RunContext run, BasePoint base, int nearness, boolean withBase) {
        double[] magnitudes = new double[base.state.length];
        Arrays.setAll(magnitudes, j -> Math.abs(base.state[j]));
        double largest = Arrays.stream(magnitudes).max().orElseThrow();
        double referenceScale = largest > 0 ? largest : 1;
        List<ProbePoint> points = new ArrayList<>();
        ProbePoint scaled = new ProbePoint(base);
        if (scaled.place(run, base, nearness, 0, NEARLY_ZERO * referenceScale)) {
            points.add(scaled);
        }
        if (Arrays.stream(magnitudes).anyMatch(magnitude -> magnitude < NEARLY_ZERO * referenceScale)) {
            ProbePoint raised = new ProbePoint(base);
            if (raised.place(run, base, nearness, NEARLY_ZERO * referenceScale, referenceScale)) {
                points.add(raised);
            }
        }
        if (withBase || points.isEmpty()) {
            points.add(at(run, base));
        }
        return points;
    }

    /**
     * Returns a test point whose state is exactly that of {@code base}. Its perturbations are at least as large as the
     * increments of a finite-difference Jacobian and, like those, point away from zero.
     */
    private static ProbePoint at(RunContext run, BasePoint base) {
        ProbePoint probe = new ProbePoint(base);
        for (int j = 0; j < base.state.length; j++) {
            double y = base.state[j];
            double perturbation =
                    probe.randomized(Math.max(run.norm().tolerance(j), MIN_RELATIVE_PERTURBATION * Math.abs(y)));
            probe.perturbed[j] = y < 0 ? y - perturbation : y + perturbation;
        }
        return probe;
    }

    /**
     * Chooses the state and the perturbed values of this test point. Unknowns of magnitude up to {@code small} are
     * increased by a fraction of {@code referenceScale}. The others move towards zero, so that most bounds on them
     * still hold.
     *
     * @return true if f is defined at both the state and the fully perturbed state
     */
    private boolean place(RunContext run, BasePoint base, int nearness, double small, double referenceScale) {
        double[] y = base.state;
        for (double distance : Arrays.copyOfRange(RELATIVE_DISTANCES, nearness, NEAREST)) {
            for (int j = 0; j < y.length; j++) {
                double unit = distance / 2 * (Math.abs(y[j]) > small ? -y[j] : referenceScale);
                state[j] = y[j] + randomized(unit);
                perturbed[j] = state[j] + randomized(unit);
            }
            if (isDefined(run, base.time, perturbed) && isDefined(run, base.time, state)) {
                return true;
            }
        }
        return false;
    }

    private double randomized(double unit) {
        return (1 + random.nextDouble()) * unit;
    }

    private boolean isDefined(RunContext run, double time, double[] point) {
        try {
            run.evaluate(time, point, rhs);
            return Vectors.firstNonFinite(rhs) < 0;
        } catch (StepFailureException failure) {
            // The point is artificial, so f may legitimately throw. If f also throws at the actual state, the run
            // fails.
            return false;
        }
    }
}
