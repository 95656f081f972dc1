package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.krylov.Gmres;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Factorizes and solves the blocks M − γᵢJ concurrently on CPU threads, with the solver of one
 * {@link LinearSolverPlan}. If there are more threads than blocks, the extra threads parallelize the work within each
 * block.
 */
final class CpuBlocks implements BlockSet {
    private final JacobianOperator jacobian;
    private final BlockSolver[] blocks;
    private final Iteration[] iterations;
    private final boolean[] succeeded;
    private final Workers.Batch factorization;
    private final Workers.Batch solution;
    private final Workers workers;
    private final CancellationPoller poller;
    /** The estimated cost of one solve, in memory-bound operations. */
    private final long solveCost;

    // The arguments of the current factor or solve call, passed to the tasks in fields so that a call allocates
    // nothing.
    private double[] gammas = {};
    private double[][] vectors = {};
    private double tolerance;

    CpuBlocks(LinearSolverPlan plan, JacobianOperator jacobian, int count, double spareBytes, Workers workers) {
        Workers runners = count == 1 ? workers.serial() : runners(jacobian, workers);
        Function<Workers, BlockSolver> factory = plan.analysis().apply(spareBytes);
        this.jacobian = jacobian;
        this.workers = workers;
        this.poller = new CancellationPoller(workers::checkCancellation);
        this.solveCost = (long) plan.cost().solve();
        this.blocks = new BlockSolver[count];
        this.iterations = new Iteration[plan.iterative() ? count : 0];
        this.succeeded = new boolean[count];
        Arrays.setAll(blocks, i -> factory.apply(workers.partition(count)));
        Arrays.setAll(iterations, Iteration::new);
        this.factorization = runners.batch(
                i -> succeeded[i] = blocks[i].factor().test(gammas[i]),
                plan.cost().factor());
        this.solution = runners.batch(this::solveBlock, plan.cost().solve());
    }

    /**
     * Returns the workers that may process different linear systems M − γJ concurrently. These are the given workers,
     * unless the solves call user code (f or a preconditioner) that is not thread-safe. Execution is then serial.
     */
    static Workers runners(JacobianOperator jacobian, Workers workers) {
        boolean callsUser = jacobian.hasPreconditioner() || !jacobian.isComplete();
        return callsUser && !jacobian.isThreadSafe() ? workers.serial() : workers;
    }

    @Override
    public boolean factor(double[] gammas) {
        this.gammas = gammas;
        factorization.run(gammas.length);
        return allSucceeded(gammas.length);
    }

    @Override
    public boolean solve(double[][] vectors, double[] gammas, double tolerance) {
        poller.count(solveCost);
        this.vectors = vectors;
        this.gammas = gammas;
        this.tolerance = tolerance;
        solution.run(vectors.length);
        return allSucceeded(vectors.length);
    }

    @Override
    public int iterations(int i) {
        return iterations.length == 0 ? 0 : iterations[i].gmres.iterations();
    }

    private void solveBlock(int i) {
        if (iterations.length == 0) {
            blocks[i].solve().accept(vectors[i]);
            succeeded[i] = true;
        } else {
            succeeded[i] = iterations[i].gmres.solve(iterations[i], vectors[i], jacobian.weights(), tolerance);
        }
    }

    private boolean allSucceeded(int count) {
        for (int i = 0; i < count; i++) {
            if (!succeeded[i]) {
                return false;
            }
        }
        return true;
    }

    /** The GMRES solver of one linear system, with its operator I − γJ for the current γ and its preconditioner. */
    private final class Iteration implements Gmres.Operator {
        private final int index;
        private final Gmres gmres;

        Iteration(int index) {
            this.index = index;
            this.gmres = new Gmres(jacobian.weights().length);
        }

        @Override
        public void multiply(double[] v, double[] product) {
            workers.checkCancellation();
            jacobian.multiply(index, v, product);
            double gamma = gammas[index];
            for (int i = 0; i < v.length; i++) {
                product[i] = v[i] - gamma * product[i];
            }
        }

        @Override
        public void precondition(double[] v) {
            blocks[index].solve().accept(v);
        }
    }
}
