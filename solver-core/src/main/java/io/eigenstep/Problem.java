package io.eigenstep;

import io.eigenstep.internal.driver.Breakpoints;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.ProblemDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equations y′ = f(t, y), or M y′ = f(t, y), and their initial state. Only those two are required; each {@code
 * with} method returns a copy that knows one thing more. Immutable, and arrays are copied on the way in and out.
 * Components count from 0. An argument that does not fit the problem, such as a component that it lacks, is refused
 * with an {@link IllegalArgumentException}.
 */
public final class Problem {
    private final ProblemDefinition definition;
    private final List<Event> events;

    private Problem(ProblemDefinition definition, List<Event> events) {
        this.definition = definition;
        this.events = events;
    }

    /**
     * A problem whose Jacobian is found by differences. In a large one, f is first searched for its sparsity pattern,
     * at states near the initial one in which zeros have been made positive.
     *
     * @throws IllegalArgumentException if the initial state is empty or not finite
     */
    public static Problem of(RightHandSide rightHandSide, double[] initialState) {
        return ofOrder(1, rightHandSide, initialState);
    }

    /** The first-order form of equations of the given order. */
    static Problem ofOrder(int order, RightHandSide rightHandSide, double[] initialState) {
        Arguments.require(initialState.length > 0, "the initial state has no components");
        return new Problem(
                        new ProblemDefinition(
                                order, Objects.requireNonNull(rightHandSide, "rightHandSide"), initialState.clone()),
                        List.of())
                .validated();
    }

    /**
     * The same equations from another state of the same size. Any {@link #withStartingValues starting values} are
     * dropped.
     */
    public Problem withInitialState(double[] initialState) {
        Arguments.requireLength(initialState.length, size(), "the initial state");
        return withStartingValues().with(copy -> copy.initialState = initialState.clone());
    }

    /**
     * Supplies the states after one, two, … steps of a {@link Solver.Builder#fixedStep fixed step}, in place of any
     * given before; with none, they are computed. A tableau with r back values takes r − 1, {@code radau5} none,
     * {@code contractive}, {@code one-leg} and BDF with ratio limits one less than the back values of their {@link
     * Method#tableaux formula}, and the other methods as many as their order. Between them, the output is the
     * polynomial through them. A run is refused if it has variable steps, takes another number of them, or has a stop
     * among them.
     */
    public Problem withStartingValues(double[]... states) {
        for (double[] state : states) {
            Arguments.requireLength(state.length, size(), "a starting value");
            Arrays.stream(state).forEach(value -> Arguments.requireFinite(value, "a starting value"));
        }
        return with(copy ->
                copy.startingValues = Arrays.stream(states).map(double[]::clone).toList());
    }

    /** Supplies the Jacobian as a full matrix, in place of any given before. {@link JacobianCheck} tests it. */
    public Problem withJacobian(DenseJacobian jacobian) {
        Objects.requireNonNull(jacobian, "jacobian");
        return withJacobianForEachRun(() -> jacobian);
    }

    /** For a function with work space of its own. */
    Problem withJacobianForEachRun(Supplier<DenseJacobian> jacobian) {
        return with(copy -> copy.jacobian = new ProblemDefinition.Dense(jacobian));
    }

    /** Supplies the Jacobian at the positions of a pattern, in place of any given before. */
    public Problem withSparseJacobian(SparsityPattern pattern, SparseJacobian jacobian) {
        Objects.requireNonNull(jacobian, "jacobian");
        return withSparseJacobianForEachRun(pattern, () -> jacobian);
    }

    Problem withSparseJacobianForEachRun(SparsityPattern pattern, Supplier<SparseJacobian> jacobian) {
        return withSparsity(pattern)
                .with(copy ->
                        copy.jacobian = new ProblemDefinition.Sparse(jacobian, pattern.layout(), pattern.slots()));
    }

    /** Supplies the Jacobian as an EJML matrix, sparse or dense, in place of any given before. */
    public Problem withEjmlJacobian(EjmlJacobian jacobian) {
        Objects.requireNonNull(jacobian, "jacobian");
        return with(copy -> copy.jacobian = new ProblemDefinition.Ejml(jacobian));
    }

    /**
     * Says where the Jacobian can be nonzero, which spares the search for that when it is found by differences. A
     * pattern that lacks entries costs time, not accuracy. A Jacobian that is supplied keeps its own positions.
     */
    public Problem withSparsity(SparsityPattern pattern) {
        Arguments.require(
                pattern.size() == size(), "the pattern has size %d, but the problem has %d", pattern.size(), size());
        return with(copy -> copy.pattern = pattern.layout());
    }

    /**
     * Supplies a preconditioner, and so makes {@link LinearSolver#AUTO} choose GMRES. Its products come from the
     * Jacobian if one is supplied, and otherwise from differences of f, with no matrix at all.
     */
    public Problem withPreconditioner(Preconditioner preconditioner) {
        Objects.requireNonNull(preconditioner, "preconditioner");
        return with(copy -> copy.preconditioner = preconditioner);
    }

    /**
     * Declares the times at which f jumps, in any order, in place of any given before. The solver lands on each and
     * starts afresh there. It evaluates f just beside a stop and never on it, so it does not matter to which side f
     * gives the stop itself. Without stops, a long step can pass over a short pulse unawares.
     */
    public Problem withStops(double... times) {
        for (double time : times) {
            Arguments.requireFinite(time, "a stop time");
        }
        // Adding zero turns −0 into 0, which sorting and searching would tell apart.
        return with(copy -> copy.stops =
                Arrays.stream(times).map(time -> time + 0.0).sorted().distinct().toArray());
    }

