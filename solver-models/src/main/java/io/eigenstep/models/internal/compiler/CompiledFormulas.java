package io.eigenstep.models.internal.compiler;

import io.eigenstep.RightHandSide;
import io.eigenstep.models.internal.expression.Tape;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of expressions, given as a {@link Tape}, compiled to JVM bytecode. Parameter values are bound afterwards by
 * {@link #with}, so one compilation can be used for any values. Thread-safe.
 */
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
public final class CompiledFormulas {
    private static final double[] NONE = new double[0];

    private final List<Constructor<? extends Kernel>> code = new ArrayList<>();
    /**
     * The subexpressions that depend only on parameters and numbers. They are evaluated once for each set of parameter
     * values.
     */
    private final Tape constants;

    private final int[] table;
    /**
     * Per-thread workspace for intermediate values. A large model is compiled into several methods ({@link Kernel})
     * that run in sequence, and each method leaves here the values that later ones read.
     */
    private final ThreadLocal<double[]> stored;

    /** The code that each range of the outputs needs, or null if the outputs are only evaluated all together. */
    private final @Nullable RangePlan plan;

    private final ThreadLocal<RangedKernels.Workspace> rangeWorkspace;

    /** Compiles expressions that are only evaluated all together. */
    public CompiledFormulas(Tape tape) {
        this(tape, false);
    }

    /**
     * Compiles the right-hand side of a system of first-order equations. If the system is large and its equations share
     * little work, {@link #with} returns a {@code RangedRightHandSide}.
     */
    public static CompiledFormulas ofRightHandSide(Tape tape) {
        return new CompiledFormulas(tape, true);
    }

    private CompiledFormulas(Tape tape, boolean ranged) {
        StatementSplitter splitter = new StatementSplitter(tape);
        List<KernelChunk> chunks = KernelChunk.partition(splitter);
        KernelLayout layout = new KernelLayout(splitter, chunks);
        chunks.forEach(chunk -> code.add(KernelWriter.write(chunk, splitter, layout)));
        this.constants = Tape.of(layout.constants());
        this.table = layout.table();
        int storedCount = layout.storedCount();
        this.stored = ThreadLocal.withInitial(() -> new double[storedCount]);
        this.plan = ranged ? RangePlan.of(splitter, chunks) : null;
        int outputCount = tape.outputCount();
        int kernelCount = chunks.size();
        this.rangeWorkspace =
                ThreadLocal.withInitial(() -> new RangedKernels.Workspace(storedCount, outputCount, kernelCount));
    }

    /**
     * Binds the parameter values, and returns a function that writes the value of expression k to element k of its
     * output array. The function is thread-safe, and allocates nothing after the first call on each thread.
     */
    public RightHandSide with(double... parameters) {
        return with(ParameterValues.fixed(parameters));
    }

    /** Binds parameter values as {@link #with(double...)} does. If they change, the function follows them. */
    public RightHandSide with(ParameterValues parameters) {
        double[] values = constants.evaluate(0, NONE, parameters.values());
        Kernel[] kernels =
                code.stream().map(constructor -> bind(constructor, values)).toArray(Kernel[]::new);
        RightHandSide whole = kernels.length == 1 ? kernels[0] : inSequence(kernels);
        return parameters.keptCurrent(
                plan == null ? whole : new RangedKernels(whole, kernels, plan, rangeWorkspace), constants, values);
    }

    private RightHandSide inSequence(Kernel[] kernels) {
        return (t, y, outputs) -> {
            double[] work = stored.get();
            for (Kernel kernel : kernels) {
                kernel.run(t, y, work, outputs, 0, Integer.MAX_VALUE);
            }
        };
    }

    private Kernel bind(Constructor<? extends Kernel> constructor, double[] values) {
        try {
            return constructor.newInstance(values, table);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("compiled formulas cannot be loaded", e);
        }
    }
}
