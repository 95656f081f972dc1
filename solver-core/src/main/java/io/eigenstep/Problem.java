package io.eigenstep;

import io.eigenstep.internal.driver.Breakpoints;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.SwitchingDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An initial value problem: the equations y′ = f(t, y) or M y′ = f(t, y), and the initial state. Only f and the initial
 * state are required; each {@code with} method returns a copy that carries additional information.
 *
 * <p>Instances are immutable; arrays that are passed in or returned are copied. Component indices are zero-based. Every
 * method throws {@link IllegalArgumentException} for an argument that does not fit the problem, such as an array or
 * pattern of the wrong size, a component index out of range, or a non-finite number.
 */
public final class Problem {
    private final ProblemDefinition definition;
    private final List<Event> events;

    private Problem(ProblemDefinition definition, List<Event> events) {
        definition.requireValidInitialState();
        this.definition = definition;
        this.events = events;
    }

    /**
     * Creates the problem y′ = f(t, y). Unless a Jacobian is supplied later, it is approximated by finite differences.
     * For a large problem, the sparsity pattern is first detected by evaluating f at states near the initial state,
     * with zero components replaced by positive values.
     *
     * @param rightHandSide the function f
     * @param initialState the state at the start time, which is copied; its length is the size of the problem
     * @throws IllegalArgumentException if the initial state is empty or has a non-finite component
     */
    public static Problem of(RightHandSide rightHandSide, double[] initialState) {
        return ofOrder(1, rightHandSide, initialState);
    }

    /**
     * Creates the problem y′ = f(t, y), as {@link #of} does, from a function that fills a range of components. A
     * parallel {@link Backend} divides each evaluation of such a function among its threads.
     */
    public static Problem ofRanges(RangedRightHandSide rightHandSide, double[] initialState) {
        return of(rightHandSide, initialState);
    }

    /** Creates a problem that is the first-order form of equations of the given order, and records that order. */
    static Problem ofOrder(int order, RightHandSide rightHandSide, double[] initialState) {
        Arguments.require(initialState.length > 0, "the initial state has no components");
        Objects.requireNonNull(rightHandSide, "rightHandSide");
        return new Problem(new ProblemDefinition(order, rightHandSide, initialState.clone()), List.of());
    }

    /**
     * Returns a copy with another initial state, and without any {@link #withStartingValues starting values}.
     *
     * @param initialState the new initial state, of length {@link #size}; it must be finite, and not negative in the
     *     components that are declared non-negative
     */
    public Problem withInitialState(double[] initialState) {
        Arguments.requireLength(initialState.length, size(), "the initial state");
        return withStartingValues().with(copy -> copy.initialState = initialState.clone());
    }

    /**
     * Returns a copy with user-supplied starting values for a multistep method with a {@link Solver.Builder#fixedStep
     * fixed step size}. Between these values, the dense output is their interpolating polynomial.
     *
     * <p>A tableau with r back values needs r − 1 starting values, and {@code radau5} needs none. {@code contractive},
     * {@code one-leg} and BDF with ratio limits need one fewer than the number of back values of their
     * {@link Method#tableaux formula}. The other methods need as many as their order.
     *
     * <p>The solver rejects a run that has variable step sizes, or that needs a different number of starting values. It
     * also rejects a run with a breakpoint inside the time interval that the starting values cover.
     *
     * @param states the states after one, two, … steps, replacing any given earlier; if none, the solver computes them
     */
    public Problem withStartingValues(double[]... states) {
        for (double[] state : states) {
            Arguments.requireLength(state.length, size(), "a starting value");
            Arrays.stream(state).forEach(value -> Arguments.requireFinite(value, "a starting value"));
        }
        return with(copy ->
                copy.startingValues = Arrays.stream(states).map(double[]::clone).toList());
    }

    /**
     * Returns a copy with a dense Jacobian function, which replaces any Jacobian supplied earlier. Use
     * {@link JacobianCheck} to verify the function.
     */
    public Problem withJacobian(DenseJacobian jacobian) {
        Objects.requireNonNull(jacobian, "jacobian");
        return withJacobianForEachRun(() -> jacobian);
    }

