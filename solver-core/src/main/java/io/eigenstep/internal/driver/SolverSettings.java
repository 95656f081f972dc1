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
 * The options of a {@code Solver}, as validated by its builder.
 *
 * @param uncertifiedMethod supplies the method that replaces a contractive method where the circle condition fails
 * @param workers opens the worker threads of one run
 * @param devices opens the GPUs of one run; null for a run on the CPU
 * @param absoluteTolerance creates the absolute tolerances for one run of a problem
 * @param maxStep the largest step size
 * @param maxSteps the largest number of accepted steps in one run
 * @param maxOrder the highest order to use, or 0 if the user set none
 * @param fixedStep the fixed step size, or 0 for variable steps
 * @param contractivity the contractivity options; null for a run without a certificate
 * @param timeLimit the wall-clock limit of one run; null for no limit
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
