package io.eigenstep.internal.problem;

import io.eigenstep.DenseJacobian;
import io.eigenstep.EjmlJacobian;
import io.eigenstep.Preconditioner;
import io.eigenstep.RightHandSide;
import io.eigenstep.SparseJacobian;
import io.eigenstep.StopRule;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The data of a public {@code Problem}: equations, initial state, Jacobian, events and other options. The fields are
 * modified only before the definition is wrapped in a {@code Problem}, and are read-only afterwards.
 */
public final class ProblemDefinition {
    /** The order d of the differential equations. The state holds y and its first d − 1 derivatives. */
    public final int order;

    public RightHandSide rightHandSide;
    public double[] initialState;
    /**
     * The user's states after one, two, … fixed steps, which start a multistep formula; empty if they are to be
     * computed.
     */
    public List<double[]> startingValues = List.of();

    @Nullable
    public Jacobian jacobian;

    @Nullable
    public SparseLayout pattern;

    @Nullable
    public Preconditioner preconditioner;

    /** The declared breakpoints (tstops), at which f may be discontinuous, in ascending order. */
    public double[] breakpoints = {};
    /** The indices of the components that are declared non-negative. */
    public int[] nonNegative = {};
    /** The indices of the components that are expected to keep the sign of their initial value. */
    public int[] signPreserving = {};
    /** The indices of the components that can multiply themselves, and so need relative error control. */
    public int[] selfAmplifying = {};

    @Nullable
    public Denominators denominators;

    public List<String> names = List.of();
    public boolean threadSafe;
    public List<EventDefinition> events = List.of();

    @Nullable
    public StopRule stopRule;

    @Nullable
    public SwitchingDefinition switching;

    @Nullable
    public MassMatrix mass;

    /** The differentiation index of each component, or an empty array if all components have index 1. */
    public int[] indices = {};

    public ProblemDefinition(int order, RightHandSide rightHandSide, double[] initialState) {
        this.order = order;
        this.rightHandSide = rightHandSide;
        this.initialState = initialState;
    }

    /** Creates a shallow copy, which shares the arrays and lists of {@code other}. */
    public ProblemDefinition(ProblemDefinition other) {
        this(other.order, other.rightHandSide, other.initialState);
        startingValues = other.startingValues;
        jacobian = other.jacobian;
        pattern = other.pattern;
        preconditioner = other.preconditioner;
        breakpoints = other.breakpoints;
        nonNegative = other.nonNegative;
        signPreserving = other.signPreserving;
        selfAmplifying = other.selfAmplifying;
        denominators = other.denominators;
        names = other.names;
        threadSafe = other.threadSafe;
        events = other.events;
        stopRule = other.stopRule;
        switching = other.switching;
        mass = other.mass;
        indices = other.indices;
    }

    public int size() {
        return initialState.length;
    }

    /** Returns the user's name for a component, or a default name such as {@code y'[0]}. */
    public String name(int component) {
        int length = size() / order;
        return names.isEmpty()
                ? "y" + "'".repeat(component / length) + "[" + component % length + "]"
                : names.get(component);
    }

    /** Throws an {@link IllegalArgumentException} if one of the indices is not that of a component. */
    public void requireComponents(int... components) {
        for (int i : components) {
            if (i < 0 || i >= size()) {
                throw Arguments.illegalArgument("there is no component %d in a problem of size %d", i, size());
            }
        }
    }

    /** Returns the given component indices in ascending order and without repetitions, after checking their range. */
    public int[] componentSet(int... components) {
        requireComponents(components);
        return Arrays.stream(components).sorted().distinct().toArray();
    }

    /** Throws an {@link IllegalArgumentException} if the initial state is not finite, or violates a declared sign. */
    public void requireValidInitialState() {
        int undefined = Vectors.firstNonFinite(initialState);
        if (undefined >= 0) {
            throw Arguments.illegalArgument("the initial value of %s is %s", name(undefined), initialState[undefined]);
        }
        for (int i : nonNegative) {
            if (initialState[i] < 0) {
                throw Arguments.illegalArgument(
                        "%s is declared non-negative, but starts at %s", name(i), initialState[i]);
            }
        }
    }

    /** Returns a copy of {@link #indices}, of full length, in which the given components have the given index. */
    public int[] indicesWith(int index, int[] components) {
        requireComponents(components);
        int[] changed = new int[size()];
        Arrays.setAll(changed, i -> indices.length == 0 ? 1 : indices[i]);
        Arrays.stream(components).forEach(i -> changed[i] = index);
        return changed;
    }

    public boolean hasMassMatrix() {
        return mass != null;
    }

    /**
     * Returns the indices of the components that algebraic equations may determine; empty if there is no mass matrix.
     */
    public int[] algebraicComponents() {
        return mass == null ? new int[0] : mass.possiblyAlgebraic();
    }

    public boolean hasJacobian() {
        return jacobian != null;
    }

    public boolean hasDenseJacobian() {
        return jacobian instanceof Dense;
    }

    /**
     * Creates the context of one run, with a new system of equations, zero counters and no warnings. The system
     * measures time from the last restart, and uses the given time frame to convert it to the user's t.
     */
    public RunContext openRun(TimeFrame timeFrame, ErrorNorm norm, Workers workers) {
        OdeSystem system = new OdeSystem(rightHandSide, size(), order, nonNegative, mass, threadSafe, timeFrame);
        return new RunContext(system, norm, new RunWarnings(this::name, timeFrame), workers);
    }

    /**
     * Creates the wrapper of the user's Jacobian function for one run, or returns null if the user gave no Jacobian.
     */
    @Nullable
    public UserJacobian openJacobian(TimeFrame timeFrame) {
        return jacobian == null ? null : jacobian.open(this, timeFrame);
    }

    /** The user's Jacobian function, in one of the forms that the API accepts: dense, sparse or EJML. */
    interface Jacobian {
        /** Creates the wrapper of the function, with its own matrix storage, for one run. */
        UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame);
    }

    /** A function that computes {@code count} values by which f divides. */
    public record Denominators(int count, RightHandSide function) {}

    /** A user's Jacobian function that fills a dense matrix. */
    public record Dense(Supplier<DenseJacobian> function) implements Jacobian {
        @Override
        public UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame) {
            return new UserJacobian(function.get(), problem.size(), timeFrame);
        }
    }

    /**
     * A user's Jacobian function that fills the nonzero positions of a fixed sparsity pattern.
     *
     * @param slots for each value that the function writes, its position in the value array of {@code layout}
     */
    // The array component is harmless, because instances are never compared.
    @SuppressWarnings("ArrayRecordComponent")
    public record Sparse(Supplier<SparseJacobian> function, SparseLayout layout, int[] slots) implements Jacobian {
        @Override
        public UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame) {
            return new UserJacobian(function.get(), layout, slots, timeFrame);
        }
    }

    /** A user's Jacobian function that returns an EJML matrix, whose sparsity pattern may change between calls. */
    public record Ejml(EjmlJacobian function) implements Jacobian {
        @Override
        public UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame) {
            SparseLayout hint = problem.pattern;
            return new UserJacobian(function, hint == null ? SparseLayout.diagonal(problem.size()) : hint, timeFrame);
        }
    }
}