    /** Returns a copy with a dense Jacobian function that is created per run, so that it can own workspace. */
    Problem withJacobianForEachRun(Supplier<DenseJacobian> jacobian) {
        return with(copy -> copy.jacobian = new ProblemDefinition.Dense(jacobian));
    }

    /**
     * Returns a copy with a sparse Jacobian function, which replaces any Jacobian supplied earlier.
     *
     * @param pattern the positions at which the Jacobian can be nonzero
     * @param jacobian computes the entries in the order of the pattern's positions
     */
    public Problem withSparseJacobian(SparsityPattern pattern, SparseJacobian jacobian) {
        Objects.requireNonNull(jacobian, "jacobian");
        return withSparseJacobianForEachRun(pattern, () -> jacobian);
    }

    /** Returns a copy with a sparse Jacobian function that is created per run, so that it can own workspace. */
    Problem withSparseJacobianForEachRun(SparsityPattern pattern, Supplier<SparseJacobian> jacobian) {
        return withSparsity(pattern)
                .with(copy ->
                        copy.jacobian = new ProblemDefinition.Sparse(jacobian, pattern.layout(), pattern.slots()));
    }

    /** Returns a copy whose Jacobian is computed as an EJML matrix, sparse or dense, replacing any earlier Jacobian. */
    public Problem withEjmlJacobian(EjmlJacobian jacobian) {
        Objects.requireNonNull(jacobian, "jacobian");
        return with(copy -> copy.jacobian = new ProblemDefinition.Ejml(jacobian));
    }

    /**
     * Returns a copy with a sparsity pattern for the finite-difference Jacobian, which avoids sparsity detection. A
     * pattern with missing entries costs run time, not accuracy. A user-supplied Jacobian keeps its own pattern.
     *
     * @param pattern the positions at which the Jacobian can be nonzero
     * @throws IllegalArgumentException if the size of the pattern is not the problem size
     */
    public Problem withSparsity(SparsityPattern pattern) {
        Arguments.require(
                pattern.size() == size(), "the pattern has size %d, but the problem has %d", pattern.size(), size());
        return with(copy -> copy.pattern = pattern.layout());
    }

    /**
     * Returns a copy with a preconditioner, which makes {@link LinearSolver#AUTO} select GMRES. Matrix-vector products
     * use the user-supplied Jacobian if there is one, and otherwise finite differences of f, with no stored matrix. The
     * preconditioner is ignored if the problem has a mass matrix.
     */
    public Problem withPreconditioner(Preconditioner preconditioner) {
        Objects.requireNonNull(preconditioner, "preconditioner");
        return with(copy -> copy.preconditioner = preconditioner);
    }

    /**
     * Returns a copy with breakpoints (tstops): times at which f is discontinuous, which do not end the run. The solver
     * ends a step exactly at each breakpoint and restarts the method there. It evaluates f just before and after a
     * breakpoint but never at it, so the value of f at the breakpoint itself does not matter. Without breakpoints, a
     * large step can skip a short pulse undetected.
     *
     * @param times the breakpoints, finite and in any order; they replace any list given earlier
     */
    public Problem withStops(double... times) {
        for (double time : times) {
            Arguments.requireFinite(time, "a stop time");
        }
        // Adding 0.0 turns −0.0 into +0.0, which sorting and binary search would otherwise treat as different.
        return with(copy -> copy.breakpoints =
                Arrays.stream(times).map(time -> time + 0.0).sorted().distinct().toArray());
    }

    /**
     * Returns a copy with a rule that computes further breakpoints (tstops): times at which f is discontinuous, which
     * do not end the run. Rules given earlier, such as those of a model file, and the breakpoints listed by
     * {@link #withStops} remain in effect.
     */
    public Problem withStopRule(StopRule rule) {
        Objects.requireNonNull(rule, "rule");
        return with(copy ->
                copy.stopRule = definition.stopRule == null ? rule : Breakpoints.union(definition.stopRule, rule));
    }

    /**
     * Returns a copy with the breakpoints of the given tables, which f reads. They are added to all other breakpoints,
     * including those of earlier calls.
     */
    public Problem withInputs(TimeTable... tables) {
        return withStopRule(TimeTable.stopRule(tables));
    }

