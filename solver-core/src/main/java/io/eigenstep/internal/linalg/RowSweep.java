package io.eigenstep.internal.linalg;

import io.eigenstep.internal.work.Workers;

/**
 * A reusable parallel loop over the rows of a matrix or the entries of vectors, in <em>tiles</em> of consecutive rows.
 * A tile is small enough to stay in the cache while a task makes several passes over it, for example to multiply it by
 * several vectors.
 *
 * <p>The tiles do not depend on the number of threads. Neither does a sum that is formed for each tile, and then over
 * the tiles in order. Each thread takes one contiguous range of tiles, so that in repeated sweeps it finds its rows in
 * its own cache.
 */
public final class RowSweep {
    /** The work on one tile. */
    public interface Task {
        /** Processes the rows from ≤ i &lt; to, which form the tile with the given index. */
        void run(int tile, int from, int to);
    }

    /** Every tile begins at a multiple of this number of rows. */
    public static final int ALIGNMENT = 32;

    /** The approximate number of entries in a tile of a matrix. */
    private static final int TILE_ENTRIES = 12_288;

    private final int rows;
    private final int height;
    private final int tileCount;
    private final int parts;
    private final Task task;
    private final Workers.Batch batch;

    /** Creates a sweep over the rows of a sparse matrix. */
    public RowSweep(RowMatrix matrix, Workers workers, Task task) {
        this(matrix.rowCount, tileHeight(matrix), matrix.columns.length, workers, task);
    }

    /** Creates a sweep over the entries of vectors of the given length, in tiles of {@link Vectors#TILE} entries. */
    public RowSweep(int length, Workers workers, Task task) {
        this(length, Vectors.TILE, length, workers, task);
    }

    private RowSweep(int rows, int height, int entries, Workers workers, Task task) {
        this.rows = rows;
        this.height = height;
        this.tileCount = (rows - 1) / height + 1;
        this.parts = Math.min(workers.parallelism(), tileCount);
        this.task = task;
        this.batch = workers.batch(this::runPart, 2.0 * entries / parts);
    }

    /** Returns the number of tiles into which a sweep divides the rows of the given matrix. */
    public static int tileCount(RowMatrix matrix) {
        return (matrix.rowCount - 1) / tileHeight(matrix) + 1;
    }

    /** Returns the number of rows in a tile, chosen so that the tiles are nearly equal and usually even in number. */
    private static int tileHeight(RowMatrix matrix) {
        int wanted = 2 * (matrix.columns.length / (2 * TILE_ENTRIES) + 1);
        return ((matrix.rowCount - 1) / wanted / ALIGNMENT + 1) * ALIGNMENT;
    }

    public int tileCount() {
        return tileCount;
    }

    /** Runs the task on every tile, and returns when all are done. */
    public void run() {
        if (tileCount == 1) {
            task.run(0, 0, rows);
        } else {
            batch.run(parts);
        }
    }

    private void runPart(int part) {
        int end = (int) ((part + 1L) * tileCount / parts);
        for (int tile = (int) ((long) part * tileCount / parts); tile < end; tile++) {
            task.run(tile, tile * height, tile * height + Math.min(height, rows - tile * height));
        }
    }
}
