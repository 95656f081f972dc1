package io.eigenstep;

import io.eigenstep.internal.driver.AbsoluteTolerances;
import io.eigenstep.internal.driver.ContractivitySettings;
import io.eigenstep.internal.driver.SolverSettings;
import io.eigenstep.internal.linsolve.SymbolicCache;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ODE and DAE solver: an integration method with its tolerances and limits. A solver is immutable, so it can be used
 * for many runs, including concurrent ones.
 *
 * <pre>{@code
 * Solver solver = Solver.builder().tolerances(1e-6, 1e-10).build();
 * double[] y = solver.solve(problem, 0, 1e5).at(40);
 * }</pre>
 *
 * <p>Invalid arguments, and settings that cannot work for the problem, are rejected before the first step with an
 * {@link IllegalArgumentException}. A failure during the integration throws an {@link IntegrationException}.
 */
public final class Solver {
    private final SolverSettings settings;
    private final ReferenceSolvers referenceSolvers;
    private final SymbolicCache symbolicCache;

    private Solver(SolverSettings settings, ReferenceSolvers referenceSolvers, SymbolicCache symbolicCache) {
        this.settings = settings;
        this.referenceSolvers = referenceSolvers;
        this.symbolicCache = symbolicCache;
    }

    /** Returns a new builder in which every setting has its default value. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Integrates a problem and stores dense output for the whole interval. This takes one state vector of memory per
     * step, or several with {@code radau5}, {@code gbdf} and {@code contractive}; {@link #solveAt} and {@link #start}
     * store no steps. A {@link Event#stopping terminal event} ends the run early.
     *
     * @param start the time of the problem's initial state
     * @param end the end time, which may be before or after {@code start}
     * @return a solution that can be evaluated at any time that the run has covered
     * @throws IllegalArgumentException if a time is not finite, or the settings cannot work for the problem
     * @throws IntegrationException if the integration fails
     */
    public Solution solve(Problem problem, double start, double end) {
        Arguments.requireFinite(end, "the end time");
        try (Integrator run = open(problem, start, Recorder::everyStep)) {
            return run.finish(end);
        }
    }

    /**
     * Integrates a problem to the last of the given output times, and stores the states at those times only. The states
     * are interpolated, so the intermediate times do not affect the step sizes. A {@link Event#stopping terminal event}
     * ends the run early.
     *
     * @param start the time of the problem's initial state
     * @param times at least one output time, strictly monotonic away from {@code start}; the first may equal it
     * @throws IllegalArgumentException if the times are missing, not finite or out of order, or the settings cannot
     *     work for the problem
     * @throws IntegrationException if the integration fails
     */
    public Solution solveAt(Problem problem, double start, double... times) {
        return solveAt(problem, start, Recorder.validTimes(start, times), (from, run) -> {});
    }

    private Solution solveAt(Problem problem, double start, double[] times, StepObserver observer) {
        try (Integrator run = open(problem, start, given -> Recorder.atTimes(given, times, observer))) {
            return run.finish(times[times.length - 1]);
        }
    }

    /**
     * Integrates a problem as {@link #solveAt(Problem, double, double...)} does, with the same arguments and
     * exceptions, and estimates how many digits of each stored value can be trusted. This takes a second run at much
     * tighter tolerances; see {@link AccuracyCheck}.
     */
    public CheckedSolution check(Problem problem, double start, double... times) {
        double[] valid = Recorder.validTimes(start, times);
        try (AccuracyCheck check = AccuracyCheck.start(this, problem, start, valid[valid.length - 1])) {
            return CheckedSolution.of(check, valid, observer -> solveAt(problem, start, valid, observer));
        }
    }

    /**
     * Starts a run that the caller advances step by step. A {@link Event#stopping terminal event} pauses it.
     *
     * @param start the time of the problem's initial state
     * @return the integrator, which the caller must close
     * @throws IllegalArgumentException if the time is not finite, or the settings cannot work for the problem
     */
    public Integrator start(Problem problem, double start) {
        return open(problem, start, unused -> Recorder.nothing());
    }

    /**
     * Returns a solver with the same settings that caches the ordering and symbolic analysis of its last few sparsity
     * patterns, for its lifetime. The cache speeds up repeated runs of one model; the results are bitwise identical.
     */
    public Solver sharingAnalysis() {
        return symbolicCache.equals(SymbolicCache.NONE)
                ? new Solver(settings, referenceSolvers, new SymbolicCache())
                : this;
    }

    ReferenceSolvers referenceSolvers() {
        return referenceSolvers;
    }

    /** Returns the problem as this solver integrates it: non-negative if the solver guarantees positivity. */
    Problem prepared(Problem given) {
        ContractivitySettings contractivity = settings.contractivity();
        return contractivity != null && contractivity.norm() == Norm.POSITIVITY ? given.withNonNegative() : given;
    }

    private Integrator open(Problem given, double start, Function<Problem, Recorder> recorder) {
        Problem problem = prepared(given);
        return new Integrator(problem, start, settings, symbolicCache, recorder.apply(problem));
    }