    /** Returns a copy with the given switches on the state, which replace any given earlier, such as a model file's. */
    public Problem withSwitching(Switching switching) {
        Objects.requireNonNull(switching, "switching");
        return with(copy -> copy.switching =
                new SwitchingDefinition(copy, switching, steps -> switching.equations(steps).definition));
    }

    /** Returns a copy with the given events appended to the events that this problem already has. */
    public Problem withEvents(Event... events) {
        List<Event> all =
                Stream.concat(this.events.stream(), List.of(events).stream()).toList();
        ProblemDefinition copy = new ProblemDefinition(definition);
        copy.events = all.stream().map(Event::definition).toList();
        return new Problem(copy, all);
    }

    /**
     * Returns a copy whose equations are M y′ = f(t, y), with a constant, dense mass matrix M. If M is singular, the
     * problem is a DAE, and the initial state is a guess. Before the first step, the solver adjusts that guess to
     * satisfy the algebraic equations, without changing the product M y. A mass matrix requires a method that
     * {@link Method#supportsMassMatrix supports} it, and a direct linear solver.
     *
     * @param rows the matrix M, with Mᵢⱼ at {@code [i][j]}
     * @throws IllegalArgumentException if the matrix has the wrong size or a non-finite entry
     */
    public Problem withMassMatrix(double[][] rows) {
        return withMass(MassMatrices.ofRows(rows, size()));
    }

    /**
     * Returns a copy whose equations are M y′ = f(t, y), with a constant, sparse mass matrix M, which may be singular.
     * See {@link #withMassMatrix(double[][])} for consistent initial values and the requirements on the solver.
     *
     * @param pattern the positions of the entries of M
     * @param values one value per position of the pattern, in the same order
     * @throws IllegalArgumentException if the pattern has the wrong size, the number of values is wrong, or a value is
     *     not finite
     */
    public Problem withMassMatrix(SparsityPattern pattern, double[] values) {
        return withMass(MassMatrices.ofPattern(pattern, values, size()));
    }

    /**
     * Returns a copy whose equations are M y′ = f(t, y), with a constant, diagonal mass matrix M. See
     * {@link #withMassMatrix(double[][])} for consistent initial values and the requirements on the solver.
     *
     * @param diagonal the diagonal of M; a zero at index i makes equation i algebraic, 0 = fᵢ(t, y)
     * @throws IllegalArgumentException if the diagonal has the wrong length or a non-finite entry
     */
    public Problem withDiagonalMassMatrix(double... diagonal) {
        return withMass(MassMatrices.ofDiagonal(diagonal, size()));
    }

    private Problem withMass(MassMatrix mass) {
        return with(copy -> copy.mass = mass);
    }

    /**
     * Returns a copy in which the given components are index-2 variables of a DAE, such as the velocities of a
     * mechanical system with position constraints. Other components keep their index, which is 1 by default. In the
     * error norm, index-2 components are scaled by the step size h if h &lt; 1. The initial state, and the state after
     * any reset, must be consistent.
     *
     * @param components zero-based component indices; if there are any, a run requires a mass matrix
     */
    public Problem withIndexTwo(int... components) {
        return withIndex(2, components);
    }

    /**
     * Returns a copy in which the given components are index-3 variables of a DAE, such as the Lagrange multipliers of
     * position constraints. Other components keep their index. In the error norm, index-3 components are scaled by h²
     * if the step size h &lt; 1. The initial state, and the state after any reset, must be consistent.
     *
     * @param components zero-based component indices; if there are any, a run requires a mass matrix
     */
    public Problem withIndexThree(int... components) {
        return withIndex(3, components);
    }

    private Problem withIndex(int index, int[] components) {
        int[] indices = definition.indicesWith(index, components);
        return components.length == 0 ? this : with(copy -> copy.indices = indices);
    }

    /** Returns a copy in which all components are declared non-negative; see {@link #withNonNegativeComponents}. */
    public Problem withNonNegative() {
        return withNonNegativeComponents(IntStream.range(0, size()).toArray());
    }

