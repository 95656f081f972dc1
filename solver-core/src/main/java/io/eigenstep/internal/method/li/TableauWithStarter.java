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
 * therefore begins the run, takes the last steps before a breakpoint or target time, passes places where f is
 * non-smooth or undefined, and covers phases in which the step size must grow by orders of magnitude.
 */
final class TableauWithStarter implements Scheme, StepController {
    /**
     * The tableau takes over from the starter only if the mean size of the recent steps is at least this fraction of
     * the last step size.
     */
    private static final double MIN_MEAN_STEP_RATIO = 0.5;
    /**
     * The tableau takes over from the starter only if it can take this many steps before the next breakpoint or target
     * time. Fewer steps would not pay for the factorizations of switching there and back.
     */
    private static final int MIN_TABLEAU_STEPS = 4;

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
    private static final double MIN_STEP_FRACTION = 0.05;

    private final LiMethod method;
    private final StepAttempt attempt;
    private final TableauScheme tableau;
    private final TableauController tableauController;
    private final MultistepRkController starterController;
    private final MultistepRkScheme starter;
    private final BackValues points;
    /** Whether the starter, and not the tableau, takes the next step. */
    private boolean usingStarter;
    /**
     * The number of steps that the starter has taken since it became active, or since the last rejected or failed
     * attempt.
     */
    private int stepsWithoutFailure;

    /** Whether an attempt has been rejected or has failed since the last accepted step. */
    private boolean retrying;
    /** The degree of the dense output polynomial of the last step. */
    private int degree;
    /** The elapsed time beyond which f must not be evaluated: the next breakpoint or target time. */
    private double limit;

    TableauWithStarter(LiMethod method, StepAttempt attempt) {
        this.method = method;
        this.attempt = attempt;
        this.tableau = new TableauScheme(method, attempt, false);
        this.tableauController = new TableauController(method, tableau, attempt);
        this.starterController = new MultistepRkController(LiMethod.STARTER, LiMethod.STARTER.highestOrder(), attempt);
        this.starter = starterController.scheme();
        this.points = tableau.points();
    }

    @Override
    public void restart(double time, double[] y) {
        tableau.restart(time, y);
    }

    @Override
    public void reset() {
        starterController.reset();
    }

    @Override
    public void startFromDerivative(double[] derivative, double stepSize) {
        points.truncate(1);
        loadStarter(0);
        starterController.startFromDerivative(derivative, stepSize);
    }

    /** Activates the starter, and fills its history with the newest {@code starterDegree + 1} step points. */
    private void loadStarter(int starterDegree) {
        starter.restart(points.time(starterDegree), points.state(starterDegree));
        for (int k = starterDegree - 1; k >= 0; k--) {
            starter.seed(points.time(k), points.state(k));
        }
        usingStarter = true;
        stepsWithoutFailure = 0;
    }

    /**
     * Switches from the tableau to the starter, which continues with the given step size, and at the order of the
     * tableau or its own highest order, whichever is lower.
     */
    private void switchToStarter(double stepSize) {
        int order = Math.min(method.order, LiMethod.STARTER.highestOrder());
        loadStarter(order);
        starterController.resume(order, stepSize);
    }

    @Override
    public double stepSize(double newLimit) {
        limit = newLimit;
        return usingStarter ? starterController.stepSize(limit) : tableauController.stepSize();
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - time();
        if (!usingStarter
                && (stepSize < MIN_STEP_FRACTION * tableauController.stepSize()
                        || !tableau.canStep(end, limit, true))) {
            switchToStarter(
                    stepSize < MIN_STEP_FRACTION * tableauController.stepSize()
                            ? tableauController.stepSize()
                            : stepSize);
        }
        return usingStarter ? starter.attempt(end) : tableau.attempt(end);
    }

    @Override
    public boolean estimateError(double end) {
        return usingStarter ? starterController.estimateError(end) : tableauController.estimateError(end);
    }

    @Override
    public boolean commit(double end) {
        if (!(usingStarter ? starter.commit(end) : tableau.commit(end))) {
            return false;
        }
        if (usingStarter) {
            tableau.seed(end, starter.state());
        }
        degree = usingStarter ? starter.degree() : method.degree;
        retrying = false;
        return true;
    }

    @Override
    public void accepted(double taken, double error) {
        if (!usingStarter) {
            tableauController.accepted(taken, error);
            if (tableauController.isFarTooShort()) {
                switchToStarter(taken);
            }
            return;
        }
        attempt.run().counters().helperSteps++;
        starterController.accepted(taken, error);
        if (++stepsWithoutFailure > method.historySteps() && canSwitchToTableau(taken, error)) {
            usingStarter = false;
            points.truncate(points.countUntilGapBelow(MIN_STEP_FRACTION * taken));
            tableauController.resume(Math.min(taken, starterController.stepSize(limit)));
        }
    }

    /**
     * Returns true if the tableau can take over after a starter step of the given size and error: the step size is not
     * about to grow greatly, the recent steps are nearly uniform, and the limit is far enough away.
     */
    private boolean canSwitchToTableau(double taken, double error) {
        int historySteps = method.historySteps();
        boolean stoppedGrowing = points.countUntilGapBelow(0.9 * taken) > LiMethod.STARTER.highestOrder() + 2;
        return (error > NEGLIGIBLE_ERROR || stoppedGrowing)
                && points.countUntilGapBelow(MIN_STEP_FRACTION * taken) > historySteps
                && time() - points.time(historySteps) >= MIN_MEAN_STEP_RATIO * historySteps * taken
                && limit - time() > (tableau.lookahead() + MIN_TABLEAU_STEPS) * taken;
    }

    @Override
    public void rejected(double tried, double error) {
        if (usingStarter) {
            starterController.rejected(tried, error);
        } else {
            tableauController.rejected(tried, error);
        }
        noteRetry(false);
    }

    @Override
    public void failed(double tried) {
        if (usingStarter) {
            starterController.failed(tried);
        } else {
            tableauController.failed(tried);
        }
        noteRetry(
                attempt.failure() == FailureReason.NON_FINITE || attempt.failure() == FailureReason.NEGATIVE_COMPONENT);
    }

    /**
     * Records a rejected or failed attempt. Switches from the tableau to the starter on the second such attempt in a
     * row, or at once if {@code atDomainBoundary} is true.
     *
     * @param atDomainBoundary whether the attempt gave a non-finite value or violated a non-negativity constraint
     */
    private void noteRetry(boolean atDomainBoundary) {
        if (!usingStarter && (retrying || atDomainBoundary)) {
            switchToStarter(tableauController.stepSize());
        }
        stepsWithoutFailure = 0;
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
    public Interpolant saveInterpolant() {
        return points.saveInterpolant(degree);
    }
}