    /**
     * A builder of {@link Solver} instances. Each setter returns this builder, and throws
     * {@link IllegalArgumentException} immediately for a value that is out of range. A builder is not thread-safe.
     */
    public static final class Builder {
        /** The smallest relative tolerance accepted, about fifty ulps. Smaller error estimates are roundoff noise. */
        static final double MIN_RELATIVE_TOLERANCE = 1e-14;

        static final long DEFAULT_MAX_STEPS = 10_000_000;

        private Method method = Method.mrk();
        private Backend backend = Backend.serial();
        private LinearSolver linearSolver = LinearSolver.AUTO;
        private double relativeTolerance = 1e-6;
        /**
         * The user's absolute tolerances: one per component if {@code perComponent} is true. Otherwise a single value
         * for all components, or none for automatic tolerances.
         */
        private double[] absoluteTolerances = {};

        private boolean perComponent;
        private double maxStep = Double.POSITIVE_INFINITY;
        private long maxSteps = DEFAULT_MAX_STEPS;
        private int maxOrder;
        private double fixedStep;
        private @Nullable Contractivity contractivity;
        private @Nullable Duration timeLimit;

        private Builder() {}

        /** Sets the integration method. The default is {@link Method#mrk}. */
        public Builder method(Method method) {
            this.method = Objects.requireNonNull(method, "method");
            return this;
        }

        /** Sets the execution backend: the threads or GPUs that do the work. The default is {@link Backend#serial}. */
        public Builder backend(Backend backend) {
            this.backend = Objects.requireNonNull(backend, "backend");
            return this;
        }

        /** Selects the linear solver for the Newton iteration. The default is {@link LinearSolver#AUTO}. */
        public Builder linearSolver(LinearSolver linearSolver) {
            this.linearSolver = Objects.requireNonNull(linearSolver, "linearSolver");
            return this;
        }

        /**
         * Sets the relative tolerance and a scalar absolute tolerance. A step passes the local error test if the root
         * mean square of errorᵢ / (absolute + relative · |yᵢ|) is at most 1. The global error is usually some multiple
         * of the tolerance.
         *
         * <p>With variable step sizes, a step that fails the test is rejected, with one exception. If no step across a
         * discontinuity of f can pass the test, because of roundoff error, one is accepted with a
         * {@link Statistics#warnings warning}.
         *
         * @param relative the relative tolerance, at least 1e-14 and below 1
         * @param absolute the absolute tolerance for all components, finite and not negative
         */
        public Builder tolerances(double relative, double absolute) {
            return relativeTolerance(relative).absoluteTolerance(absolute);
        }

        /**
         * Sets the relative tolerance of the local error test; see {@link #tolerances}.
         *
         * @param relative the tolerance, at least 1e-14 and below 1; the default is 1e-6
         */
        public Builder relativeTolerance(double relative) {
            Arguments.require(
                    relative >= 0 && relative < 1, "the relative tolerance must lie between 0 and 1, not %s", relative);
            Arguments.require(
                    relative >= MIN_RELATIVE_TOLERANCE,
                    "a relative tolerance of %s is lost in the rounding of doubles; the smallest is 1e-14",
                    relative);
            this.relativeTolerance = relative;
            return this;
        }

        /**
         * Sets one absolute tolerance for all components: the magnitude below which a value is negligible. By default,
         * each component has an automatic absolute tolerance that scales with the largest magnitude that the component
         * has reached so far, and so does not depend on the units.
         *
         * @param absolute the tolerance, finite and not negative; it must be positive if a component starts at 0
         */
        public Builder absoluteTolerance(double absolute) {
            absoluteTolerances(new double[] {absolute});
            this.perComponent = false;
            return this;
        }

        /**
         * Sets a separate absolute tolerance for each component; see {@link #tolerances}.
         *
         * @param absolute the tolerances, finite and not negative; the array is copied. When a run starts, there must
         *     be one per component, and it must be positive for each component that starts at 0.
         */
        public Builder absoluteTolerances(double[] absolute) {
            for (double value : absolute) {
                if (!(value >= 0 && Double.isFinite(value))) {
                    throw Arguments.illegalArgument(
                            "an absolute tolerance must be finite and not negative, not %s", value);
                }
            }
            this.absoluteTolerances = absolute.clone();
            this.perComponent = true;
            return this;
        }

        /**
         * Sets the maximum step size. By default there is no maximum.
         *
         * @param length the magnitude of the largest step, positive for either direction of integration
         */
        public Builder maxStep(double length) {
            Arguments.require(length > 0, "the largest step must be positive, not %s", length);
            this.maxStep = length;
            return this;
        }

        /**
         * Sets the maximum number of accepted steps in a run, beyond which it fails with
         * {@link FailureReason#TOO_MANY_STEPS}.
         *
         * @param count a positive limit; the default is ten million
         */
        public Builder maxSteps(long count) {
            Arguments.require(count > 0, "the limit on steps must be positive, not %d", count);
            this.maxSteps = count;
            return this;
        }

