package io.eigenstep.internal.problem;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.tolerance.ErrorNorm;
import io.eigenstep.internal.work.Workers;

/**
 * The objects that all numerical components of one run share: the equations, the error norm, the work counters, the
 * warnings and the threads.
 */
public final class RunContext {
    private final OdeSystem system;
    private final ErrorNorm norm;
    private final Counters counters = new Counters();
    private final RunWarnings warnings;
    private final Workers workers;
    private final RhsEvaluator evaluator;
    private final Evaluation[] single = {new Evaluation(new double[0], new double[0])};

    public RunContext(OdeSystem system, ErrorNorm norm, RunWarnings warnings, Workers workers) {
        this.system = system;
        this.norm = norm;
        this.warnings = warnings;
        this.workers = workers;
        this.evaluator = new RhsEvaluator(system, counters, workers);
    }

    public OdeSystem system() {
        return system;
    }

    public ErrorNorm norm() {
        return norm;
    }

    public Counters counters() {
        return counters;
    }

    public RunWarnings warnings() {
        return warnings;
    }

    public Workers workers() {
        return workers;
    }

    /** Returns the number of unknowns. */
    public int size() {
        return system.size();
    }

    /**
     * Throws a {@link StepFailureException} if the run has been interrupted or has passed its time limit. May be called
     * from any thread.
     */
    public void checkCancellation() {
        workers.checkCancellation();
    }

    /** Returns a reusable parallel loop that runs the task on each tile of the components. */
    public RowSweep sweep(RowSweep.Task task) {
        return new RowSweep(size(), workers, task);
    }

    /**
     * Evaluates the right-hand side f and counts the calls. Must be called from the thread that drives the run. May
     * modify y; see {@link OdeSystem#evaluate}.
     */
    public void evaluate(double elapsed, double[] y, double[] derivative) {
        single[0].time = elapsed;
        single[0].point = y;
        single[0].rhs = derivative;
        evaluator.evaluate(single, 1);
    }

    /**
     * Performs the first {@code count} of the given evaluations of f, concurrently if f allows that, and counts the
     * calls. Must be called from the thread that drives the run.
     */
    public void evaluate(Evaluation[] evaluations, int count) {
        evaluator.evaluate(evaluations, count);
    }

    /**
     * Evaluates the right-hand side f at an initial or accepted point, and counts the calls. A non-finite value at such
     * a point is fatal, because no smaller step size can avoid it.
     *
     * @throws StepFailureException if f is not finite at the point
     */
    public void evaluateFinite(double elapsed, double[] y, double[] derivative) {
        evaluate(elapsed, y, derivative);
        int undefined = single[0].nonFiniteComponent;
        if (undefined >= 0) {
            throw StepFailureException.of(FailureReason.NON_FINITE, undefined);
        }
    }
}
