package io.eigenstep.internal.method.li;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.method.mrk.MultistepRkController;
import io.eigenstep.internal.method.mrk.MultistepRkScheme;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.Scheme;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.StepController;

/**
 * Adaptive integration with a tableau in Li's form, which switches between the tableau and {@code mrk} as a starter
 * method. Steps and step size selection are delegated to whichever of the two is active.
 *
 * <p>A tableau has a single order, needs several back values, and may evaluate f some steps ahead. The starter
 * therefore begins the run, takes the last steps before a breakpoint or the final time, passes places where f is
 * non-smooth or undefined, and covers phases in which the step size must grow by orders of magnitude.
 */
final class TableauWithStarter implements Scheme, StepController {
    /**
     * The tableau takes over from the starter only if the mean size of the recent steps is at least this fraction of
     * the last step size.
     */
    private static final double EVENNESS = 0.5;
    /**
     * The tableau takes over from the starter only if it can take this many steps before the next breakpoint or the
     * final time. Fewer steps would not pay for the factorizations of switching there and back.
     */
    private static final int LEAST_STINT = 4;

    /**
     * The starter stays active while its error estimate is below this fraction of the tolerance, because the step size
     * is then about to grow greatly. The exception is a step size that has stopped growing, for example at the maximum
     * step size.
     */
    private static final double NEGLIGIBLE_ERROR = 1e-4;
    /**
     * The tableau neither takes nor interpolates across a step shorter than this fraction of the current step size.
     * Such close step points would amplify noise in its interpolation polynomials.
     */
    private static final double SLIVER = 0.05;

    private final LiMethod method;
    private final StepAttempt attempt;
    private final TableauScheme tableau;
    private final TableauController control;
    private final MultistepRkController helperControl;
    private final MultistepRkScheme helper;
    private final BackValues points;
    /** Whether the starter, and not the tableau, takes the next step. */
    private boolean helping;
    /**
     * The number of steps that the starter has taken since it became active, or since the last rejected or failed
     * attempt.
     */
    private int calmSteps;

    /** Whether an attempt has been rejected or has failed since the last accepted step. */
    private boolean retrying;
    /** The degree of the dense output polynomial of the last step. */
    private int degree;
    /** The elapsed time beyond which f must not be evaluated: the next breakpoint or the final time. */
    private double limit;

    TableauWithStarter(LiMethod method, StepAttempt attempt) {
        this.method = method;
        this.attempt = attempt;
        this.tableau = new TableauScheme(method, attempt, false);
        this.control = new TableauController(method, tableau, attempt);
        this.helperControl = new MultistepRkController(LiMethod.HELPER, LiMethod.HELPER.highestOrder(), attempt);
        this.helper = helperControl.scheme();
        this.points = tableau.points();
    }

    @Override
    public void restart(double time, double[] y) {
        tableau.restart(time, y);
    }

    @Override
    public void forget() {
        helperControl.forget();
    }

    @Override
    public void startFromTangent(double[] slope, double stepSize) {
        points.truncate(1);
        loadHelper(0);
        helperControl.startFromTangent(slope, stepSize);
    }

    /** Activates the starter, and fills its history with the newest {@code starterDegree + 1} step points. */
    private void loadHelper(int helperDegree) {
        helper.restart(points.time(helperDegree), points.state(helperDegree));
        for (int k = helperDegree - 1; k >= 0; k--) {
            helper.seed(points.time(k), points.state(k));
        }
        helping = true;
        calmSteps = 0;
    }

    /**
     * Switches from the tableau to the starter, which continues with the given step size, and at the order of the
     * tableau or its own highest order, whichever is lower.
     */
    private void callHelper(double stepSize) {
        int order = Math.min(method.order, LiMethod.HELPER.highestOrder());
        loadHelper(order);
        helperControl.resume(order, stepSize);
    }

    @Override
    public double stepSize(double newLimit) {
        limit = newLimit;
        return helping ? helperControl.stepSize(limit) : control.stepSize();
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - time();
        if (!helping && (stepSize < SLIVER * control.stepSize() || !tableau.canStep(end, limit, true))) {
            callHelper(stepSize < SLIVER * control.stepSize() ? control.stepSize() : stepSize);
        }
        return helping ? helper.attempt(end) : tableau.attempt(end);
    }

    @Override
    public boolean assess(double end) {
        return helping ? helperControl.assess(end) : control.assess(end);
    }

    @Override
    public boolean commit(double end) {
        if (!(helping ? helper.commit(end) : tableau.commit(end))) {
            return false;
        }
        if (helping) {
            tableau.seed(end, helper.state());
        }
        degree = helping ? helper.degree() : method.degree;
        retrying = false;
        return true;
    }

    @Override
    public void accepted(double taken, double error) {
        if (!helping) {
            control.accepted(taken, error);
            if (control.isFarTooShort()) {
                callHelper(taken);
            }
            return;
        }
        attempt.run().counters().helperSteps++;
        helperControl.accepted(taken, error);
        if (++calmSteps > method.reach() && suitsTableau(taken, error)) {
            helping = false;
            points.truncate(points.countUntilGapBelow(SLIVER * taken));
            control.resume(Math.min(taken, helperControl.stepSize(limit)));
        }
    }

    /**
     * Returns true if the tableau can take over after a starter step of the given size and error: the step size is not
     * about to grow greatly, the recent steps are nearly uniform, and the limit is far enough away.
     */
    private boolean suitsTableau(double taken, double error) {
        int reach = method.reach();
        boolean held = points.countUntilGapBelow(0.9 * taken) > LiMethod.HELPER.highestOrder() + 2;
        return (error > NEGLIGIBLE_ERROR || held)
                && points.countUntilGapBelow(SLIVER * taken) > reach
                && time() - points.time(reach) >= EVENNESS * reach * taken
                && limit - time() > (tableau.lookahead() + LEAST_STINT) * taken;
    }

    @Override
    public void rejected(double tried, double error) {
        if (helping) {
            helperControl.rejected(tried, error);
        } else {
            control.rejected(tried, error);
        }
        noteRetry(false);
    }

    @Override
    public void failed(double tried) {
        if (helping) {
            helperControl.failed(tried);
        } else {
            control.failed(tried);
        }
        noteRetry(
                attempt.failure() == FailureReason.NON_FINITE || attempt.failure() == FailureReason.NEGATIVE_COMPONENT);
    }

    /**
     * Records a rejected or failed attempt. Switches from the tableau to the starter on the second such attempt in a
     * row, or at once if {@code atDomainBoundary} is true.
     *
     * @param atEdge whether the attempt gave a non-finite value or violated a non-negativity constraint
     */
    private void noteRetry(boolean atEdge) {
        if (!helping && (retrying || atEdge)) {
            callHelper(control.stepSize());
        }
        calmSteps = 0;
        retrying = true;
    }

    @Override
    public double time() {
        return tableau.time();
    }

    @Override
    public double[] state() {
        return tableau.state();
    }

    @Override
    public void interpolate(double time, double[] y) {
        points.interpolate(time, degree, y);
    }

    @Override
    public Interpolant keep() {
        return points.keep(degree);
    }
}
