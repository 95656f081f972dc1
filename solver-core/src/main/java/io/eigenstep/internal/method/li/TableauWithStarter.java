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
 * Adaptive integration with a multistep Runge-Kutta tableau in the form of Li (2000), with {@code mrk} as a starter
 * method for the steps that the tableau cannot take. Steps and step size selection are delegated to whichever of the
 * two is active.
 *
 * <p>A tableau has a single order, needs several back values, and may evaluate f some steps ahead. The starter
 * therefore begins the run, and takes the last steps before a breakpoint or target time. It also takes over where f is
 * non-smooth or undefined, and where the step size must grow by orders of magnitude.
 */
final class TableauWithStarter implements Scheme, StepController {
    /**
     * The run switches from the starter method {@code mrk} to the tableau only if the recent steps are nearly uniform.
     * Their mean size must be at least this fraction of the last step size. The mean is taken over the last
     * {@link LiMethod#historySteps} steps, on which a step of the tableau depends.
     */
    private static final double MIN_MEAN_STEP_RATIO = 0.5;
    /**
     * The run switches from the starter method {@code mrk} to the tableau only if the next breakpoint or target time is
     * far enough away. The tableau must have room for its first step, including any stages beyond the end of that step,
     * and for this many further steps. Fewer steps would not pay for the factorizations of switching there and back.
     */
    private static final int MIN_TABLEAU_STEPS = 4;

    /**
     * The run does not switch from the starter method {@code mrk} to the tableau while the error estimate is at most
     * this fraction of the tolerance. So small an error means that the step size is about to grow greatly, and
     * {@code mrk} lets it grow faster. The rule does not apply if the step size has stopped growing, for example at the
     * maximum step size.
     */
    private static final double NEGLIGIBLE_ERROR = 1e-4;
    /**
     * Step points that are very close together would amplify noise in the tableau's interpolation polynomials. A step
     * shorter than this fraction of the tableau's planned step size is therefore left to the starter method
     * {@code mrk}. When the tableau takes over, it also discards all step points from before the latest step that is
     * shorter than this fraction of the last one.
     */
    private static final double MIN_STEP_FRACTION = 0.05;

    private final LiMethod method;
    private final StepAttempt attempt;
    private final TableauScheme tableau;
    private final TableauController tableauController;
    private final MultistepRkController starterController;
    private final MultistepRkScheme starter;
    private final BackValues points;
    /** Whether the starter method {@code mrk}, and not the tableau, takes the next step. */
    private boolean usingStarter;
    /**
     * The number of consecutive steps that the starter method {@code mrk} has taken without a rejected or failed
     * attempt, counted from when it became active. The tableau can take over only when the count exceeds
     * {@link LiMethod#historySteps}.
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
    public void preferOrder(int lowest) {
        starterController.preferOrder(lowest);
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

    /**
     * Activates the starter method {@code mrk}, and fills its history with the newest {@code starterDegree + 1} step
     * points.
     */
    private void loadStarter(int starterDegree) {
        starter.restart(points.time(starterDegree), points.state(starterDegree));
        for (int k = starterDegree - 1; k >= 0; k--) {
            starter.seed(points.time(k), points.state(k));
        }
        usingStarter = true;
        stepsWithoutFailure = 0;
    }

    /**
     * Switches from the tableau to the starter method {@code mrk}, which continues with the given step size. Its order
     * is that of the tableau or its own highest order, whichever is lower.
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
     * Returns true if the run can switch to the tableau after a step of the starter method {@code mrk} with the given
     * size and error. The step size must not be about to grow greatly, and the recent steps must be nearly uniform. The
     * next breakpoint or target time must also be far enough away.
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
     * Records a rejected or failed attempt. Switches from the tableau to the starter method {@code mrk} on the second
     * such attempt in a row, or at once if {@code atDomainBoundary} is true.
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
