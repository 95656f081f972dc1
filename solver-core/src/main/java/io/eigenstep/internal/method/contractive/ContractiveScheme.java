package io.eigenstep.internal.method.contractive;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.Scheme;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Sand's formulas on the grid as it is. With hρ ≤ S a step reads
 *
 * <pre>yₖ − hβₖfₖ = Σ |αⱼ| (yⱼ + τⱼfⱼ),    τⱼ = hβⱼ/|αⱼ| ≤ 1/ρ,    Σ |αⱼ| = 1.</pre>
 *
 * That is backward Euler from a convex combination of short forward Euler steps, and each of the three is contractive.
 * ρ is the largest at the old points of the formula.
 */
class ContractiveScheme implements Scheme {
    /** A bound is lowered by this share, so that rounding in the coefficients cannot take hρ above S. */
    private static final double MARGIN = 1e-13;

    /** Under positivity, a component may end below zero by this share of the state. It is then raised. */
    private static final double ROUNDING = 1e-13;

    private static final int DEPTH = ContractiveMethod.HIGHEST_ORDER + 1;

    private final StepAttempt attempt;
    private final CircleConditionMonitor circle;
    private final int newtonRounds;
    private final BackValues states;
    private final BackValues slopes;
    /** ρ at the points, newest first. */
    private final double[] radii = new double[DEPTH];

    private final double[] grid = new double[DEPTH];
    private final double[] alpha = new double[DEPTH];
    private final double[] beta = new double[DEPTH];
    private final double[] slope;
    private SandFormula formula = ContractiveMethod.formula(1);
    private double stepSize;
    private boolean straight;

    ContractiveScheme(StepAttempt attempt, int newtonRounds) {
        int size = attempt.run().size();
        this.attempt = attempt;
        this.circle = attempt.circle();
        this.newtonRounds = newtonRounds;
        this.states = new BackValues(size, DEPTH);
        this.slopes = new BackValues(size, DEPTH);
        this.slope = new double[size];
        attempt.newton().expectSingle(1);
        attempt.iterationMatrix().preferFresh();
    }

    /** f at the points. */
    final BackValues slopes() {
        return slopes;
    }

    final void select(int order) {
        formula = ContractiveMethod.formula(order);
    }

    @Override
    public final void restart(double time, double[] y) {
        states.truncate(0);
        slopes.truncate(0);
        states.add(time, y);
    }

    /** Forgets all but the newest point, where f is the given tangent. */
    final void reduceToTangent(double[] tangent) {
        states.truncate(1);
        slopes.truncate(0);
        slopes.add(time(), tangent);
        radii[0] = circle.radiusAt(time(), state());
    }

    /** Takes the next point, with f and ρ there. */
    final void add(double time, double[] y, double[] slopeThere) {
        double radius = circle.radiusAt(time, y);
        System.arraycopy(radii, 0, radii, 1, DEPTH - 1);
        radii[0] = radius;
        states.add(time, y);
        slopes.add(time, slopeThere);
    }

    /** ρ of a formula that looks back on so many points. */
    final double radius(int points) {
        double radius = 0;
        for (int k = 0; k < points; k++) {
            radius = Math.max(radius, radii[k]);
        }
        return radius;
    }

    /** The longest contractive step of an order, or 0 if there are too few points for it. */
    final double longestStep(int order) {
        SandFormula candidate = ContractiveMethod.formula(order);
        if (slopes.count() < candidate.steps()) {
            return 0;
        }
        double unit = candidate.steps() > 1 ? time() - states.time(1) : 1;
        states.grid(candidate.steps(), unit, grid);
        return (1 - MARGIN) * unit * candidate.longestStep(grid, unit * radius(candidate.steps()));
    }

