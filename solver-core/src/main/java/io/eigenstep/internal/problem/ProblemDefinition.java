package io.eigenstep.internal.problem;

import io.eigenstep.DenseJacobian;
import io.eigenstep.EjmlJacobian;
import io.eigenstep.Preconditioner;
import io.eigenstep.RightHandSide;
import io.eigenstep.SparseJacobian;
import io.eigenstep.StopRule;
import io.eigenstep.internal.linalg.SparseLayout;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a {@code Problem} consists of. It is changed only before a problem is made of it. */
public final class ProblemDefinition {
    public final int order;
    public final RightHandSide rightHandSide;
    public double[] initialState;
    public List<double[]> startingValues = List.of();

    @Nullable
    public Jacobian jacobian;

    @Nullable
    public SparseLayout pattern;

    @Nullable
    public Preconditioner preconditioner;

    public double[] stops = {};
    public int[] nonNegative = {};
    public List<String> names = List.of();
    public boolean threadSafe;
    public List<EventDefinition> events = List.of();

    @Nullable
    public StopRule stopRule;

    @Nullable
    public MassMatrix mass;

    /** The index of each component, or none if all are 1. */
    public int[] indices = {};

    public ProblemDefinition(int order, RightHandSide rightHandSide, double[] initialState) {
        this.order = order;
        this.rightHandSide = rightHandSide;
        this.initialState = initialState;
    }

    public ProblemDefinition(ProblemDefinition other) {
        this(other.order, other.rightHandSide, other.initialState);
        startingValues = other.startingValues;
        jacobian = other.jacobian;
        pattern = other.pattern;
        preconditioner = other.preconditioner;
        stops = other.stops;
        nonNegative = other.nonNegative;
        names = other.names;
        threadSafe = other.threadSafe;
        events = other.events;
        stopRule = other.stopRule;
        mass = other.mass;
        indices = other.indices;
    }

    public int size() {
        return initialState.length;
    }

    /** The user's name for a component, or a default such as {@code y'[0]}. */
    public String name(int component) {
        int length = size() / order;
        return names.isEmpty()
                ? "y" + "'".repeat(component / length) + "[" + component % length + "]"
                : names.get(component);
    }

    public boolean hasMassMatrix() {
        return mass != null;
    }

    /** The components that algebraic equations may determine. */
    public int[] algebraicComponents() {
        return mass == null ? new int[0] : mass.possiblyAlgebraic();
    }

    public boolean hasJacobian() {
        return jacobian != null;
    }

    public boolean hasDenseJacobian() {
        return jacobian instanceof Dense;
    }

    /** Creates the equations of one run, in that run's elapsed time. */
    public OdeSystem openSystem(TimeFrame timeFrame) {
        return new OdeSystem(rightHandSide, size(), order, nonNegative, mass, threadSafe, timeFrame);
    }

    /** Creates the user's Jacobian for one run, or returns null if the user gave none. */
    @Nullable
    public UserJacobian openJacobian(TimeFrame timeFrame) {
        return jacobian == null ? null : jacobian.open(this, timeFrame);
    }

    /** A Jacobian function in one of the forms that the API accepts. */
    interface Jacobian {
        UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame);
    }

    /** A Jacobian that fills a full matrix. */
    public record Dense(Supplier<DenseJacobian> function) implements Jacobian {
        @Override
        public UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame) {
            return new UserJacobian(function.get(), problem.size(), timeFrame);
        }
    }

    /** A Jacobian that fills the positions of a sparsity pattern. */
    @SuppressWarnings("ArrayRecordComponent")
    public // Never compared.
    record Sparse(Supplier<SparseJacobian> function, SparseLayout layout, int[] slots) implements Jacobian {
        @Override
        public UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame) {
            return new UserJacobian(function.get(), layout, slots, timeFrame);
        }
    }

    /** A Jacobian that returns an EJML matrix. */
    public record Ejml(EjmlJacobian function) implements Jacobian {
        @Override
        public UserJacobian open(ProblemDefinition problem, TimeFrame timeFrame) {
            SparseLayout hint = problem.pattern;
            return new UserJacobian(function, hint == null ? SparseLayout.diagonal(problem.size()) : hint, timeFrame);
        }
    }
}
