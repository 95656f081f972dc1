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
 * A method with its tolerances and limits. Immutable: one solver can serve many runs, on many threads.
 *
 * <pre>{@code
 * Solver solver = Solver.builder().tolerances(1e-6, 1e-10).build();
 * double[] y = solver.solve(problem, 0, 1e5).at(40);
 * }</pre>
 *
 * <p>Whatever cannot work is refused before the first step, with an {@link IllegalArgumentException}. A run that fails
 * on its way throws an {@link IntegrationException}.
 */
public final class Solver {
    private final SolverSettings settings;

    private final SymbolicCache symbolicCache;

    private Solver(SolverSettings settings, SymbolicCache symbolicCache) {
        this.settings = settings;
        this.symbolicCache = symbolicCache;
    }

    /** A builder with every default. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Integrates from {@code start} to {@code end}, forwards or backwards, and keeps every step, so that the solution
     * can be read at any time between. That takes one state vector for each step, and several with {@code radau5},
     * {@code gbdf} and {@code contractive}; {@link #solveAt} and {@link #start} take none. A {@link Event#stopping
     * stopping} event ends any of them early.
     */
    public Solution solve(Problem problem, double start, double end) {
        Arguments.requireFinite(end, "the end time");
        try (Integrator run = open(problem, start, Recorder::everyStep)) {
            return run.finish(end);
        }
    }

    /**
     * Integrates from {@code start} to the last of the given times, and keeps the states at those times only. They are
     * interpolated, so they do not affect the steps.
     *
     * @param times strictly increasing or strictly decreasing, away from the start; the first may equal it
     */
    public Solution solveAt(Problem problem, double start, double... times) {
        Arguments.requireFinite(start, "the start time");
        Arguments.require(times.length > 0, "there are no output times");
        double end = times[times.length - 1];
        for (int k = 0; k < times.length; k++) {
            Arguments.requireFinite(times[k], "an output time");
            double before = k == 0 ? start : times[k - 1];
            if (times[k] == before ? k > 0 : (times[k] > before) != (end > start)) {
                throw Arguments.refusal(
                        "the output times must lead away from the start, but %s follows %s", times[k], before);
            }
        }
        try (Integrator run = open(problem, start, given -> Recorder.atTimes(given, times.clone()))) {
            return run.finish(end);
        }
    }

    /** Begins a run whose loop the caller owns. Close it when done. */
    public Integrator start(Problem problem, double start) {
        return open(problem, start, unused -> Recorder.nothing());
    }

    /**
     * A solver with the same choices that remembers the ordering and the symbolic analysis of its last few sparsity
     * patterns, for as long as it is kept. That speeds up many runs of one model, and changes no bit of their results.
     */
    public Solver sharingAnalysis() {
        return symbolicCache.equals(SymbolicCache.NONE) ? new Solver(settings, new SymbolicCache()) : this;
    }

    private Integrator open(Problem given, double start, Function<Problem, Recorder> recorder) {
        ContractivitySettings contractivity = settings.contractivity();
        Problem problem =
                contractivity != null && contractivity.norm() == Norm.POSITIVITY ? given.withNonNegative() : given;
        return new Integrator(problem, start, settings, symbolicCache, recorder.apply(problem));
    }

    /** Collects a solver's choices. Each method refuses a bad value at once. Not thread-safe. */
    public static final class Builder {
        /** Some fifty roundings. An error estimate below that is noise. */
        private static final double SMALLEST_RELATIVE_TOLERANCE = 1e-14;

        private Method method = Method.mrk();
        private Backend backend = Backend.serial();
        private LinearSolver linearSolver = LinearSolver.AUTO;
        private double relativeTolerance = 1e-6;
        private double[] absoluteTolerances = {};
        private boolean perComponent;
        private double maxStep = Double.POSITIVE_INFINITY;
        private long maxSteps = 10_000_000;
        private int maxOrder;
        private double fixedStep;
        private @Nullable Contractivity contractivity;
        private @Nullable Duration timeLimit;

        private Builder() {}

        /** The method; by default {@link Method#mrk}. */
        public Builder method(Method method) {
            this.method = Objects.requireNonNull(method, "method");
            return this;
        }

        /** Who does the work; by default {@link Backend#serial}. */
        public Builder backend(Backend backend) {
            this.backend = Objects.requireNonNull(backend, "backend");
            return this;
        }

        /** How the linear systems are solved; by default {@link LinearSolver#AUTO}. */
        public Builder linearSolver(LinearSolver linearSolver) {
            this.linearSolver = Objects.requireNonNull(linearSolver, "linearSolver");
            return this;
        }

