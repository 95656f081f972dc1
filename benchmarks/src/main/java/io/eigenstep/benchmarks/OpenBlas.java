package io.eigenstep.benchmarks;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A JNA binding to the LAPACK routines of the system's OpenBLAS, restricted to one thread. */
@State(Scope.Thread)
public class OpenBlas {
    private final NativeLibrary library = NativeLibrary.getInstance("openblas");
    private final Function dgetrf;
    private final Function zgetrf;
    private Memory matrix = new Memory(1);

    /** Loads the library and prints its configuration, which names the kernel selected for this processor. */
    public OpenBlas() {
        library.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
        System.out.println(library.getFunction("openblas_get_config").invokeString(new Object[0], false));
        dgetrf = library.getFunction("dgetrf_");
        zgetrf = library.getFunction("zgetrf_");
    }

    Function function(String name) {
        return library.getFunction(name);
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
