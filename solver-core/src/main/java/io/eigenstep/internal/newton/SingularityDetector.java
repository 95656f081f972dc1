package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import java.util.Objects;

/**
 * Detects a DAE whose equations do not determine all unknowns, and ends the run with an unknown that floats. Examples
 * are a floating node, a redundant equation and a pressure that is fixed only up to a constant. The matrix M − γJ is
 * then singular for every γ.
 *
 * <p>This class decides when to test the equations: at a restart, at intervals, and after a failure. The
 * {@link NullVectorSearch} carries out the tests.
 */
public final class SingularityDetector {
    /** The number of accepted steps between two tests for singularity. It doubles after each false alarm. */
    private static final long STEPS_BETWEEN_TESTS = 200;

    /**
     * After a new Jacobian, and at a breakpoint or target time, singularity is tested once this many steps have passed
     * since the last test. The number doubles after each false alarm.
     */
    private static final long MIN_STEPS_BETWEEN_TESTS = 25;

    /**
     * After a new Jacobian, and at a breakpoint or target time, singularity is also tested if the steps since the last
     * test cover more than this fraction of the current interval of integration.
     */
    private static final double LONG_FRACTION = 0.05;

    /**
     * A system of at most this many unknowns is tested for singularity after long steps even without a new Jacobian.
     */
    private static final int MAX_SMALL_SIZE = 1000;

    /** The growth of the state between two tests for singularity above which a floating unknown may have run away. */
    private static final double RUNAWAY_GROWTH = 100;

    private final RunContext run;
    private final Stages stages;
    private final BlockSystem blocks;
    private final NullVectorSearch search;
    /** The last state at which the equations looked regular. */
    private final double[] lastRegular;

    /** False if M is known to be nonsingular, so that there is nothing to detect. */
    private boolean mayBeAlgebraic;

    /** The number of accepted steps at the last test for singularity. */
    private long lastTest;
    /** The elapsed time of the last test for singularity. */
    private double lastTestTime;
    /** The number of Jacobian evaluations at the last test for singularity. */
    private long testedJacobians;
    /** The factor by which false alarms have lengthened the intervals between tests for singularity. */
    private double backoff = 1;

    SingularityDetector(
            RunContext run, Linearization linearization, Stages stages, JacobianProvider jacobian, BlockSystem blocks) {
        this.run = run;
        this.stages = stages;
        this.blocks = blocks;
        this.search = new NullVectorSearch(run, linearization, jacobian, blocks);
        this.lastRegular = new double[run.size()];
        this.mayBeAlgebraic = Objects.requireNonNull(run.system().mass()).possiblyAlgebraic().length > 0;
    }

    /** Disables all further tests, because M has turned out to be nonsingular. */
    void disable() {
        mayBeAlgebraic = false;
    }

    /**
     * Tests the equations after a step, if that is due. Equations that are singular only up to roundoff error need not
     * make any step fail.
     *
     * @param limit the elapsed time of the next breakpoint or target time
     * @param isFinal whether the step ended at that limit
     * @throws StepFailureException if the equations are singular
     */
    public void afterStep(double elapsed, double[] y, double limit, boolean isFinal) {
        boolean isUrgent = isFinal || run.counters().jacobians > testedJacobians;
        double interval = backoff * (isUrgent ? MIN_STEPS_BETWEEN_TESTS : STEPS_BETWEEN_TESTS);
        boolean isOverdue =
                (isUrgent || run.size() <= MAX_SMALL_SIZE) && elapsed - lastTestTime > LONG_FRACTION * limit;
        if (isOverdue || run.counters().steps - lastTest >= interval) {
            backoff *= screen(elapsed, y) ? 1 : 2;
        }
    }

    /**
     * Returns false if a test with the existing factorization suggests that the equations are singular. The test is
     * skipped with multigrid, which has no factorization.
     */
    boolean looksRegular(double elapsed, double[] y) {
        lastTestTime = elapsed;
        boolean looksRegular = !mayBeAlgebraic
                || (blocks.factoredGamma() > 0 && blocks.isIterative())
                || search.looksRegular(elapsed, y);
        if (looksRegular) {
            Vectors.copy(y, lastRegular);
        }
        return looksRegular;
    }

    /**
     * Tests the equations with the existing factorization and, only if they look singular, with a new Jacobian.
     *
     * @return false if that second test was needed
     * @throws StepFailureException if the equations are singular
     */
    boolean screen(double elapsed, double[] y) {
        boolean looksRegular = looksRegular(elapsed, y);
        if (!looksRegular) {
            requireRegular(elapsed, y, false);
            requireNoRunaway(elapsed, y);
        }
        lastTest = run.counters().steps;
        testedJacobians = run.counters().jacobians;
        return looksRegular;
    }

    /**
     * Tests whether singular equations caused the failure of a step from the given elapsed time and state. The point of
     * the last attempt is tested too, since the equations may be singular only from there on.
     *
     * @throws StepFailureException if the equations are singular
     */
    public void explain(StepFailureException failure, double elapsed, double[] y) {
        if (failure.mayBeDueToSingularity()) {
            double attemptedTime = stages.baseTime();
            double[] attempted = stages.lastEvaluatedPoint().clone();
            requireRegular(elapsed, y, true);
            requireRegular(attemptedTime, attempted, true);
            requireNoRunaway(elapsed, y);
        }
    }

    /**
     * Tests the equations with the algebraic unknowns of the last regular state, if the state has grown greatly since.
     * A single step can move a floating unknown so far that nothing can be verified at its new value.
     */
    private void requireNoRunaway(double elapsed, double[] y) {
        MassMatrix mass = Objects.requireNonNull(run.system().mass());
        double[] earlier = new double[y.length];
        Arrays.setAll(earlier, i -> mass.isDifferential(i) ? y[i] : lastRegular[i]);
        double shrinkage = Vectors.maxNorm(earlier) / Vectors.maxNorm(y);
        if (shrinkage > 0 && shrinkage < 1 / RUNAWAY_GROWTH) {
            // The automatic absolute tolerances have grown with the state, and set the size of the test perturbations.
            run.norm().loosen(shrinkage);
            requireRegular(elapsed, earlier, false);
            run.norm().loosen(1 / shrinkage);
        }
    }

    /** Throws the failure for singular equations if {@link #findFloating} finds an unknown that floats. */
    void requireRegular(double elapsed, double[] y, boolean withinTolerance) {
        int floating = findFloating(elapsed, y, withinTolerance);
        if (floating >= 0) {
            throw StepFailureException.floating(floating);
        }
    }

    /** Returns an unknown that floats, or −1 if none is found; see {@link NullVectorSearch#findFloating}. */
    int findFloating(double elapsed, double[] y, boolean withinTolerance) {
        return mayBeAlgebraic ? search.findFloating(elapsed, y, withinTolerance) : StepFailureException.NO_COMPONENT;
    }
}
