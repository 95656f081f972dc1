package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.work.Workers;

/** The work on one tile of rows for one block, that is, for one of the matrices M − γᵢJ. */
interface BlockTask {
    void run(int block, int tile, int from, int to);

    /**
     * Returns a sweep that runs this task on each tile for every block that is marked in {@code blocks} at the time.
     * All blocks thus use a tile of the matrix while it is in the cache.
     */
    default RowSweep sweep(RowMatrix rows, boolean[] blocks, Workers workers) {
        return new RowSweep(rows, workers, (tile, from, to) -> {
            for (int block = 0; block < blocks.length; block++) {
                if (blocks[block]) {
                    run(block, tile, from, to);
                }
            }
        });
    }
}
