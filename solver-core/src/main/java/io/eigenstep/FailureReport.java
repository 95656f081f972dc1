package io.eigenstep;

import io.eigenstep.internal.driver.ContractivitySettings;
import io.eigenstep.internal.driver.SolverSettings;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Objects;

/**
 * The contents of an {@link IntegrationException}. The factory methods turn an internal failure into messages for the
 * user.
 *
 * @param time the last time that the run reached
 * @param component the index of the component that caused the failure, or negative if there is none
 * @param event the index of the event that caused the failure, or −1 if there is none
 * @param finding a sentence, without its full stop, that says what went wrong and where
 * @param advice one or more sentences that say what to try next
 */
record FailureReport(FailureReason reason, double time, int component, int event, String finding, String advice) {
    private static final String PILE_UP_ADVICE =
            "If the motion comes to rest or slides here, end the run before, or let"
                    + " the event switch to equations for that; if not, tighten the tolerances.";

    private static final String FLOATING_ADVICE =
            "Add an equation that fixes this unknown, such as a reference pressure or a small conductance to ground,"
                    + " in place of any redundant one. If the equations do determine it, give a better guess for it"
                    + " or raise its absolute tolerance.";

    /** Creates the report for a failure that occurred at the run's current time and state. */
    static FailureReport of(StepFailureException failure, Problem problem, SolverSettings settings, Integrator run) {
        double time = run.time();
        double[] state = run.state();
        int component = failure.component();
        String name = component < 0 ? "the state" : problem.name(component);
        String where = " at t = " + time;
        String componentClause = component < 0 ? "" : ", where " + name + " = " + state[component];
        if (failure.event() >= 0) {
            return ofEvent(failure, problem, time);
        }
        if (failure.hasFloatingUnknown()) {
            String floats = "The algebraic equations are singular" + where + ": they do not determine " + name;
            return new FailureReport(failure.reason(), time, component, -1, floats, FLOATING_ADVICE);
        }
        String finding = switch (failure.reason()) {
            case NON_FINITE ->
                "The derivative of " + name + " is not finite" + where + " or just beyond" + componentClause;
            case STEP_TOO_SMALL -> "No step is short enough to meet the tolerance" + where + componentClause;
            case NEWTON_FAILED -> "Newton's iteration does not converge" + where + componentClause;
            case SINGULAR_MATRIX -> "The Newton matrix is singular" + where;
            case NEGATIVE_COMPONENT -> "The equations drive " + name + " below zero" + where;
            case TOO_MANY_STEPS -> "The limit of " + settings.maxSteps() + " steps was reached" + where;
            case SOLUTION_TOO_LARGE -> "The kept steps and events have filled the Java heap" + where;
            case MATRIX_TOO_LARGE -> "The matrices do not fit in the Java heap" + where;
            case NOT_CONTRACTIVE -> circleFinding(Objects.requireNonNull(settings.contractivity()), name, where);
            case USER_EXCEPTION -> "A function of the problem failed with " + failure.getCause() + where;
            case EVENTS_PILE_UP -> "Events pile up" + where;
            case CHATTERING ->
                failure.switchIndex() < 0
                        ? "The derivative of " + name + " switches back and forth every few steps" + where
                                + componentClause
                        : "The solution chatters" + where + ", at "
                                + Objects.requireNonNull(problem.definition().switching)
                                        .switches
                                        .name(failure.switchIndex());
            case INCONSISTENT_STATE -> "The algebraic equations cannot be solved" + where;
            case INTERRUPTED -> "The run was interrupted" + where;
            case TIME_LIMIT -> "The time limit was reached" + where;
            case DEVICE_FAILED ->
                "The GPU failed" + where + ": "
                        + Objects.requireNonNull(failure.getCause()).getMessage();
        };
        return new FailureReport(
                failure.reason(),
                time,
                component,
                failure.event(),
                finding,
                advice(failure.reason(), problem, settings, run.statistics()));
    }

    private static FailureReport ofEvent(StepFailureException failure, Problem problem, double time) {
        int component = failure.component();
        String name = component < 0 ? "" : problem.name(component);
        String fault = switch (failure.reason()) {
            case EVENTS_PILE_UP -> "fires ever more quickly";
            case USER_EXCEPTION -> "failed with " + failure.getCause();
            case NEGATIVE_COMPONENT -> "sets " + name + " below zero";
            case NON_FINITE ->
                component < 0 ? "has a condition that is NaN" : "makes " + name + " or its derivative NaN or infinite";
            case SINGULAR_MATRIX -> "leaves a state in which the singular equations do not determine " + name;
            default -> "leaves a state for which the algebraic equations cannot be solved";
        };
        String finding = "The event '" + problem.events().get(failure.event()).name() + "' " + fault + " at t = " + time
                + " or just beyond";
        String advice = failure.reason() == FailureReason.EVENTS_PILE_UP ? PILE_UP_ADVICE : "Correct that event.";
        return new FailureReport(failure.reason(), time, component, failure.event(), finding, advice);
    }

