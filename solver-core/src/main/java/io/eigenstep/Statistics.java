package io.eigenstep;

import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.Counters;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The work of a run up to some moment. The counts do not depend on the number of threads. Immutable. */
public final class Statistics {
    private final long steps;
    private final long helperSteps;
    private final int stiffnessIndex;
    private final long events;
    private final long rejectedSteps;
    private final long newtonIterations;
    private final long newtonFailures;
    private final long rhsEvaluations;
    private final long jacobians;
    private final long replacedJacobians;
    private final long factorizations;
    private final long factorizationRounds;
    private final long linearIterations;
    private final String linearSolver;
    private final @Nullable String advice;
    private final @Nullable Certificate certificate;

    Statistics(Counters counters, BlockSystem blocks, @Nullable Certificate certificate) {
        this.steps = counters.steps;
        this.helperSteps = counters.helperSteps;
        this.stiffnessIndex = counters.stiffnessIndex;
        this.events = counters.events;
        this.rejectedSteps = counters.rejectedSteps;
        this.newtonIterations = counters.newtonIterations;
        this.newtonFailures = counters.newtonFailures;
        this.rhsEvaluations = counters.rhsEvaluations;
        this.jacobians = counters.jacobians;
        this.replacedJacobians = counters.replacedJacobians;
        this.factorizations = counters.factorizations;
        this.factorizationRounds = counters.factorizationRounds;
        this.linearIterations = blocks.iterations();
        this.linearSolver = blocks.description();
        this.advice = blocks.advice().orElse(null);
        this.certificate = certificate;
    }

    /** Accepted steps. */
    public long steps() {
        return steps;
    }

    /**
     * Those of the {@link #steps} that the method's own formula did not take: the starting steps of a fixed step, and
     * those that {@code mrk} takes for a {@link Tableau}.
     */
    public long helperSteps() {
        return helperSteps;
    }

    /** The stiffness index that {@link Method#gbdf} has reached; 0 with every other method. */
    public int stiffnessIndex() {
        return stiffnessIndex;
    }

    /** Firings of {@link Event events}. */
    public long events() {
        return events;
    }

    /** Steps that were tried and given up, for whatever reason. */
    public long rejectedSteps() {
        return rejectedSteps;
    }

    /** Newton rounds. A round evaluates every stage and solves every block once. */
    public long newtonIterations() {
        return newtonIterations;
    }

    /** Newton iterations that were given up. Many are mended by a new Jacobian, without rejecting the step. */
    public long newtonFailures() {
        return newtonFailures;
    }

    /** Calls of f, those for differences and for the search of a pattern included. */
    public long rhsEvaluations() {
        return rhsEvaluations;
    }

    /** Jacobians, the user's or by differences. */
    public long jacobians() {
        return jacobians;
    }

    /**
     * Those of the user's Jacobians that were replaced by differences, because they were not finite or disagreed with
     * f.
     */
    public long replacedJacobians() {
        return replacedJacobians;
    }

    /** Factorizations of single blocks. */
    public long factorizations() {
        return factorizations;
    }

    /** Occasions on which blocks were factored. With a core for each block, a round takes the time of one. */
    public long factorizationRounds() {
        return factorizationRounds;
    }

    /** GMRES iterations, summed over the blocks; 0 with a direct solver. */
    public long linearIterations() {
        return linearIterations;
    }

    /**
     * The linear algebra that was chosen, in words for a person. Where the choice rests on the Jacobian's values or on
     * a search of f, it is made in the first step.
     */
    public String linearSolver() {
        return linearSolver;
    }

    /**
     * How the run could be made faster, in words for a person, if it has noticed a way. A large sparse problem on a GPU
     * is told of the CPU, from its first Jacobian on.
     */
    public Optional<String> advice() {
        return Optional.ofNullable(advice);
    }

    /** What the run has guaranteed, if it is one of {@link Method#contractive} or has a {@link Contractivity}. */
    public Optional<Certificate> certificate() {
        return Optional.ofNullable(certificate);
    }

    /** The counts of work, in words for a person. */
    @Override
    public String toString() {
        return steps + " steps (" + rejectedSteps + " rejected), " + newtonIterations + " Newton rounds ("
                + newtonFailures + " failures), " + rhsEvaluations + " evaluations of f, " + jacobians + " Jacobians"
                + (replacedJacobians > 0 ? " (" + replacedJacobians + " replaced by differences), " : ", ")
                + factorizations + " factorizations in " + factorizationRounds + " rounds"
                + (linearIterations > 0 ? ", " + linearIterations + " GMRES iterations" : "");
    }
}