        /**
         * Sets a wall-clock time limit, after which a run fails with {@link FailureReason#TIME_LIMIT}; the exception
         * holds the partial solution. The limit and the thread's interrupt status are checked between steps, and
         * regularly within long computations such as a factorization. A call of the user's code or a GPU operation
         * always runs to its end.
         *
         * @param limit a positive duration, measured from the start of each run; by default there is no limit
         */
        public Builder timeLimit(Duration limit) {
            Arguments.require(!limit.isNegative() && !limit.isZero(), "the time limit must be positive, not %s", limit);
            this.timeLimit = limit;
            return this;
        }

        /**
         * Sets the maximum order of the method. A value above the method's highest order selects that highest order.
         * For a fixed-order method, {@link #build} rejects a value below the method's order.
         *
         * @param order the maximum order, at least 1
         */
        public Builder maxOrder(int order) {
            Arguments.require(order > 0, "the highest order must be at least 1, not %d", order);
            this.maxOrder = order;
            return this;
        }

        /**
         * Selects a fixed step size, with <em>no error control</em>. A step is shortened only to end at a breakpoint or
         * at the end time. The tolerances control only the computed {@link Problem#withStartingValues starting values}
         * and the Newton iteration.
         *
         * <p>A variable-order method uses the order set by {@link #maxOrder}, or 5 by default, limited to its highest
         * order. For equations of order d, {@code gbdf} uses order 6 − d by default, and at most 7 − d.
         * {@code contractive} lowers its order until the step is contractive.
         *
         * @param length the magnitude of the step, finite and positive for either direction of integration
         */
        public Builder fixedStep(double length) {
            Arguments.require(
                    length > 0 && Double.isFinite(length),
                    "the fixed step must be positive and finite, not %s",
                    length);
            this.fixedStep = length;
            return this;
        }

        /**
         * Sets the guarantee that {@link Method#contractive} provides. The default is contractivity in the maximum
         * norm, with the radius ρ of the {@link CircleCondition} computed from the Jacobian at every step.
         *
         * <p>With any other method, this setting only caps the variable step size at 1/ρ, which guarantees <em>no</em>
         * bound on the solution. In both cases the run reports a {@link Statistics#certificate}.
         */
        public Builder contractivity(Contractivity contractivity) {
            this.contractivity = Objects.requireNonNull(contractivity, "contractivity");
            return this;
        }

        /**
         * Creates a solver with the current settings, after checking them for these conflicts:
         *
         * <ul>
         * <li>the fixed step size is above the maximum step size;
         * <li>the maximum order is below the order of a fixed-order method, such as {@code radau5};
         * <li>a GPU backend is combined with a linear solver other than automatic or dense;
         * <li>contractivity and a fixed step size are both set, for a method other than {@link Method#contractive}.
         * </ul>
         *
         * @throws IllegalArgumentException if the settings conflict
         */
        public Solver build() {
            Arguments.require(
                    fixedStep <= maxStep, "the fixed step, %s, is longer than the largest, %s", fixedStep, maxStep);
            Arguments.require(
                    maxOrder == 0 || maxOrder >= method.definition().lowestOrder(),
                    "%s has order %d only, so it cannot be held to order %d",
                    method,
                    method.definition().lowestOrder(),
                    maxOrder);
            Arguments.require(
                    backend.devices() == null
                            || linearSolver == LinearSolver.AUTO
                            || linearSolver == LinearSolver.DENSE,
                    "the GPU has only the dense linear solver; for %s, use the CPU",
                    linearSolver.name().toLowerCase(Locale.ROOT).replace('_', '-'));
            boolean contractive = method.definition().isContractive();
            Arguments.require(
                    contractive || contractivity == null || fixedStep == 0,
                    "a fixed step of %s cannot be capped by contractivity",
                    method);
            Contractivity guarantee =
                    contractive && contractivity == null ? Contractivity.in(Norm.MAXIMUM) : contractivity;
            SolverSettings settings = new SolverSettings(
                    method.name(),
                    method.definition(),
                    Method.bdf()::definition,
                    backend.workers(),
                    backend.devices(),
                    linearSolver,
                    relativeTolerance,
                    absoluteTolerance(),
                    maxStep,
                    maxSteps,
                    maxOrder,
                    fixedStep,
                    guarantee == null ? null : guarantee.settings(),
                    timeLimit);
            ReferenceSolvers references =
                    new ReferenceSolvers(settings, method, backend, absoluteTolerances, perComponent);
            return new Solver(settings, references, SymbolicCache.NONE);
        }

        private Function<ProblemDefinition, AbsoluteTolerance> absoluteTolerance() {
            double relative = relativeTolerance;
            double[] values = absoluteTolerances;
            if (perComponent) {
                return problem -> AbsoluteTolerances.perComponent(values, problem);
            }
            boolean isAdaptive = fixedStep == 0;
            return values.length == 0
                    ? problem -> AbsoluteTolerances.automatic(relative, problem, isAdaptive)
                    : problem -> AbsoluteTolerances.uniform(values[0], problem);
        }
    }
}
