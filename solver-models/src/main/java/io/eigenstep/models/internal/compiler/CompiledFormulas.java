package io.eigenstep.models.internal.compiler;

import io.eigenstep.RightHandSide;
import io.eigenstep.models.internal.expression.Tape;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;

/** Formulas as bytecode, for any values of their parameters. Thread-safe. */
@SuppressWarnings("ThreadLocalUsage") // The work space belongs to this code, and goes when it does.
public final class CompiledFormulas {
    private static final double[] NONE = new double[0];

    private final List<Constructor<? extends Kernel>> code = new ArrayList<>();
    private final Tape constants;
    private final int[] table;
    private final ThreadLocal<double[]> stored;

    public CompiledFormulas(Tape tape) {
        StatementSplitter splitter = new StatementSplitter(tape);
        List<KernelChunk> pieces = KernelChunk.cut(splitter);
        KernelLayout layout = new KernelLayout(splitter, pieces);
        pieces.forEach(chunk -> code.add(KernelWriter.write(chunk, splitter, layout)));
        this.constants = Tape.of(layout.constants());
        this.table = layout.table();
        int storedCount = layout.storedCount();
        this.stored = ThreadLocal.withInitial(() -> new double[storedCount]);
    }

    /**
     * The function that writes formula k to index k of its last argument. It is thread-safe, and allocates nothing
     * after a thread's first call.
     */
    public RightHandSide with(double... parameters) {
        double[] values = constants.evaluate(0, NONE, parameters);
        Kernel[] kernels = code.stream().map(piece -> bind(piece, values)).toArray(Kernel[]::new);
        if (kernels.length == 1) {
            return kernels[0];
        }
        return (t, y, outputs) -> {
            double[] work = stored.get();
            for (Kernel kernel : kernels) {
                kernel.run(t, y, work, outputs);
            }
        };
    }

    private Kernel bind(Constructor<? extends Kernel> piece, double[] values) {
        try {
            return piece.newInstance(values, table);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("compiled formulas cannot be loaded", e);
        }
    }
}
