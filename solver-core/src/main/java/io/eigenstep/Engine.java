package io.eigenstep;

import io.eigenstep.internal.backend.BlockSystem;
import io.eigenstep.internal.backend.DenseBlocks;
import io.eigenstep.internal.backend.Workers;
import io.eigenstep.internal.method.AdaptiveStepper;
import io.eigenstep.internal.method.Family;
import io.eigenstep.internal.method.FixedStepper;
import io.eigenstep.internal.method.Stepper;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.system.AbsoluteTolerance;
import io.eigenstep.internal.system.Clock;
import io.eigenstep.internal.system.Counters;
import io.eigenstep.internal.system.ErrorNorm;
import io.eigenstep.internal.system.OdeSystem;
import io.eigenstep.internal.system.RunContext;

/** The layers below the {@link Integrator}, put together for one run. */
record Engine(RunContext run, Stepper stepper, BlockSystem blocks, Workers workers) {
    /** The order at a fixed step where the user names none: the highest that every method has. */
    private static final int FIXED_STEP_ORDER = 5;

    static Engine assemble(Problem problem, Settings settings, Clock clock) {
        Family family = settings.method().family();
        int size = problem.size();
        int stageCount = family.stageCount();
        OdeSystem system = problem.system(clock);
        AbsoluteTolerance absolute = settings.absoluteTolerance().apply(problem);
        RunContext run =
                new RunContext(system, new ErrorNorm(settings.relativeTolerance(), absolute, size), new Counters());
        DenseBlocks.requireMemory(size, stageCount + (problem.hasSparseJacobian() ? 0 : 1));

        Workers workers = settings.backend().open();
        BlockSystem blocks = new DenseBlocks(size, stageCount, workers);
        NewtonSolver newton = new NewtonSolver(run, stageCount, problem.jacobian(clock), blocks, workers);
        boolean fixed = settings.fixedStep() > 0;
        int defaultOrder = fixed ? FIXED_STEP_ORDER : family.highestOrder();
        int order = Math.min(settings.maxOrder() > 0 ? settings.maxOrder() : defaultOrder, family.highestOrder());
        Stepper stepper = fixed
                ? new FixedStepper(family, order, settings.fixedStep(), run, newton)
                : new AdaptiveStepper(family, order, settings.maxStep(), run, newton);
        return new Engine(run, stepper, blocks, workers);
    }

    Statistics statistics() {
        return new Statistics(run.counters(), blocks.description());
    }
}
