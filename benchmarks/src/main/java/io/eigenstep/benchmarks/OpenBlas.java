package io.eigenstep.benchmarks;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;

/** A JNA binding to the LAPACK routines of the OpenBLAS that is installed with SUNDIALS, restricted to one thread. */
final class OpenBlas {
    private final NativeLibrary library = NativeLibrary.getInstance(
            Settings.sundials().resolve("lib/libopenblas.so.0").toString());
    private final Function dgetrf;
    private final Function zgetrf;
    private Memory matrix = new Memory(1);

    OpenBlas() {
        library.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
        dgetrf = library.getFunction("dgetrf_");
        zgetrf = library.getFunction("zgetrf_");
    }

    /** Returns the library's version and the name of the kernel that it selected for this processor. */
    String description() {
        String[] words = text("openblas_get_config").split(" ", -1);
        return words[0] + " " + words[1] + ", " + text("openblas_get_corename") + " kernel";
    }

    private String text(String function) {
        return library.getFunction(function).invokeString(new Object[0], false);
    }

    /**
     * Computes the LU factorization of a copy of a column-major matrix, and returns LAPACK's {@code info} code (0 on
     * success). The matrix is real if the array has order² elements, and otherwise complex with interleaved real and
     * imaginary parts.
     */
    int factor(double[] byColumns, int order) {
        long bytes = (long) Double.BYTES * byColumns.length;
        if (matrix.size() != bytes) {
            matrix = new Memory(bytes);
        }
        matrix.write(0, byColumns, 0, byColumns.length);
        int[] size = {order};
        int[] status = {0};
        Function routine = byColumns.length == order * order ? dgetrf : zgetrf;
        routine.invokeVoid(new Object[] {size, size, matrix, size, new int[order], status});
        return status[0];
    }
}
