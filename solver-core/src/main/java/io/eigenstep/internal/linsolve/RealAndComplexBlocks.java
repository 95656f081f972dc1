package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.linsolve.operator.RealEquivalentJacobian;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;

/**
 * Factorizes and solves one real and one complex system M − γJ on the CPU, as three-stage Radau IIA requires. The
 * second and third right-hand sides are the real and imaginary parts for the complex system.
 *
 * <p>The complex system costs four to eight times as much as the real one. So wherever the linear solver is itself
 * parallel, the two systems are processed one after the other, each with all threads.
 */
final class RealAndComplexBlocks implements BlockSet {
    private final RealEquivalentJacobian realEquivalent;
    private final CpuBlocks[] blocks;
    private final boolean iterative;
    private final double[][] gammas = new double[2][1];
    private final double[][][] vectors = new double[2][1][];
    private final boolean[] succeeded = new boolean[2];
    private final Workers.Batch factorization;
    private final Workers.Batch solution;
    private double tolerance;

    RealAndComplexBlocks(
            LinearSolverPlan plan,
            JacobianOperator jacobian,
            double angle,
            LinearSolverSelector real,
            Workers workers) {
        LinearSolver kind = plan.solver();
        boolean hasEntries = kind != LinearSolver.DENSE && kind != LinearSolver.MATRIX_FREE;
        boolean factorsInParallel = kind == LinearSolver.DENSE || kind == LinearSolver.SPARSE;
        this.realEquivalent =
                new RealEquivalentJacobian(jacobian, angle, hasEntries ? (SparseMatrix) jacobian.matrix() : null);
        this.iterative = plan.iterative();
        this.vectors[1][0] = new double[realEquivalent.weights().length];
        realEquivalent.refreshEntries();
        LinearSolverSelector selector = real.of(realEquivalent);
        LinearSolverPlan complex = kind == LinearSolver.DENSE
                ? selector.completed(
                        LinearSolverPlans.complexDense(plan, realEquivalent, Objects.requireNonNull(jacobian.matrix())))
                : selector.ofKind(kind);
        double spare = real.sparePerBlock(plan);
        Workers within = factorsInParallel ? workers : workers.serial();
        this.blocks = new CpuBlocks[] {
            new CpuBlocks(plan, jacobian, 1, spare, within),
            new CpuBlocks(complex, realEquivalent, 1, 2 * spare, within)
        };
        Workers across = CpuBlocks.runners(jacobian, workers);
        this.factorization = (factorsInParallel ? workers.serial() : across)
                .batch(
                        i -> succeeded[i] = blocks[i].factor(gammas[i]),
                        plan.cost().factor());
        this.solution = (kind == LinearSolver.SPARSE ? workers.serial() : across)
                .batch(
                        i -> succeeded[i] = blocks[i].solve(vectors[i], gammas[i], tolerance),
                        plan.cost().solve());
    }

    @Override
    public boolean factor(double[] moduli) {
        setGammas(moduli);
        realEquivalent.refreshEntries();
        factorization.run(2);
        return succeeded[0] && succeeded[1];
    }

    @Override
    public boolean solve(double[][] rightHandSides, double[] moduli, double tolerance) {
        setGammas(moduli);
        this.tolerance = tolerance;
        vectors[0][0] = rightHandSides[0];
        if (rightHandSides.length == 1) {
            return blocks[0].solve(vectors[0], gammas[0], tolerance);
        }
        RealEquivalentJacobian.interleave(rightHandSides[1], rightHandSides[2], vectors[1][0]);
        solution.run(2);
        RealEquivalentJacobian.separate(vectors[1][0], rightHandSides[1], rightHandSides[2]);
        return succeeded[0] && succeeded[1];
    }

    private void setGammas(double[] moduli) {
        gammas[0][0] = moduli[0];
        gammas[1][0] = moduli[1];
        if (iterative) {
            realEquivalent.refreshWeights();
        }
    }

    @Override
    public int iterations(int i) {
        return i < 2 ? blocks[i].iterations(0) : 0;
    }
}
