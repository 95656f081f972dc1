package io.eigenstep.benchmarks;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** LAPACK from the system's OpenBLAS, on one thread. */
@State(Scope.Thread)
public class OpenBlas {
    private final NativeLibrary library = NativeLibrary.getInstance("openblas");
    private final Function dgetrf;
    private final Function zgetrf;
    private Memory matrix = new Memory(1);

    /** Loads the library, and prints which of its kernels it picked for this processor. */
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
     * Factors a copy of the matrix, which is complex if it has two numbers for each entry, and returns LAPACK's status.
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
