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
 * A tableau with a variable step, and {@code mrk} as its helper. A tableau has one order, needs a row of back values,
 * and may evaluate f some steps ahead. So the helper starts the run, takes the last steps before a limit, gets the run
 * past places where f is rough or undefined, and takes the stretches in which the step must grow by decades.
 */
final class TableauWithStarter implements Scheme, StepController {
    /** The tableau takes over once the recent steps have had this share of the last one's length, on average. */
    private static final double EVENNESS = 0.5;
    /** It also needs room for this many steps, to pay for the factorizations of two changes. */
    private static final int LEAST_STINT = 4;

    /** A step with less error than this is on its way to a far greater length, unless a limit holds it. */
    private static final double NEGLIGIBLE_ERROR = 1e-4;
    /** A step of less than this share of its neighbours would magnify the noise in the tableau's polynomials. */
    private static final double SLIVER = 0.05;

    private final LiMethod method;
    private final StepAttempt attempt;
    private final TableauScheme tableau;
    private final TableauController control;
    private final MultistepRkController helperControl;
    private final MultistepRkScheme helper;
    private final BackValues points;
    private boolean helping;
    /** The helper's steps since it took over, or last had to retry. */
    private int calmSteps;

    private boolean retrying;
    private int degree;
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

    /** Gives the helper the newest points, for a polynomial of the given degree. */
    private void loadHelper(int helperDegree) {
        helper.restart(points.time(helperDegree), points.state(helperDegree));
        for (int k = helperDegree - 1; k >= 0; k--) {
            helper.seed(points.time(k), points.state(k));
        }
        helping = true;
        calmSteps = 0;
    }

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