    private static String circleFinding(ContractivitySettings contractivity, String name, String where) {
        String line = (contractivity.norm() == Norm.ONE ? "the column of " : "the row of ") + name;
        String norm = Contractivity.describe(contractivity.norm());
        return contractivity.radius().isPresent()
                ? "The Jacobian contradicts the declared rho = "
                        + contractivity.radius().getAsDouble() + " " + norm + where + ", in " + line
                : "The circle condition " + norm + " fails in " + line + where + " or within the next step";
    }

    private static String circleAdvice(ContractivitySettings contractivity, Problem problem) {
        if (contractivity.radius().isPresent()) {
            return "Declare a larger rho, or let it be sampled, which also shows whether there is one.";
        }
        if (contractivity.norm() == Norm.POSITIVITY) {
            return "The equations drive it below zero. Correct the model, or ask for a norm.";
        }
        String differences = problem.definition().hasJacobian()
                ? ""
                : "If f meets it only just, differences may be unable to tell: supply the Jacobian, or declare rho. ";
        return differences
                + "Try another norm, or positivity; if none holds, allow uncertified steps or choose another method.";
    }

    /** Creates the report for matrices that were found, during the run, not to fit in the heap. */
    static FailureReport of(MemoryLimitException memoryLimit, double time) {
        String finding = "At t = " + time + ", " + memoryLimit.finding();
        return new FailureReport(
                FailureReason.MATRIX_TOO_LARGE,
                time,
                StepFailureException.NO_COMPONENT,
                -1,
                finding,
                memoryLimit.advice() + ".");
    }

    private static String advice(FailureReason reason, Problem problem, SolverSettings settings, Statistics work) {
        String jacobian = problem.definition().hasJacobian()
                ? " A wrong Jacobian has this effect too; JacobianCheck finds it."
                : "";
        String gmres = work.linearIterations() > 0 && work.linearSolver().contains("GMRES")
                ? " GMRES may be the cause too: try the linear solver sparse, or a better preconditioner."
                : "";
        String shorter = settings.fixedStep() > 0 ? "Try a shorter fixed step, or none. " : "";
        String algebraic = problem.hasMassMatrix()
                ? " Algebraic equations may lose their solution, have a higher index than is marked, start from"
                        + " inconsistent values, or need a larger absolute tolerance."
                : "";
        return switch (reason) {
            case NON_FINITE ->
                shorter + "Look for a division by zero, an overflow, or a root or logarithm of a negative number;"
                        + " declare the components that cannot be negative.";
            case STEP_TOO_SMALL ->
                shorter + "The solution may blow up here. If it does not, declare the times at which f jumps as stops,"
                        + " or raise the absolute tolerance." + algebraic;
            case NEWTON_FAILED, SINGULAR_MATRIX ->
                shorter + "The solution may blow up here, or f may not be continuous in y." + jacobian + gmres
                        + algebraic;
            case NEGATIVE_COMPONENT -> shorter + "Correct the model, or do not declare this component non-negative.";
            case TOO_MANY_STEPS ->
                "Raise the limit or loosen the tolerances. If time hardly advances, f may be switching back and forth,"
                        + " or t may be too large for f to resolve."
                        + jacobian + gmres;
            case SOLUTION_TOO_LARGE ->
                "Unless the steps are needlessly short, ask for chosen times only, or use an Integrator.";
            case MATRIX_TOO_LARGE -> "Raise the limit (-Xmx), or choose the linear solver matrix-free.";
            case NOT_CONTRACTIVE -> circleAdvice(Objects.requireNonNull(settings.contractivity()), problem);
            case USER_EXCEPTION ->
                "Correct that function. Where f is merely undefined at a trial point,"
                        + " let it return NaN, and the step is retried.";
            case EVENTS_PILE_UP -> PILE_UP_ADVICE;
            case CHATTERING ->
                "Replace the jump by a steep ramp, such as tanh, give it hysteresis with two events, or let an event"
                        + " change to the equations of the sliding motion.";
            case INCONSISTENT_STATE ->
                "Give a better guess for their unknowns. If the equations do not determine those, their index is above"
                        + " 1: mark the components that have it, or differentiate the equations.";
            case INTERRUPTED -> "The solution up to there is sound.";
            case TIME_LIMIT -> "Raise the limit, or loosen the tolerances.";
            case DEVICE_FAILED -> "The solution up to there is sound. Check the device, or go on with the CPU.";
        };
    }
}
