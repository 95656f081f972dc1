package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.sliced.SlicedMatrix;
import io.eigenstep.internal.work.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The link from a level to the next coarser level.
 *
 * @param prolongation the matrix P that interpolates a coarse correction to the fine level
 * @param restriction the transpose of P, which sums a fine residual to the coarse level
 */
record Transfer(Coarsening coarsening, SlicedMatrix prolongation, SlicedMatrix restriction, Level coarse) {
    /**
     * The {@link Aggregation} threshold on the finest level. It must exceed 1/4, the relative strength of the diagonal
     * neighbours in a strongly anisotropic mesh of bilinear elements.
     */
    private static final double FINE_THRESHOLD = 0.3;

    /** The {@link Aggregation} threshold on coarse levels, whose rows are longer and vary more in magnitude. */
    private static final double COARSE_THRESHOLD = 0.15;

    /** Coarsens a level by the current values of its Jacobian. Returns null if it has no useful coarse level. */
    static @Nullable Transfer from(Level fine, boolean isFinest, Workers workers) {
        Aggregation aggregation = new Aggregation(fine.graph, isFinest ? FINE_THRESHOLD : COARSE_THRESHOLD);
        if (aggregation.count() == 0) {
            return null;
        }
        Coarsening coarsening = new Coarsening(fine.graph, fine.lumpedMass, aggregation, workers);
        RowMatrix jacobian = coarsening.coarseJacobian;
        if (jacobian == null) {
            return null;
        }
        return new Transfer(
                coarsening,
                new SlicedMatrix(coarsening.prolongation, false),
                new SlicedMatrix(coarsening.restriction, false),
                new Level(new CouplingGraph(jacobian), coarsening.coarseMass, null, false, workers));
    }
}