    /** Declares further {@link #withStops stops} by a rule. Rules given before, such as a model file's, still hold. */
    public Problem withStopRule(StopRule rule) {
        Objects.requireNonNull(rule, "rule");
        return with(copy ->
                copy.stopRule = definition.stopRule == null ? rule : Breakpoints.both(definition.stopRule, rule));
    }

    /** Adds events to those given before. */
    public Problem withEvents(Event... events) {
        List<Event> all =
                Stream.concat(this.events.stream(), List.of(events).stream()).toList();
        ProblemDefinition copy = new ProblemDefinition(definition);
        copy.events = all.stream().map(Event::definition).toList();
        return new Problem(copy, all);
    }

    /**
     * Makes the equations M y′ = f(t, y), with a constant M given by rows. It may be singular. The run then holds My at
     * its initial value, and takes the rest of the initial state as a guess for the solution of the algebraic
     * equations. It needs a method that {@link Method#supportsMassMatrix supports} this, and a direct linear solver.
     *
     * @throws IllegalArgumentException if the matrix has the wrong size or is not finite
     */
    public Problem withMassMatrix(double[][] rows) {
        return withMass(MassMatrices.ofRows(rows, size()));
    }

    /** The same for a sparse M, with a value for each position of the pattern. */
    public Problem withMassMatrix(SparsityPattern pattern, double[] values) {
        return withMass(MassMatrices.ofPattern(pattern, values, size()));
    }

    /** The same for a diagonal M. A zero makes its equation algebraic. */
    public Problem withDiagonalMassMatrix(double... diagonal) {
        return withMass(MassMatrices.ofDiagonal(diagonal, size()));
    }

    private Problem withMass(MassMatrix mass) {
        return with(copy -> copy.mass = mass);
    }

    /**
     * Marks components as having index 2, besides any marked before; the default is 1. In a mechanical system with
     * constraints on the positions, these are the velocities. Their errors count h times, for steps h below 1. The
     * initial state, and any after a reset, must then be consistent.
     */
    public Problem withIndexTwo(int... components) {
        return withIndex(2, components);
    }

    /** Like {@link #withIndexTwo}, for index 3, as the multipliers there have. Their errors count h² times. */
    public Problem withIndexThree(int... components) {
        return withIndex(3, components);
    }

    private Problem withIndex(int index, int[] components) {
        requireComponents(components);
        int[] indices = new int[size()];
        Arrays.setAll(indices, i -> definition.indices.length == 0 ? 1 : definition.indices[i]);
        Arrays.stream(components).forEach(i -> indices[i] = index);
        return components.length == 0 ? this : with(copy -> copy.indices = indices);
    }

    /** Declares that no component ever falls below zero; see {@link #withNonNegativeComponents}. */
    public Problem withNonNegative() {
        return withNonNegativeComponents(IntStream.range(0, size()).toArray());
    }

    /**
     * Declares the components whose true solution never falls below zero, in place of any given before, so that none
     * clears the declaration. They are then never negative in a result, though they may be at a trial point. Without
     * this, an error within the tolerance can make a concentration negative, and some models run away from there. If
     * the equations do drive such a component below zero, the run fails.
     */
    public Problem withNonNegativeComponents(int... components) {
        requireComponents(components);
        return with(copy ->
                copy.nonNegative = Arrays.stream(components).sorted().distinct().toArray());
    }

    /** Names the components, for messages and output. */
    public Problem withNames(List<String> names) {
        Arguments.requireLength(names.size(), size(), "the list of names");
        return with(copy -> copy.names = List.copyOf(names));
    }

    /**
     * Declares whether f and the preconditioner may be called from several threads at once, each with arrays of its
     * own. If so, a parallel {@link Backend} evaluates stages and difference Jacobians concurrently. By default they
     * may not, and every call comes from the thread that drives the run.
     */
    public Problem withThreadSafe(boolean threadSafe) {
        return with(copy -> copy.threadSafe = threadSafe);
    }

    /** The number of components. */
    public int size() {
        return definition.size();
    }

    /** A copy of the initial state. */
    public double[] initialState() {
        return definition.initialState.clone();
    }

    /** The function f. */
    public RightHandSide rightHandSide() {
        return definition.rightHandSide;
    }

    /**
     * The name of a component; by default {@code y[0]}, {@code y[1]} and so on, with a prime for each derivative in a
     * {@link HigherOrderProblem}.
     */
    public String name(int component) {
        requireComponents(component);
        return definition.name(component);
    }

    /** The events, in the order of their declaration. */
    public List<Event> events() {
        return events;
    }

    /** Whether the equations are M y′ = f. */
    public boolean hasMassMatrix() {
        return definition.hasMassMatrix();
    }

    ProblemDefinition definition() {
        return definition;
    }

    private void requireComponents(int... components) {
        for (int i : components) {
            if (i < 0 || i >= size()) {
                throw Arguments.refusal("there is no component %d in a problem of size %d", i, size());
            }
        }
    }

    private Problem with(Consumer<ProblemDefinition> change) {
        ProblemDefinition copy = new ProblemDefinition(definition);
        change.accept(copy);
        return new Problem(copy, events).validated();
    }

    private Problem validated() {
        double[] state = definition.initialState;
        int undefined = Vectors.firstNonFinite(state);
        if (undefined >= 0) {
            throw Arguments.refusal("the initial value of %s is %s", name(undefined), state[undefined]);
        }
        for (int i : definition.nonNegative) {
            if (state[i] < 0) {
                throw Arguments.refusal("%s is declared non-negative, but starts at %s", name(i), state[i]);
            }
        }
        return this;
    }
}