    @Override
    public boolean attempt(double end) {
        int k = formula.steps();
        // The step may exceed its bound by the rounding of the time.
        stepSize = Math.min(end - time(), longestStep(formula.order()));
        states.grid(k, stepSize, grid);
        formula.fill(grid, alpha, beta);
        Stages stages = attempt.stages();
        slopes.interpolate(end, formula.order() - 1, stages.predictedIncrement(0));
        Vectors.scale(stepSize * beta[k], stages.predictedIncrement(0), stages.predictedIncrement(0));
        predict();
        boolean solved = attempt.converged(attempt.newton().solveSingle(end, stepSize * beta[k], newtonRounds));
        if (!((solved && polish()) || (insist() && polish()))) {
            return false;
        }
        Vectors.add(stages.prediction(0), stages.correction(0), attempt.state());
        return attempt.isFinite(attempt.state()) && (!circle.isAboutPositivity() || isPositive(attempt.state()));
    }

    private boolean polish() {
        return attempt.converged(attempt.newton().polish());
    }

    /** The explicit part of the formula, plus the predicted increment. */
    final void predict() {
        int k = formula.steps();
        double[] prediction = attempt.stages().prediction(0);
        states.combine(alpha, k, prediction);
        Vectors.scale(-1, prediction, prediction);
        for (int j = 0; j < k; j++) {
            if (beta[j] != 0) {
                Vectors.addScaled(stepSize * beta[j], slopes.state(k - 1 - j), prediction);
            }
        }
        Vectors.addScaled(1, attempt.stages().predictedIncrement(0), prediction);
        Vectors.addScaled(1, state(), prediction);
    }

    /** Another try where Newton's iteration has failed. A variable step is better shortened. */
    boolean insist() {
        return false;
    }

    /** The implicit equation may have a negative solution too, and Newton may have found that one. */
    private boolean isPositive(double[] y) {
        double least = -ROUNDING * Math.max(Vectors.largest(y), Vectors.largest(state()));
        for (int i = 0; i < y.length; i++) {
            if (y[i] < least) {
                return attempt.fail(FailureReason.NEGATIVE_COMPONENT, i);
            }
        }
        return true;
    }

    /** The local error of the attempted step over its correction. */
    final double errorShare(double end) {
        for (int i = 0; i < formula.order(); i++) {
            grid[i] = end - slopes.time(i);
        }
        return formula.errorShare(grid);
    }

    @Override
    public final boolean commit(double end) {
        int k = formula.steps();
        double[] correction = attempt.stages().correction(0);
        // Solving the formula for f spares a call, and keeps rounding from being amplified by the stiffness.
        Vectors.add(attempt.stages().predictedIncrement(0), correction, slope);
        Vectors.scale(1 / (stepSize * beta[k]), slope, slope);
        if (!attempt.settle(time(), end, correction)) {
            return false;
        }
        CertificateCounters certificateCounters = circle.certificateCounters();
        for (int j = 0; j < k; j++) {
            double ratio = beta[j] == 0 ? 0 : stepSize * radius(k) * beta[j] / -alpha[j];
            certificateCounters.worstRatio = Math.max(certificateCounters.worstRatio, ratio);
        }
        certificateCounters.lastOrder = formula.order();
        add(end, attempt.state(), slope);
        straight = formula.order() == 1;
        return true;
    }

    @Override
    public final double time() {
        return states.time(0);
    }

    @Override
    public final double[] state() {
        return states.state(0);
    }

    @Override
    public final void interpolate(double time, double[] y) {
        if (time == time()) {
            Vectors.copy(state(), y);
            return;
        }
        double step = time() - states.time(1);
        double[] firstSlope = straight ? HermiteInterpolant.NO_SLOPE : slopes.state(1);
        HermiteInterpolant.evaluate(
                (time - states.time(1)) / step, step, states.state(1), state(), firstSlope, slopes.state(0), y);
    }

    @Override
    public final Interpolant keep() {
        return new HermiteInterpolant(
                states.time(1),
                time(),
                states.kept(1),
                states.kept(0),
                straight ? HermiteInterpolant.NO_SLOPE : slopes.kept(1),
                straight ? HermiteInterpolant.NO_SLOPE : slopes.kept(0));
    }
}
