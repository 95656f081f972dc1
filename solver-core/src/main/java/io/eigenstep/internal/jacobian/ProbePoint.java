package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A state at which a {@link SparsityDetector} looks, f there, and the value that each unknown takes when it is moved.
 */
final class ProbePoint {
    /** A generic point lies up to such a share away from the state, and a move goes as far again. */
    private static final double[] REACHES = {0.02, 2e-6};

    /** The nearness at which only the base point itself is left. */
    static final int NEAREST = REACHES.length;

    /** An unknown below this share of the largest is as good as zero: rounding may hide a product of two such. */
    private static final double NEARLY_ZERO = 1e-4;

    /** A move at the base point itself is at least this share of the unknown, to stay clear of rounding. */
    private static final double SHARE_OF_SIZE = 1e-7;

    final double[] state;
    final double[] slope;
    final double[] moved;

    /** Irregular, so that no two moves cancel; seeded, so that every run is the same. */
    private final Random random = new Random(1);

    private ProbePoint(BasePoint base) {
        this.state = base.state.clone();
        this.slope = base.slope.clone();
        this.moved = new double[state.length];
    }

    /**
     * Points near the base at which no two unknowns are equal and none is zero, which would hide its partners in a
     * product. At one, every unknown keeps its scale. At another, the smallest are lifted to the scale of the largest.
     *
     * @param nearness from 0 to {@link #NEAREST}; nearer points are also taken where f is undefined at the far ones
     * @param withBase whether the base point itself is wanted too; it is always taken if f is undefined at the others
     */
    static List<ProbePoint> around(RunContext run, BasePoint base, int nearness, boolean withBase) {
        double[] sizes = new double[base.state.length];
        Arrays.setAll(sizes, j -> Math.abs(base.state[j]));
        double largest = Arrays.stream(sizes).max().orElseThrow();
        double lift = largest > 0 ? largest : 1;
        List<ProbePoint> points = new ArrayList<>();
        ProbePoint scaled = new ProbePoint(base);
        if (scaled.place(run, base, nearness, 0, NEARLY_ZERO * lift)) {
            points.add(scaled);
        }
        if (Arrays.stream(sizes).anyMatch(size -> size < NEARLY_ZERO * lift)) {
            ProbePoint lifted = new ProbePoint(base);
            if (lifted.place(run, base, nearness, NEARLY_ZERO * lift, lift)) {
                points.add(lifted);
            }
        }
        if (withBase || points.isEmpty()) {
            points.add(at(run, base));
        }
        return points;
    }

    /** The base point itself, with moves at least as long as a difference Jacobian's, and in their direction. */
    private static ProbePoint at(RunContext run, BasePoint base) {
        ProbePoint probe = new ProbePoint(base);
        for (int j = 0; j < base.state.length; j++) {
            double y = base.state[j];
            double move = probe.irregular(Math.max(run.norm().tolerance(j), SHARE_OF_SIZE * Math.abs(y)));
            probe.moved[j] = y < 0 ? y - move : y + move;
        }
        return probe;
    }

    /**
     * Unknowns up to the given size move upwards, on the scale of the lift. The others move towards zero, so most
     * bounds still hold. Returns whether f is defined there.
     */
    private boolean place(RunContext run, BasePoint base, int nearness, double small, double lift) {
        double[] y = base.state;
        for (double reach : Arrays.copyOfRange(REACHES, nearness, NEAREST)) {
            for (int j = 0; j < y.length; j++) {
                double unit = reach / 2 * (Math.abs(y[j]) > small ? -y[j] : lift);
                state[j] = y[j] + irregular(unit);
                moved[j] = state[j] + irregular(unit);
            }
            if (isDefined(run, base.time, moved) && isDefined(run, base.time, state)) {
                return true;
            }
        }
        return false;
    }

    private double irregular(double unit) {
        return (1 + random.nextDouble()) * unit;
    }

    private boolean isDefined(RunContext run, double time, double[] point) {
        try {
            run.evaluate(time, point, slope);
            return Vectors.firstNonFinite(slope) < 0;
        } catch (StepFailureException objection) {
            // The point is of our making, and f may rightly refuse it. If f throws at the base too, the run fails.
            return false;
        }
    }
}
