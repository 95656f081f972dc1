package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.LinearSolver;
import io.eigenstep.Preconditioner;
import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.event.RootFinder;
import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.jacobian.JacobianSources;
import io.eigenstep.internal.jacobian.JacobianStorage;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.linsolve.DeviceBlocks;
import io.eigenstep.internal.linsolve.MemoryBudget;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.linsolve.SymbolicCache;
import io.eigenstep.internal.linsolve.SystemShape;
import io.eigenstep.internal.method.contractive.CappedStepper;
import io.eigenstep.internal.method.contractive.CertifiedStepper;
import io.eigenstep.internal.newton.ConsistentInitializer;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.problem.UserPreconditioner;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.HighIndexStepper;
import io.eigenstep.internal.step.InitialStep;
import io.eigenstep.internal.step.MethodDefinition;
import io.eigenstep.internal.step.StallDetector;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.Stepper;
import io.eigenstep.internal.tolerance.AbsoluteTolerance;
import io.eigenstep.internal.tolerance.ErrorNorm;
import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds and holds the numerical components that the {@code Integrator} uses for one run. {@link #assemble} connects
 * the error norm, the Jacobian, the linear solver, the Newton solver and the stepper.
 *
 * @param blocks the linear solver for the decoupled systems of the Newton iteration, whose matrices are M − γJ with a
 *     scaled step size γ
 * @param initializer computes consistent initial values; null if the problem has no mass matrix
 * @param circle checks the condition on the Jacobian that contractivity requires; null if contractivity was not
 *     requested
 * @param setupCancellation the interrupt or time limit that ended the setup of the linear solver, with which the run
 *     must fail; null if there was none
 */
public record SolverComponents(
        RunContext run,
        Stepper stepper,
        BlockSystem blocks,
        RunResources resources,
        TimeFrame timeFrame,
        InitialStep initialStep,
        StallDetector stallDetector,
        @Nullable ConsistentInitializer initializer,
        @Nullable CircleConditionMonitor circle,
        @Nullable StepFailureException setupCancellation)
        implements RootFinder.Path {
    /**
     * The number of extra state vectors in the memory budget of a problem with a mass matrix, for the
     * {@link ConsistentInitializer} and for products with M.
     */
    private static final int VECTORS_FOR_MASS = 30;

    /** The number of extra state vectors in the memory budget of a problem with events. */
    private static final int VECTORS_FOR_EVENTS = 5;

    /**
     * Builds the components for one run, and acquires its threads and devices. These are released again if the setup
     * fails.
     *
     * @throws IllegalArgumentException if the settings do not support the problem, the run does not fit in memory, or
     *     the GPU cannot be set up
     */
    public static SolverComponents assemble(
            ProblemDefinition problem,
            SolverSettings settings,
            SymbolicCache symbolicCache,
            Cancellation cancellation) {
        requireSupport(problem, settings);
        RunResources resources = new RunResources(settings, cancellation);
        try {
            return assemble(problem, settings, symbolicCache, resources);
        } catch (RuntimeException | Error e) {
            resources.endAfter(e);
            if (e instanceof MemoryLimitException) {
                throw new IllegalArgumentException(e.getMessage());
            }
            if (e instanceof Accelerator.DeviceException) {
                throw new IllegalArgumentException(
                        "the run cannot be set up on the GPU: " + e.getMessage()
                                + "; check its driver and its free memory",
                        e);
            }
            throw e;
        }
    }

    private static void requireSupport(ProblemDefinition problem, SolverSettings settings) {
        if (!problem.hasMassMatrix()) {
            Arguments.require(problem.indices.length == 0, "an index above 1 needs a singular mass matrix");
            return;
        }
        Arguments.require(
                settings.method().takesMassMatrix(),
                "%s takes no mass matrix and no algebraic equations;"
                        + " use mrk, mrk3, li3 to li7, radau5, or bdf without ratio limits",
                settings.methodName());
        Arguments.require(settings.contractivity() == null, "contractivity is not defined with a mass matrix");
        Arguments.require(
                settings.linearSolver() != LinearSolver.KRYLOV && settings.linearSolver() != LinearSolver.MATRIX_FREE,
                "GMRES cannot judge a residual with a mass matrix;"
                        + " choose the linear solver auto, dense, band, sparse or multigrid");
    }

    private static SolverComponents assemble(
            ProblemDefinition problem, SolverSettings settings, SymbolicCache symbolicCache, RunResources resources) {
        TimeFrame timeFrame = new TimeFrame();
        Workers workers = resources.workers;
        boolean onDevices = settings.devices() != null;
        int size = problem.size();
        MethodDefinition definition = settings.method();
        int stageCount = definition.stageCount();
        int vectors = definition.extraVectors()
                + (problem.hasMassMatrix() ? VECTORS_FOR_MASS : 0)
                + (problem.events.isEmpty() ? 0 : VECTORS_FOR_EVENTS);
        SystemShape shape = new SystemShape(
                size,
                stageCount,
                definition.pairAngle(),
                definition.solvesHigherOrderDirectly() ? problem.order : 1,
                vectors);
        LinearSolver kind = onDevices ? LinearSolver.DENSE : settings.linearSolver();
        MemoryBudget heap =
                new MemoryBudget(shape, (double) Runtime.getRuntime().maxMemory());
        MemoryBudget budget = onDevices ? heap.withoutFactors() : heap;
        budget.requireVectors();
        JacobianSources sources = sources(problem, kind, budget, timeFrame);
        AbsoluteTolerance absolute = settings.absoluteTolerance().apply(problem);
        ErrorNorm norm = new ErrorNorm(settings.relativeTolerance(), absolute, size, workers);
        norm.setIndices(problem.indices);
        RunContext run = problem.openRun(timeFrame, norm, workers);

        MassMatrix mass = run.system().mass();
        Accelerator devices = onDevices
                ? resources.openDevices(DeviceBlocks.shape(shape, mass == null ? null : mass.matrix()))
                : null;

        Workers evaluators = run.system().isThreadSafe() ? workers : workers.serial();
        Stages stages = new Stages(run, stageCount);
        JacobianStorage storage = new JacobianStorage(run, kind, budget);
        JacobianProvider jacobian = new JacobianProvider(run, stages.base(), sources, storage, stageCount, evaluators);
        BlockSystem blocks = new BlockSystem(kind, jacobian, budget, symbolicCache, workers, devices);
        StepFailureException cancelled = jacobian.isStructureKnown() ? plan(blocks) : null;
        ContractivitySettings contractivity = settings.contractivity();
        CircleConditionMonitor circle = contractivity == null
                ? null
                : JacobianSamplers.circleMonitor(problem, contractivity, kind, shape, run, timeFrame);
        NewtonSolver newton = new NewtonSolver(run, stages, jacobian, blocks);
        ConsistentInitializer initializer = problem.hasMassMatrix()
                ? new ConsistentInitializer(run, newton, jacobian, blocks, shape.hasPair() ? 2 : 1)
                : null;
        InitialStep initialStep = InitialStep.of(run, initializer);
        StallDetector stalls = new StallDetector(run, timeFrame);
        StepAttempt attempt =
                new StepAttempt(run, problem, settings.fixedStep() == 0, newton, initialStep, stalls, circle);
        Stepper stepper = stepper(problem, settings, attempt);
        if (norm.hasHigherIndex()) {
            stepper = new HighIndexStepper(stepper, initialStep, run);
        }
        return new SolverComponents(
                run, stepper, blocks, resources, timeFrame, initialStep, stalls, initializer, circle, cancelled);
    }

    /**
     * Selects and sets up the linear solver. A cancellation is returned instead of thrown, because its report to the
     * user needs all components of the run.
     *
     * @return the cancellation that ended the setup, or null if the setup is complete
     */
    private static @Nullable StepFailureException plan(BlockSystem blocks) {
        try {
            blocks.plan();
            return null;
        } catch (StepFailureException failure) {
            if (!failure.isCancellation()) {
                throw failure;
            }
            return failure;
        }
    }

    /**
     * Selects which of the problem's Jacobian function, sparsity pattern and preconditioner the given linear solver
     * will use. Checks first that any dense matrices fit in the memory budget.
     */
    private static JacobianSources sources(
            ProblemDefinition problem, LinearSolver kind, MemoryBudget budget, TimeFrame timeFrame) {
        boolean iterative =
                kind == LinearSolver.AUTO || kind == LinearSolver.KRYLOV || kind == LinearSolver.MATRIX_FREE;
        Preconditioner given = iterative && !problem.hasMassMatrix() ? problem.preconditioner : null;
        UserPreconditioner preconditioner = given == null ? null : new UserPreconditioner(given, timeFrame);
        if (kind == LinearSolver.MATRIX_FREE) {
            return new JacobianSources(null, null, preconditioner, false);
        }
        if (problem.hasDenseJacobian()) {
            boolean denseFactors = given == null && (kind == LinearSolver.AUTO || kind == LinearSolver.DENSE);
            budget.requireDense(denseFactors);
        } else if (kind == LinearSolver.DENSE && problem.pattern == null && !problem.hasJacobian()) {
            budget.requireDense(true);
        }
        return new JacobianSources(problem.openJacobian(timeFrame), problem.pattern, preconditioner, given == null);
    }

    /**
     * Creates the fixed-step or adaptive stepper of the chosen method. If the settings request contractivity, the
     * result is wrapped in a stepper that monitors it.
     */
    private static Stepper stepper(ProblemDefinition problem, SolverSettings settings, StepAttempt attempt) {
        MethodDefinition definition = settings.method();
        boolean fixed = settings.fixedStep() > 0;
        boolean given = !problem.startingValues.isEmpty();
        Arguments.require(fixed || !given, "starting values need a fixed step");
        int defaultOrder = fixed ? definition.defaultFixedOrder(problem.order) : definition.highestOrder();
        int order = Math.min(settings.maxOrder() > 0 ? settings.maxOrder() : defaultOrder, definition.highestOrder());
        Function<MethodDefinition, Stepper> plain = method -> fixed
                ? new FixedStepper(method, order, settings.fixedStep(), problem.startingValues, attempt)
                : method.adaptive(order, settings.maxStep(), attempt);
        ContractivitySettings contractivity = settings.contractivity();
        if (contractivity == null) {
            return plain.apply(definition);
        }
        if (!definition.isContractive()) {
            return new CappedStepper(definition.adaptive(order, settings.maxStep(), attempt), attempt);
        }
        boolean allowsUncertified = contractivity.allowsUncertifiedSteps();
        Arguments.require(!allowsUncertified || !given, "starting values cannot be combined with uncertified steps");
        Stepper contractive = plain.apply(definition);
        return new CertifiedStepper(
                contractive,
                allowsUncertified ? plain.apply(settings.uncertifiedMethod().get()) : contractive,
                attempt);
    }

    /**
     * Validates a state that was not produced by a step, such as an initial state or the result of an event reset, and
     * makes it consistent in place. Solves the algebraic equations, and sets slightly negative values of non-negative
     * components to zero.
     *
     * @param time the time t of the state, not the time elapsed since a restart
     * @throws StepFailureException if the state is not finite, no consistent state is found, or a non-negative
     *     component is below zero by more than its tolerance
     */
    public void makeConsistent(double time, double[] y) {
        int undefined = Vectors.firstNonFinite(y);
        if (undefined >= 0) {
            throw StepFailureException.of(FailureReason.NON_FINITE, undefined);
        }
        if (initializer != null && !initializer.makeConsistent(timeFrame.elapsedAt(time), y)) {
            throw StepFailureException.of(FailureReason.INCONSISTENT_STATE, StepFailureException.NO_COMPONENT);
        }
        for (int i : run.system().nonNegative()) {
            if (y[i] < 0 && -y[i] > run.norm().tolerance(i)) {
                throw StepFailureException.of(FailureReason.NEGATIVE_COMPONENT, i);
            }
        }
        run.system().clampNegativesToZero(y);
    }

    @Override
    public void interpolate(double t, double[] y) {
        stepper.interpolate(timeFrame.elapsedAt(t), y);
        run.system().clampNegativesToZero(y);
    }

    @Override
    public boolean derivativeAtRestart(double t, double[] y, double stepSize, double[] derivative) {
        if (t != timeFrame.origin()) {
            return false;
        }
        initialStep.derivative(0, y, stepSize, derivative);
        Vectors.scale(timeFrame.direction(), derivative, derivative);
        return true;
    }

    @Override
    public double[] weights() {
        return run.norm().weights();
    }

    @Override
    public boolean movesAtRestart() {
        return initializer != null;
    }
}
