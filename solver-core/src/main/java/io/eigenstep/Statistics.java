package io.eigenstep;

import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.Counters;
import io.eigenstep.internal.problem.RunContext;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of the {@link #warnings} and the work counters of a run: steps, Newton iterations, function
 * evaluations, factorizations and so on. The counts do not depend on the number of threads.
 */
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
    private final List<String> warnings;
    private final @Nullable String advice;
    private final @Nullable Certificate certificate;

    Statistics(RunContext run, BlockSystem blocks, @Nullable Certificate certificate) {
        Counters counters = run.counters();
        this.warnings = run.warnings().sentences();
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

    /**
     * Returns the reasons to doubt the result, although the run did not fail. The list is unmodifiable, and empty for a
     * sound run. Each entry names a component and a time, and says what to set. Only the first warning of each kind is
     * listed. The wording may change between releases.
     */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the number of accepted steps. */
    public long steps() {
        return steps;
    }

    /**
     * Returns the number of accepted {@link #steps} that were not taken with the method's own formula, such as starting
     * steps.
     *
     * <p>With a fixed step size, these are the steps to the starting values, whether supplied or computed. Any other
     * step that the formula cannot take, such as a shortened last one, is counted too. With variable step sizes, they
     * are the steps that {@link Method#mrk} takes in place of one of {@link Method#li Li's methods} or a user's
     * {@link Tableau}.
     */
    public long helperSteps() {
        return helperSteps;
    }

    /**
     * Returns how far {@link Method#gbdf} has switched from non-stiff to stiff formulas, or 0 for any other method.
     * This number j is unrelated to the index of a DAE. For equations of order d, the formula interpolates the
     * derivative y⁽ᵈ⁻ʲ⁾. Thus j = 0 gives the non-stiff Adams formulas, and j rises up to d as stiffness is detected.
     */
    public int stiffnessIndex() {
        return stiffnessIndex;
    }

    /** Returns the number of times that {@link Event events} fired. */
    public long events() {
        return events;
    }

    /** Returns the number of rejected step attempts, for any reason, including error test and convergence failures. */
    public long rejectedSteps() {
        return rejectedSteps;
    }

    /**
     * Returns the number of Newton iterations. One iteration evaluates f at every stage, and solves each of the
     * method's decoupled linear systems once.
     */
    public long newtonIterations() {
        return newtonIterations;
    }

    /**
     * Returns the number of Newton convergence failures. Many are resolved by updating the Jacobian, without a step
     * rejection.
     */
    public long newtonFailures() {
        return newtonFailures;
    }

    /**
     * Returns the number of right-hand side evaluations, including those for finite differences and for sparsity
     * detection.
     */
    public long rhsEvaluations() {
        return rhsEvaluations;
    }

    /** Returns the number of Jacobian evaluations, whether by the user's function or by finite differences. */
    public long jacobians() {
        return jacobians;
    }

    /**
     * Returns the number of user-supplied Jacobians that were replaced by finite differences, because they were not
     * finite or were inconsistent with f.
     */
    public long replacedJacobians() {
        return replacedJacobians;
    }

    /**
     * Returns the number of matrix factorizations. Each of a multistage method's decoupled linear systems (blocks) is
     * counted separately; compare {@link #factorizationRounds}.
     */
    public long factorizations() {
        return factorizations;
    }

    /**
     * Returns the number of linear solver setups, as CVODE calls them. One setup factorizes the matrices of the
     * method's decoupled linear systems (blocks); with one core per block, it takes the time of a single factorization.
     */
    public long factorizationRounds() {
        return factorizationRounds;
    }

    /**
     * Returns the number of GMRES and multigrid iterations, summed over all linear systems, or 0 if only direct solvers
     * were used.
     */
    public long linearIterations() {
        return linearIterations;
    }

    /**
     * Returns a human-readable description of the linear solver that was selected. If the selection depends on the
     * values of the Jacobian or on sparsity detection, it is made during the first step.
     */
    public String linearSolver() {
        return linearSolver;
    }

    /**
     * Returns human-readable advice on making the run faster, or empty if there is none. For example, a large sparse
     * problem on a GPU gets the advice to use the CPU, once its first Jacobian has been evaluated.
     */
    public Optional<String> advice() {
        return Optional.ofNullable(advice);
    }

    /**
     * Returns the contractivity report of the run, or empty if the solver neither uses {@link Method#contractive} nor
     * has a {@link Contractivity} setting.
     */
    public Optional<Certificate> certificate() {
        return Optional.ofNullable(certificate);
    }

    /** Returns a human-readable, one-line summary of the work counters. */
    @Override
    public String toString() {
        return steps + " steps (" + rejectedSteps + " rejected), " + newtonIterations + " Newton rounds ("
                + newtonFailures + " failures), " + rhsEvaluations + " evaluations of f, " + jacobians + " Jacobians"
                + (replacedJacobians > 0 ? " (" + replacedJacobians + " replaced by differences), " : ", ")
                + factorizations + " factorizations in " + factorizationRounds + " rounds"
                + (linearIterations > 0 ? ", " + linearIterations + iterationsName() : "");
    }

    private String iterationsName() {
        return linearSolver.contains("multigrid") ? " linear iterations" : " GMRES iterations";
    }
}
