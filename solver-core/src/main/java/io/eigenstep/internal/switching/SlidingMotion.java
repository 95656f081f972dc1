package io.eigenstep.internal.switching;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.dense.DenseLu;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.switching.SwitchState.Mode;
import io.eigenstep.internal.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Determines where sliding motions begin and end. A solution slides along a threshold if f points towards it from both
 * sides. It then follows the blend of the two branches that keeps the condition g constant (Filippov's solution).
 *
 * <p>The method integrates that motion as a stiff equation, in which the step function is replaced by a ramp narrower
 * than the tolerance. Error control does not resolve the position on the ramp, so this class computes the weight of the
 * upper branch separately, by solving dg/dt = 0 for all sliding switches together. A motion ends where its weight
 * leaves [0, 1].
 */
final class SlidingMotion {
    /**
     * The distance of the ramp from the threshold, as a fraction of the ramp's width. It keeps the solution strictly on
     * one side, so that an amount that has run out stays non-negative.
     */
    static final double LAYER_GAP = 0.02;

    /** The error that finite differences may leave in the weight of a branch. */
    static final double WEIGHT_NOISE = 1e-6;

    /** The width of the ramp that replaces a step function, as a fraction of the uncertainty of the condition. */
    private static final double LAYER_WIDTH = 0.25;

    /** The factor by which the uncertainty of a condition may change before the width of its ramp is adjusted. */
    private static final double MAX_LAYER_DRIFT = 30;

    /** The largest number of switches that may slide at once. Their weights are found with a dense matrix. */
    private static final int MAX_SLIDING = 1000;

    /** The number of iterations for the weights after which their matrix is recomputed, or the iteration ends. */
    private static final int MAX_ITERATIONS = 4;

    /** The largest number of times that the matrix is recomputed in one search for the weights. */
    private static final int MAX_FACTORIZATIONS = 3;

    /** The change of a weight by which its column of the matrix is found. */
    private static final double WEIGHT_INCREMENT = 0.05;

    /**
     * The distance from the threshold, in uncertainties of the condition, at which a motion ends whatever its weight.
     */
    private static final double MAX_DISTANCE = 1000;

    /** The largest relative deviation of f from a linear blend of its two branches at which a switch may slide. */
    private static final double MAX_NONLINEARITY = 1e-4;

    /** The relative change of the state over which the conditions are differenced. */
    private static final double INCREMENT = 1e-5;

    /** The largest change of the state over which the conditions are differenced, in units of the tolerance. */
    private static final double MAX_INCREMENT = 1e4;

    /** The shortest time over which the conditions are differenced, in ulps of t. */
    private static final double MIN_INCREMENT_ULPS = 1e6;

    /** A weight far outside [0, 1], which marks a threshold that does not attract the solution. */
    private static final double DETACHED = 1e3;

    private final SwitchedSystem system;
    private final List<SwitchState> sliding = new ArrayList<>();
    private final double[] f;
    private final double[] other;
    private final double[] blend;
    private final double[] ahead;
    private final double[] behind;

    /** For each sliding switch, the rate of change of its condition at the current weights. */
    private final double[] rates;

    /** The factors of the matrix of derivatives of the rates with respect to the weights. */
    private DenseLu factors = new DenseLu(1, Workers.SERIAL);

    private double[] update = new double[1];
    private boolean isFactored;

    /** The time over which the conditions are differenced along f. */
    private double increment;

    SlidingMotion(SwitchedSystem system) {
        this.system = system;
        this.f = new double[system.state.length];
        this.other = new double[f.length];
        this.blend = new double[f.length];
        this.ahead = new double[system.switches.length];
        this.behind = new double[ahead.length];
        this.rates = new double[ahead.length];
    }

    boolean isActive() {
        return !sliding.isEmpty();
    }

    /** Ends the sliding motion of a switch, which is then held. */
    void remove(SwitchState s) {
        sliding.remove(s);
        s.mode = Mode.HELD;
        isFactored = false;
    }

    /**
     * Lets a switch that is crossing at the system's current state slide, if its threshold attracts the solution from
     * both sides. Returns true if it does, and otherwise leaves the switch held.
     *
     * @param lower the value of the step function below the threshold
     * @param side +1 to keep the solution above the threshold, and −1 to keep it below
     * @param minWeight the smallest weight that each of the two branches must have
     */
    boolean tryToAdd(SwitchState s, double lower, double side, double minWeight) {
        if (!system.steps.allowsSliding || sliding.size() == MAX_SLIDING || !(s.uncertainty > 0)) {
            return false;
        }
        double level = s.level;
        s.mode = Mode.SLIDING;
        s.level = lower;
        s.weight = 0.5;
        s.slack = WEIGHT_NOISE;
        s.layer = side * LAYER_WIDTH * s.uncertainty;
        sliding.add(s);
        double needed = incrementFor(s);
        double previous = sliding.size() == 1 ? 0 : increment;
        if (needed > 0) {
            increment = Math.max(previous, needed);
            isFactored = false;
            solve();
            if (isFactored && s.margin(s.weight) >= minWeight) {
                return true;
            }
        }
        increment = previous;
        remove(s);
        s.level = level;
        return false;
    }

    /** Returns true if the ramp of some sliding switch no longer matches the uncertainty of its condition. */
    boolean needsResizing() {
        for (int j = 0; j < sliding.size(); j++) {
            SwitchState s = sliding.get(j);
            double ratio = LAYER_WIDTH * s.uncertainty / Math.abs(s.layer);
            if (ratio > MAX_LAYER_DRIFT * MAX_LAYER_DRIFT || (ratio > 0 && ratio < 1 / MAX_LAYER_DRIFT)) {
                return true;
            }
        }
        return false;
    }

    /** Adjusts the ramps to the uncertainties of the conditions. The method must restart afterwards. */
    void resize() {
        double longest = 0;
        for (SwitchState s : sliding) {
            s.layer = s.uncertainty > 0 ? Math.copySign(LAYER_WIDTH * s.uncertainty, s.layer) : s.layer;
            longest = Math.max(longest, incrementFor(s));
        }
        increment = longest > 0 ? longest : increment;
    }

    /** Replaces the system's current condition of each sliding switch by the weight of its upper branch. */
    void replaceConditionsByWeights() {
        if (isActive()) {
            solve();
            for (int j = 0; j < sliding.size(); j++) {
                SwitchState s = sliding.get(j);
                double distance = system.conditions[s.index] - s.thresholdAbove(s.level);
                boolean isNear = Math.abs(distance) <= MAX_DISTANCE * Math.max(s.uncertainty, Math.abs(s.layer));
                system.conditions[s.index] = isNear ? s.weight : Math.copySign(DETACHED, distance);
            }
        }
    }

    /** Converts a value of f to y′ in place, with zeros for algebraic components. Any mass matrix must be diagonal. */
    void toVelocity(double[] values) {
        MassMatrix mass = system.run.system().mass();
        for (int i = 0; mass != null && i < values.length; i++) {
            values[i] = mass.explicitDerivative(i, values);
        }
    }

    /** Returns true if any mass matrix is diagonal, and the given change of f affects no algebraic equation. */
    boolean isDifferential(double[] change) {
        MassMatrix mass = system.run.system().mass();
        for (int i = 0; mass != null && i < change.length; i++) {
            if (mass.isZeroRow(i)
                    ? change[i] != 0 || !mass.isZeroColumn(i)
                    : mass.explicitDerivative(i, system.run.norm().weights()) == 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns a time over which the condition of a sliding switch can be differenced along f with little error. Returns
     * 0 if the threshold does not attract the solution, if the motion involves algebraic components, or if f does not
     * blend the two branches linearly.
     */
    private double incrementFor(SwitchState s) {
        holdWeights();
        system.steps.hold(s.index, s.level);
        system.derivative(other);
        system.steps.hold(s.index, s.level + 1);
        system.derivative(f);
        system.steps.hold(s.index, s.level + 0.25);
        system.derivative(blend);
        boolean isLinear = true;
        for (int i = 0; i < f.length; i++) {
            double deviation = Math.abs(blend[i] - 0.75 * other[i] - 0.25 * f[i]);
            double magnitude = Math.abs(other[i]) + Math.abs(f[i]);
            isLinear &= deviation <= MAX_NONLINEARITY * magnitude
                    || deviation * system.span <= system.run.norm().tolerance(i);
        }
        Vectors.addScaled(-1, other, f);
        if (!isLinear || !isDifferential(f) || readsAlgebraic(s)) {
            return 0;
        }
        toVelocity(f);
        // Try the time in which the jump of f changes the state by its tolerance, and then much longer ones, because
        // the component that is most affected need not be one that the condition reads.
        double wanted = Math.min(INCREMENT / system.run.norm().relative(), MAX_INCREMENT) * s.uncertainty;
        double time = 1 / system.run.norm().of(f);
        for (int trial = 0; trial < MAX_ITERATIONS && Double.isFinite(time); trial++, time *= 1e8) {
            system.conditionsAlong(time, f, ahead);
            system.conditionsAlong(-time, f, behind);
            double change = (behind[s.index] - ahead[s.index]) / 2;
            if (Math.abs(change) > 1e-3 * s.uncertainty) {
                return Math.max(0, time * wanted / change);
            }
        }
        return 0;
    }

    /** Returns true if the condition of a switch depends on an algebraic component of the state. */
    private boolean readsAlgebraic(SwitchState s) {
        MassMatrix mass = system.run.system().mass();
        if (mass == null) {
            return false;
        }
        Arrays.setAll(other, i -> mass.isZeroColumn(i) ? system.run.norm().tolerance(i) * (2 + Math.sin(i)) : 0);
        system.conditionsAlong(1, other, ahead);
        system.conditionsAlong(0, other, behind);
        return ahead[s.index] != behind[s.index];
    }

    /**
     * Computes the weights at the system's current state by a simplified Newton iteration, whose matrix is kept for as
     * long as the iteration converges. Leaves the step functions of the sliding switches constant.
     */
    private void solve() {
        if (isFactored && iterate()) {
            return;
        }
        for (int attempt = 0; attempt < MAX_FACTORIZATIONS; attempt++) {
            if (!factor() || iterate()) {
                return;
            }
        }
    }

    /**
     * Improves the weights with the current matrix, and returns true if they have converged. A weight outside [0, 1] is
     * extrapolated linearly from the nearer end, since f need not be meaningful there.
     */
    private boolean iterate() {
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            computeRates(update);
            factors.solve(update);
            if (Vectors.firstNonFinite(update) >= 0) {
                return false;
            }
            for (int j = 0; j < update.length; j++) {
                SwitchState s = sliding.get(j);
                double next = clamp(s.weight) - update[j];
                update[j] = (next - s.weight) / Math.max(1, Math.abs(next));
                s.weight = next;
            }
            if (Vectors.maxNorm(update) <= WEIGHT_NOISE / 10) {
                return true;
            }
        }
        return false;
    }

    /**
     * Computes and factorizes the matrix of the iteration. Returns false if some threshold does not attract the
     * solution, or the matrix is singular. The weight of a switch at fault is then set far outside [0, 1], on the side
     * to which the solution moves.
     */
    private boolean factor() {
        int count = sliding.size();
        if (update.length != count) {
            update = new double[count];
            factors = new DenseLu(count, Workers.SERIAL);
        }
        for (int j = 0; j < count; j++) {
            sliding.get(j).weight = clamp(sliding.get(j).weight);
        }
        computeRates(rates);
        int detached = -1;
        for (int j = 0; j < count; j++) {
            SwitchState s = sliding.get(j);
            double weight = s.weight;
            double[] column = factors.column(j);
            s.weight = weight < 0.5 ? weight + WEIGHT_INCREMENT : weight - WEIGHT_INCREMENT;
            computeRates(column);
            for (int i = 0; i < count; i++) {
                column[i] = (column[i] - rates[i]) / (s.weight - weight);
            }
            s.weight = weight;
            detached = column[j] < 0 ? detached : j;
        }
        isFactored = detached < 0 && factors.factor();
        if (!isFactored) {
            int j = detached < 0 ? count - 1 : detached;
            sliding.get(j).weight = Math.copySign(DETACHED, rates[j] == 0 ? sliding.get(j).layer : rates[j]);
        }
        return isFactored;
    }

    /**
     * Computes the rate of change of each sliding switch's condition at the current weights, by central differences.
     */
    private void computeRates(double[] result) {
        holdWeights();
        system.derivative(f);
        toVelocity(f);
        system.conditionsAlong(increment, f, ahead);
        system.conditionsAlong(-increment, f, behind);
        for (int j = 0; j < sliding.size(); j++) {
            int k = sliding.get(j).index;
            result[j] = (ahead[k] - behind[k]) / (2 * increment);
        }
        double length =
                Math.max(increment, MIN_INCREMENT_ULPS * Math.ulp(system.timeFrame.evaluationTime(system.time)));
        double later = system.timeFrame.evaluationTime(system.time + length);
        double earlier = system.timeFrame.evaluationTime(system.time - length);
        system.conditionsAt(later, system.state, ahead);
        system.conditionsAt(earlier, system.state, behind);
        for (int j = 0; later != earlier && j < sliding.size(); j++) {
            int k = sliding.get(j).index;
            result[j] += (ahead[k] - behind[k]) / Math.abs(later - earlier);
        }
    }

    private void holdWeights() {
        for (int j = 0; j < sliding.size(); j++) {
            SwitchState s = sliding.get(j);
            // The value ½ itself would mean that the condition is exactly zero, where a comparison is either true or
            // false.
            double weight = s.weight == SwitchState.ON_THRESHOLD ? Math.nextUp(s.weight) : clamp(s.weight);
            system.steps.hold(s.index, s.level + weight);
        }
    }

    private static double clamp(double weight) {
        return Math.max(0, Math.min(1, weight));
    }
}
