package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.dense.DenseLu;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.linsolve.operator.RealEquivalentJacobian;
import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Factorizes and solves the blocks M − γᵢJ by dense LU on an {@link Accelerator} (GPU).
 *
 * <p>M is transferred once and J whenever it has changed; otherwise only vectors are transferred. All blocks are
 * started before any result is awaited. They are started from worker threads, in case a call to the device library does
 * not return until its work is done.
 */
public final class DeviceBlocks implements BlockSet {
    /**
     * The smallest matrix dimension at which a GPU run may advise the user that a sparse CPU solver would probably be
     * faster. The Jacobian must also be sparse; see {@link #MAX_SPARSE_DENSITY}.
     */
    private static final int LARGE_ORDER = 1000;

    /**
     * The largest fraction of nonzeros in the Jacobian at which a GPU run advises the user to try the CPU's sparse
     * solvers. Up to this density they need far fewer operations than dense LU, provided that the dimension is at least
     * {@link #LARGE_ORDER}.
     */
    private static final double MAX_SPARSE_DENSITY = 0.02;

    private final Accelerator devices;
    private final JacobianOperator jacobian;
    private final SystemShape shape;
    /**
     * The right-hand side, and then the solution, of the complex linear system, with real and imaginary parts
     * interleaved. Empty if all systems are real.
     */
    private final double[] pair;

    private final Workers.Batch factorization;
    private final Workers.Batch solution;
    /** The revision of the Jacobian that was last transferred to the devices, or −1 before the first transfer. */
    private long sentRevision = -1;

    /** The number of nonzeros in the Jacobian that was last transferred to the devices. */
    private long nonzeros;
    /** The largest magnitude of an entry in the Jacobian that was last transferred to the devices. */
    private double largestEntry;

    // The arguments of the current factor or solve call, passed to the worker tasks in fields.
    private double[] gammas = {};
    private double[][] rightHandSides = {};

    DeviceBlocks(Accelerator devices, JacobianOperator jacobian, SystemShape shape, Workers workers) {
        this.devices = devices;
        this.jacobian = jacobian;
        this.shape = shape;
        this.pair = new double[shape.hasPair() ? 2 * shape.blockOrder() : 0];
        this.factorization = workers.batch(this::beginFactor, 0);
        this.solution = workers.batch(i -> devices.block(i).beginSolve(rightHandSide(i)), 0);
    }

    /** Returns the dimension, number and kind of the matrices for which the devices must allocate memory. */
    public static Accelerator.Shape shape(SystemShape shape, @Nullable SparseMatrix mass) {
        int blocks = shape.hasPair() ? 2 : shape.stages();
        return new Accelerator.Shape(shape.blockOrder(), blocks, shape.hasPair(), isDiagonal(mass));
    }

    /**
     * Returns the cost of dense LU on the CPU, not on the device, so that a GPU run reuses factorizations for as long
     * as a CPU run and takes the same steps.
     */
    Cost cost() {
        return DenseLu.cost(shape.blockOrder());
    }

    String description() {
        return devices.description();
    }

    /**
     * Returns a message that recommends the CPU's sparse solvers if the last Jacobian was large and sparse, and
     * otherwise empty.
     */
    Optional<String> advice() {
        double density = nonzeros / Math.pow(shape.blockOrder(), 2);
        if (sentRevision < 0 || shape.blockOrder() < LARGE_ORDER || density > MAX_SPARSE_DENSITY) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "The GPU treats the Jacobian as a full matrix, but only %,d of its %,d entries are not zero."
                        + " The CPU's sparse solvers will probably be faster.",
                nonzeros,
                (long) shape.blockOrder() * shape.blockOrder()));
    }

    @Override
    public boolean factor(double[] gammas) {
        if (sentRevision < 0) {
            devices.setMass(this::copyMass);
        }
        if (sentRevision != jacobian.revision()) {
            nonzeros = 0;
            largestEntry = 0;
            devices.setJacobian(this::copyJacobian);
            sentRevision = jacobian.revision();
        }
        // If an entry of γJ would overflow, report the matrix as singular. Device libraries do not guarantee valid
        // pivots for non-finite entries.
        if (!Double.isFinite(Vectors.maxNorm(gammas) * largestEntry)) {
            return false;
        }
        this.gammas = gammas;
        factorization.run(gammas.length);
        boolean nonsingular = true;
        for (int i = 0; i < gammas.length; i++) {
            nonsingular &= devices.block(i).endFactor();
        }
        return nonsingular;
    }

    private void beginFactor(int i) {
        double angle = i == 1 ? shape.pairAngle() : 0;
        devices.block(i).beginFactor(gammas[i] * StrictMath.cos(angle), gammas[i] * StrictMath.sin(angle));
    }

    @Override
    public boolean solve(double[][] vectors, double[] gammas, double tolerance) {
        boolean paired = shape.hasPair() && vectors.length > 1;
        int count = paired ? 2 : vectors.length;
        rightHandSides = vectors;
        if (paired) {
            RealEquivalentJacobian.interleave(vectors[1], vectors[2], pair);
        }
        solution.run(count);
        for (int i = 0; i < count; i++) {
            devices.block(i).endSolve(rightHandSide(i));
        }
        if (paired) {
            RealEquivalentJacobian.separate(pair, vectors[1], vectors[2]);
        }
        return true;
    }

    private double[] rightHandSide(int block) {
        return shape.hasPair() && block == 1 ? pair : rightHandSides[block];
    }

    @Override
    public int iterations(int i) {
        return 0;
    }

    private void copyJacobian(int j, double[] column) {
        SquareMatrix entries = Objects.requireNonNull(jacobian.matrix());
        entries.copyColumn(j, 1, column);
        for (double entry : column) {
            nonzeros += entry != 0 ? 1 : 0;
            largestEntry = Math.max(largestEntry, Math.abs(entry));
        }
    }

    private void copyMass(int j, double[] column) {
        SparseMatrix mass = jacobian.mass();
        if (mass == null) {
            Arrays.fill(column, 1);
        } else if (j == 0 && isDiagonal(mass)) {
            Arrays.fill(column, 0);
            mass.listNonzeros((row, unused, value) -> column[row] = value);
        } else {
            mass.copyColumn(j, 1, column);
        }
    }

    private static boolean isDiagonal(@Nullable SparseMatrix mass) {
        return mass == null || Arrays.equals(mass.layout.rows, mass.layout.columnOfEachSlot());
    }
}