    /**
     * Returns a copy that declares the components whose exact solution is never negative. These components are never
     * negative in a result, although they may be at the trial points where f is evaluated. Without the declaration, the
     * solver still prevents most false changes of sign, but a result can be negative within the tolerance. If the
     * equations do drive a declared component below zero, the run fails with {@link FailureReason#NEGATIVE_COMPONENT}.
     *
     * @param components the indices, which replace any declared earlier; an empty list clears the declaration
     * @throws IllegalArgumentException if an index is out of range, or a listed component is initially negative
     */
    public Problem withNonNegativeComponents(int... components) {
        return with(copy -> copy.nonNegative = definition.componentSet(components));
    }

    /**
     * Returns a copy with a hint that the given components keep the sign of their initial value, where zero counts as
     * positive. The solver then keeps them from crossing zero from the first step on, instead of from their first false
     * crossing on. A wrong hint does no harm: a component that f drives across zero does cross.
     *
     * @param components the indices, which replace any given earlier
     */
    public Problem withSignPreserving(int... components) {
        return with(copy -> copy.signPreserving = definition.componentSet(components));
    }

    /**
     * Returns a copy that declares the components which can multiply themselves, as a population does. The default
     * absolute tolerance does not apply to them, so their relative error is controlled however small they become. An
     * absolute tolerance that is given to the solver still applies.
     *
     * @param components the indices, which replace any declared earlier
     */
    public Problem withSelfAmplifying(int... components) {
        return with(copy -> copy.selfAmplifying = definition.componentSet(components));
    }

    /**
     * Returns a copy with a function that fills an array of length {@code count} with values by which f divides,
     * replacing any given earlier. With variable step sizes, no step then crosses a zero of one of them at which f has
     * a pole.
     */
    public Problem withDenominators(int count, RightHandSide denominators) {
        Arguments.require(count > 0, "the number of denominators must be positive, not %d", count);
        Objects.requireNonNull(denominators, "denominators");
        return with(copy -> copy.denominators = new ProblemDefinition.Denominators(count, denominators));
    }

    /** Returns a copy with the given component names, one per component, for use in messages and output. */
    public Problem withNames(List<String> names) {
        Arguments.requireLength(names.size(), size(), "the list of names");
        return with(copy -> copy.names = List.copyOf(names));
    }

    /**
     * Returns a copy that declares whether f and the preconditioner are thread-safe.
     *
     * @param threadSafe true if they may be called concurrently, each call with its own arrays; a parallel
     *     {@link Backend} then evaluates stages and finite-difference Jacobians concurrently. If false, the default,
     *     every call is made from the thread that drives the run, except for the ranges of a
     *     {@link RangedRightHandSide}.
     */
    public Problem withThreadSafe(boolean threadSafe) {
        return with(copy -> copy.threadSafe = threadSafe);
    }

    /** Returns the number of components of the state. */
    public int size() {
        return definition.size();
    }

    /** Returns a copy of the initial state. */
    public double[] initialState() {
        return definition.initialState.clone();
    }

    /** Returns the right-hand side function f. */
    public RightHandSide rightHandSide() {
        return definition.rightHandSide;
    }

    /**
     * Returns the name of the component with the given index. The default names are {@code y[0]}, {@code y[1]} and so
     * on, with one prime per derivative for a {@link HigherOrderProblem}.
     *
     * @param component the zero-based index
     * @throws IllegalArgumentException if the index is out of range
     */
    public String name(int component) {
        definition.requireComponents(component);
        return definition.name(component);
    }

    /** Returns an unmodifiable list of the problem's events, in the order in which they were declared. */
    public List<Event> events() {
        return events;
    }

    /** Returns true if the equations are M y′ = f(t, y) with a user-supplied M, and false if they are y′ = f(t, y). */
    public boolean hasMassMatrix() {
        return definition.hasMassMatrix();
    }

    ProblemDefinition definition() {
        return definition;
    }

    private Problem with(Consumer<ProblemDefinition> change) {
        ProblemDefinition copy = new ProblemDefinition(definition);
        change.accept(copy);
        return new Problem(copy, events);
    }
}
