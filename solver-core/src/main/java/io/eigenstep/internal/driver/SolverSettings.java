package io.eigenstep.internal.driver;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A solver's choices, as its builder has checked them.
 *
 * @param uncertifiedMethod the method that takes over from a contractive one where the circle condition fails
 * @param workers opens the threads of one run
 * @param devices opens the GPUs of one run, or is null for a run on the CPU
 * @param absoluteTolerance makes the tolerance for one run of a problem
 * @param maxOrder 0 where the user set none
 * @param fixedStep 0 for variable steps
 * @param contractivity null for a run without a certificate
 */
public record SolverSettings(
        String methodName,
        MethodDefinition method,
        Supplier<MethodDefinition> uncertifiedMethod,
        Supplier<Workers> workers,
        @Nullable Function<Accelerator.Shape, Accelerator> devices,
        LinearSolver linearSolver,
        double relativeTolerance,
        Function<ProblemDefinition, AbsoluteTolerance> absoluteTolerance,
        double maxStep,
        long maxSteps,
        int maxOrder,
        double fixedStep,
        @Nullable ContractivitySettings contractivity,
        @Nullable Duration timeLimit) {}