        /**
         * Both tolerances. Each step keeps the root mean square of errorᵢ / (absolute + relative · |yᵢ|) below 1. The
         * error of the whole run is usually some multiple of that.
         */
        public Builder tolerances(double relative, double absolute) {
            return relativeTolerance(relative).absoluteTolerance(absolute);
        }

        /** The relative tolerance, at least 1e-14 and below 1; by default 1e-6. */
        public Builder relativeTolerance(double relative) {
            Arguments.require(
                    relative >= 0 && relative < 1, "the relative tolerance must lie between 0 and 1, not %s", relative);
            Arguments.require(
                    relative >= SMALLEST_RELATIVE_TOLERANCE,
                    "a relative tolerance of %s is lost in the rounding of doubles; the smallest is 1e-14",
                    relative);
            this.relativeTolerance = relative;
            return this;
        }

        /**
         * One absolute tolerance for all components: the size below which a value does not matter. By default each
         * component has its own, which follows the largest size that it has had, whatever the units.
         */
        public Builder absoluteTolerance(double absolute) {
            absoluteTolerances(new double[] {absolute});
            this.perComponent = false;
            return this;
        }

        /** An absolute tolerance for each component. */
        public Builder absoluteTolerances(double[] absolute) {
            for (double value : absolute) {
                if (!(value >= 0 && Double.isFinite(value))) {
                    throw Arguments.refusal("an absolute tolerance must be finite and not negative, not %s", value);
                }
            }
            this.absoluteTolerances = absolute.clone();
            this.perComponent = true;
            return this;
        }

        /** The greatest length of a step, positive in either direction; by default there is none. */
        public Builder maxStep(double length) {
            Arguments.require(length > 0, "the largest step must be positive, not %s", length);
            this.maxStep = length;
            return this;
        }

        /** The number of accepted steps after which a run fails; by default ten million. */
        public Builder maxSteps(long count) {
            Arguments.require(count > 0, "the limit on steps must be positive, not %d", count);
            this.maxSteps = count;
            return this;
        }

        /**
         * The time on the wall clock, from the opening of a run, after which it fails with the solution so far; by
         * default there is none. Like an interrupt of the run's thread, it is looked at between steps.
         */
        public Builder timeLimit(Duration limit) {
            Arguments.require(!limit.isNegative() && !limit.isZero(), "the time limit must be positive, not %s", limit);
            this.timeLimit = limit;
            return this;
        }

        /**
         * The highest order to use. A limit above the method's own highest order stands for that. A method with a
         * single order refuses a limit below it.
         */
        public Builder maxOrder(int order) {
            Arguments.require(order > 0, "the highest order must be at least 1, not %d", order);
            this.maxOrder = order;
            return this;
        }

        /**
         * Takes steps of this length, positive in either direction, with <em>no error control</em>. A step is shortened
         * only to land on a stop or on the end. The order is {@link #maxOrder}, or 5 if that is not set, unless the
         * method has only one; {@code gbdf} takes 6 − d for equations of order d, and at most 7 − d, and {@code
         * contractive} lowers its order until the step is contractive. The tolerances govern
         * only the {@link Problem#withStartingValues starting values} and Newton's iteration.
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
         * What {@link Method#contractive} guarantees; by default the maximum norm, with a sampled ρ. Any other method
         * gets its variable steps capped at 1/ρ instead, which guarantees <em>no</em> bound on the solution. Either way
         * the run has a {@link Statistics#certificate}.
         */
        public Builder contractivity(Contractivity contractivity) {
            this.contractivity = Objects.requireNonNull(contractivity, "contractivity");
            return this;
        }

        /**
         * A solver with the choices made so far.
         *
         * @throws IllegalArgumentException if they contradict each other, as radau5 and order 2 do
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
            return new Solver(
                    new SolverSettings(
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
                            timeLimit),
                    SymbolicCache.NONE);
        }

        private Function<ProblemDefinition, AbsoluteTolerance> absoluteTolerance() {
            double relative = relativeTolerance;
            double[] values = absoluteTolerances;
            if (perComponent) {
                return problem -> AbsoluteTolerances.listed(values, problem);
            }
            boolean mayLackJacobian = method.definition().isDirect();
            return values.length == 0
                    ? problem -> AbsoluteTolerances.automatic(relative, problem, mayLackJacobian)
                    : problem -> AbsoluteTolerances.uniform(values[0], problem);
        }
    }
}
