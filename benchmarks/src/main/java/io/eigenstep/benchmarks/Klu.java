package io.eigenstep.benchmarks;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import io.eigenstep.internal.linalg.SparseMatrix;

/**
 * A JNA binding to the KLU sparse LU library that is installed with SUNDIALS, with KLU's default options (AMD
 * ordering). The matrix is kept in native memory.
 */
final class Klu {
    /** Number of bytes allocated for the {@code klu_common} struct, a safe upper bound on its size. */
    private static final int COMMON_BYTES = 1024;

    private final Function refactor;
    private final Function solve;
    private final Memory common = new Memory(COMMON_BYTES);
    private final Memory starts;
    private final Memory rows;
    private final Memory values;
    private final Pointer symbolic;
    private final Pointer numeric;

    /**
     * Performs the symbolic analysis of the matrix, and factors it once to fix the pivot order for {@link #refactor}.
     */
    Klu(SparseMatrix matrix) {
        NativeLibrary library = NativeLibrary.getInstance(
                Settings.sundials().resolve("lib/libklu.so").toString());
        refactor = library.getFunction("klu_refactor");
        solve = library.getFunction("klu_solve");
        starts = copy(matrix.layout.starts);
        rows = copy(matrix.layout.rows);
        values = new Memory((long) Double.BYTES * matrix.values.length);
        values.write(0, matrix.values, 0, matrix.values.length);
        library.getFunction("klu_defaults").invokeInt(new Object[] {common});
        symbolic = library.getFunction("klu_analyze")
                .invokePointer(new Object[] {matrix.layout.order, starts, rows, common});
        numeric =
                library.getFunction("klu_factor").invokePointer(new Object[] {starts, rows, values, symbolic, common});
    }

    private static Memory copy(int[] array) {
        Memory memory = new Memory((long) Integer.BYTES * array.length);
        memory.write(0, array, 0, array.length);
        return memory;
    }

    /** Repeats the numeric factorization with the existing pivot order, and returns true if it succeeded. */
    boolean refactor() {
        return refactor.invokeInt(new Object[] {starts, rows, values, symbolic, numeric, common}) != 0;
    }

    void solve(double[] b) {
        solve.invokeInt(new Object[] {symbolic, numeric, b.length, 1, b, common});
    }
}
