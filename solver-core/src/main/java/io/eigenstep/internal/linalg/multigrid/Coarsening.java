package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Derives the next coarser Jacobian and mass from those of a level by smoothed aggregation, and keeps the coarse
 * Jacobian up to date. Nothing here depends on γ.
 *
 * <p>J is split into T + W. The <em>transport</em> T holds the entries within each {@link Aggregation#fields field},
 * and a diagonal that balances them. It changes slowly, and is coarsened by the costly Galerkin product PᵀTP. The
 * remainder W holds the reactions, and whatever has changed since T was taken. It is summed over the aggregates for
 * every new Jacobian, in one pass.
 */
final class Coarsening {
    /**
     * The damping of the Jacobi step that smooths the piecewise constant prolongation: 4/3 over the spectral radius.
     */
    private static final double DAMPING = 2.0 / 3;

    /**
     * The Galerkin product is recomputed once a row of J differs from the transport by more than this fraction of its
     * diagonal entry, in the sum of magnitudes within the row's field. It is also recomputed once the net loss from a
     * row has shrunk by this fraction.
     */
    private static final double MAX_DRIFT = 0.3;

    /** A net loss from a row belongs to the transport if it exceeds this fraction of the row's couplings. */
    private static final double MIN_LOSS = 0.1;

    /**
     * A level is not coarsened if the coarse Jacobian would have more than this many times as many entries. That
     * happens for graphs that are not meshes, such as networks with hubs.
     */
    private static final double MAX_ENTRY_RATIO = 1.5;

    /** The number of coarse rows between two checks for cancellation. */
    private static final int CHECK_INTERVAL = 1024;

    /** The largest number of threads for a Galerkin product. Each needs a workspace of about two state vectors. */
    private static final int MAX_GALERKIN_THREADS = 8;

    final RowMatrix prolongation;
    final RowMatrix restriction;

    private final CouplingGraph fine;
    private final int[] aggregates;
    private final int[] fields;
    private final Workers workers;

    /** The values of the transport T, in the pattern of the fine Jacobian. */
    private final double[] transport;

    /** For each row, the net loss that the diagonal of the transport T includes. */
    private final double[] losses;

    /** The workspace of the Galerkin product: a row of PᵀT and a row of PᵀTP for each thread. */
    private final RowAccumulator[] fineRows;

    private final RowAccumulator[] coarseRows;

    /** The first of the {@link #coarseRows}, which also serves the serial construction of the patterns. */
    private final RowAccumulator coarseRow;

    private final RowSweep transportCopy;
    private final RowSweep remainderSum;
    private final Workers.Batch galerkinProduct;

    /** For each tile of the coarse rows, whether one of its fine rows of J was too far from T in the last sum. */
    private final boolean[] tileDrifts;

    /** The lumped mass of the coarse level, Pᵀ times that of the fine level. */
    final double[] coarseMass;

    /**
     * For each aggregate, its coarse mass divided by the sum of its fine masses. The remainder W is multiplied by this
     * ratio, so that a reaction has the same rate on both levels.
     */
    private final double[] massRatios;

    /** The coarse Jacobian, or null if it would be too dense. */
    final @Nullable RowMatrix coarseJacobian;

    /** The values of PᵀTP, in the pattern of the coarse Jacobian. */
    private double[] galerkin = {};

    /** For each slot of the fine Jacobian, the slot of the coarse entry to which it is summed, or −1 if none. */
    private int[] coarseSlots = {};

    private boolean hasDrifted;

    /** Builds the prolongation and the pattern of the coarse Jacobian. Call {@link #refresh} for its values. */
    Coarsening(CouplingGraph fine, double[] mass, Aggregation aggregation, Workers workers) {
        this.fine = fine;
        this.aggregates = aggregation.aggregates;
        this.fields = aggregation.fields;
        this.workers = workers;
        this.transport = new double[fine.matrix.values.length];
        this.losses = new double[fine.size()];
        this.fineRows = new RowAccumulator[Math.min(workers.parallelism(), MAX_GALERKIN_THREADS)];
        this.coarseRows = new RowAccumulator[fineRows.length];
        for (int part = 0; part < fineRows.length; part++) {
            fineRows[part] = new RowAccumulator(fine.size());
            coarseRows[part] = new RowAccumulator(aggregation.count());
        }
        this.coarseRow = coarseRows[0];
        this.transportCopy = new RowSweep(fine.matrix, workers, this::takeTransport);
        this.galerkinProduct = workers.batch(this::multiplyPart, 10.0 * transport.length / fineRows.length);
        transportCopy.run();
        this.prolongation = smoothedProlongation(aggregation);
        this.restriction = prolongation.transposed();
        this.remainderSum = new RowSweep(restriction, workers, this::sumRemainder);
        this.tileDrifts = new boolean[remainderSum.tileCount()];
        this.coarseMass = new double[aggregation.count()];
        this.massRatios = new double[aggregation.count()];
        coarsenMass(mass);
        this.coarseJacobian = buildCoarseJacobian();
    }

    /**
     * Copies the transport T from the current Jacobian. Its diagonal includes a large net loss from a row, such as the
     * flux through a Dirichlet boundary, so that the coarse basis functions decay there.
     */
    private void takeTransport(int tile, int from, int to) {
        RowMatrix matrix = fine.matrix;
        for (int i = from; i < to; i++) {
            double withinField = 0;
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                int j = matrix.columns[slot];
                transport[slot] = j != i && fields[j] == fields[i] ? matrix.values[slot] : 0;
                withinField += transport[slot];
            }
            double loss = netLoss(i);
            losses[i] = loss > MIN_LOSS * Math.abs(withinField) ? loss : 0;
            transport[fine.diagonalSlot(i)] = -withinField - losses[i];
        }
    }

    /** Returns minus the sum of row i of the Jacobian, without the negative entries from other fields. */
    private double netLoss(int i) {
        RowMatrix matrix = fine.matrix;
        double sum = 0;
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            double value = matrix.values[slot];
            sum += value > 0 || fields[matrix.columns[slot]] == fields[i] ? value : 0;
        }
        return -sum;
    }

    /** Returns the piecewise constant prolongation after one damped Jacobi step with the strong part of T. */
    private RowMatrix smoothedProlongation(Aggregation aggregation) {
        RowMatrix matrix = fine.matrix;
        RowAccumulator.Collector rows =
                new RowAccumulator.Collector(matrix.rowCount, aggregation.count(), matrix.columns.length / 2);
        for (int i = 0; i < matrix.rowCount; i++) {
            if (aggregates[i] != Aggregation.NONE) {
                accumulateProlongationRow(i, aggregation.strong);
            }
            rows.append(coarseRow);
        }
        return rows.toMatrix();
    }

    private void accumulateProlongationRow(int i, boolean[] strong) {
        RowMatrix matrix = fine.matrix;
        double diagonal = 0;
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            diagonal -= strong[slot] ? 0 : transport[slot];
        }
        coarseRow.add(aggregates[i], 1 - DAMPING);
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            if (strong[slot]) {
                coarseRow.add(aggregates[matrix.columns[slot]], DAMPING * transport[slot] / diagonal);
            }
        }
    }

    private void coarsenMass(double[] mass) {
        for (int k = 0; k < coarseMass.length; k++) {
            double members = 0;
            for (int slot = restriction.starts[k]; slot < restriction.starts[k + 1]; slot++) {
                int i = restriction.columns[slot];
                coarseMass[k] += restriction.values[slot] * mass[i];
                members += aggregates[i] == k ? mass[i] : 0;
            }
            massRatios[k] = members > 0 && coarseMass[k] > 0 ? coarseMass[k] / members : 1;
        }
    }

    private @Nullable RowMatrix buildCoarseJacobian() {
        RowMatrix matrix = fine.matrix;
        RowAccumulator.Collector rows =
                new RowAccumulator.Collector(coarseMass.length, coarseMass.length, matrix.columns.length / 2);
        for (int k = 0; k < coarseMass.length; k++) {
            accumulateGalerkinRow(k, 0);
            reserveEntriesFor(k);
            rows.append(coarseRow);
            if (rows.entryCount() > MAX_ENTRY_RATIO * matrix.columns.length) {
                return null;
            }
        }
        RowMatrix coarse = rows.toMatrix();
        galerkin = coarse.values.clone();
        coarseSlots = new int[matrix.columns.length];
        Arrays.fill(coarseSlots, -1);
        int[] slotOfColumn = new int[coarse.rowCount];
        for (int k = 0; k < coarse.rowCount; k++) {
            findCoarseSlots(coarse, k, slotOfColumn);
        }
        return coarse;
    }

    /** Extends the pattern of the current coarse row by the aggregates that the fine rows of aggregate k touch. */
    private void reserveEntriesFor(int k) {
        RowMatrix matrix = fine.matrix;
        for (int at = restriction.starts[k]; at < restriction.starts[k + 1]; at++) {
            int i = restriction.columns[at];
            for (int slot = matrix.starts[i]; aggregates[i] == k && slot < matrix.starts[i + 1]; slot++) {
                if (aggregates[matrix.columns[slot]] != Aggregation.NONE) {
                    coarseRow.add(aggregates[matrix.columns[slot]], 0);
                }
            }
        }
    }

    /** Sets the {@link #coarseSlots} of the fine rows of aggregate k, with {@code slotOfColumn} as workspace. */
    private void findCoarseSlots(RowMatrix coarse, int k, int[] slotOfColumn) {
        RowMatrix matrix = fine.matrix;
        for (int slot = coarse.starts[k]; slot < coarse.starts[k + 1]; slot++) {
            slotOfColumn[coarse.columns[slot]] = slot;
        }
        for (int at = restriction.starts[k]; at < restriction.starts[k + 1]; at++) {
            int i = restriction.columns[at];
            for (int slot = matrix.starts[i]; aggregates[i] == k && slot < matrix.starts[i + 1]; slot++) {
                int other = aggregates[matrix.columns[slot]];
                coarseSlots[slot] = other == Aggregation.NONE ? -1 : slotOfColumn[other];
            }
        }
    }

    /** Sums row k of PᵀTP into the given thread's entry of {@link #coarseRows}. */
    private void accumulateGalerkinRow(int k, int part) {
        RowAccumulator fineRow = fineRows[part];
        if (k % CHECK_INTERVAL == 0) {
            workers.checkCancellation();
        }
        for (int slot = restriction.starts[k]; slot < restriction.starts[k + 1]; slot++) {
            fineRow.addRow(fine.matrix, transport, restriction.columns[slot], restriction.values[slot]);
        }
        fineRow.multiplyInto(prolongation, coarseRows[part]);
    }

    /** Recomputes the values of the coarse Jacobian from the current fine Jacobian. Allocates nothing. */
    void refresh() {
        remainderSum.run();
        if (Vectors.any(tileDrifts)) {
            hasDrifted = true;
            transportCopy.run();
            galerkinProduct.run(fineRows.length);
            remainderSum.run();
        }
    }

    /** Recomputes one thread's share of the rows of PᵀTP. */
    private void multiplyPart(int part) {
        RowMatrix coarse = Objects.requireNonNull(coarseJacobian);
        int end = (int) ((part + 1L) * coarse.rowCount / fineRows.length);
        for (int k = (int) ((long) part * coarse.rowCount / fineRows.length); k < end; k++) {
            accumulateGalerkinRow(k, part);
            coarseRows[part].moveTo(coarse, galerkin, k);
        }
    }

    /** Sets the rows from ≤ k &lt; to of the coarse Jacobian to PᵀTP plus the sums of J − T over the aggregates. */
    private void sumRemainder(int tile, int from, int to) {
        RowMatrix coarse = Objects.requireNonNull(coarseJacobian);
        int first = coarse.starts[from];
        System.arraycopy(galerkin, first, coarse.values, first, coarse.starts[to] - first);
        boolean isClose = true;
        for (int k = from; k < to; k++) {
            for (int at = restriction.starts[k]; at < restriction.starts[k + 1]; at++) {
                int i = restriction.columns[at];
                isClose &= aggregates[i] != k || addRemainder(i, massRatios[k], coarse.values);
            }
        }
        tileDrifts[tile] = !isClose;
    }

    /** Adds a multiple of row i of J − T to the coarse values, and returns false if the row is too far from T. */
    private boolean addRemainder(int i, double ratio, double[] coarseValues) {
        RowMatrix matrix = fine.matrix;
        double drift = 0;
        for (int slot = matrix.starts[i], end = matrix.starts[i + 1]; slot < end; slot++) {
            double remainder = matrix.values[slot] - transport[slot];
            int j = matrix.columns[slot];
            if (coarseSlots[slot] >= 0) {
                coarseValues[coarseSlots[slot]] += ratio * remainder;
            }
            drift += j != i && fields[j] == fields[i] ? Math.abs(remainder) : 0;
        }
        // If the remainder took back much of a loss in T, the coarse matrix could become indefinite.
        return drift <= MAX_DRIFT * Math.abs(transport[fine.diagonalSlot(i)])
                && (losses[i] == 0 || netLoss(i) >= (1 - MAX_DRIFT) * losses[i]);
    }

    /** Returns whether the transport has changed much since the aggregates and the prolongation were chosen. */
    boolean hasDrifted() {
        return hasDrifted;
    }
}
