package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.lang.reflect.Constructor;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Generates the bytecode of one {@link Kernel}, a class that evaluates part of a model's formulas, from the assignments
 * in a {@link KernelChunk}.
 */
final class KernelWriter {
    private final StatementSplitter splitter;
    private final Tape tape;
    private final KernelLayout layout;
    private final Assembler assembler = new Assembler();

    /**
     * Maps each intermediate value computed in the method being generated, by its position on the {@link Tape}, to the
     * local variable slot that holds it.
     */
    private final Map<Integer, Integer> locals = new HashMap<>();

    /**
     * The start in {@link Kernel#table} of each list of array offsets that the loop being generated uses. A loop looks
     * up offsets in that table when the elements that it accesses are not equally spaced. This map lets accesses with
     * equal offsets share one list.
     */
    private final Map<IntBuffer, Integer> tables = new HashMap<>();

    private KernelWriter(StatementSplitter splitter, KernelLayout layout) {
        this.splitter = splitter;
        this.tape = splitter.tape();
        this.layout = layout;
    }

    static Constructor<? extends Kernel> write(KernelChunk chunk, StatementSplitter splitter, KernelLayout layout) {
        KernelWriter writer = new KernelWriter(splitter, layout);
        if (chunk.isLoop()) {
            writer.loop(chunk.statements());
        } else {
            writer.straightLine(chunk.statements());
        }
        return writer.assembler.finish();
    }

    /**
     * Emits the statements as straight-line code, with all array stores at the end. The JIT compiler must assume that
     * any store may alias the state array, and would otherwise reload the state after each one.
     */
    private void straightLine(List<Statement> statements) {
        List<Runnable> stores = new ArrayList<>();
        for (Statement statement : statements) {
            value(
                    statement,
                    Arrays.stream(statement.leaves())
                            .<Runnable>mapToObj(leaf -> () -> leaf(leaf))
                            .iterator());
            int local = assembler.storeInNewLocal();
            if (statement.isStored()) {
                locals.put(statement.root(), local);
            }
            if (!statement.isStored() || !layout.isLocal(statement.root())) {
                stores.add(() -> {
                    assembler.address(targetArray(statement), targetIndex(statement), 0);
                    assembler.local(local);
                    assembler.store();
                });
            }
        }
        stores.forEach(Runnable::run);
    }

    /**
     * Emits one loop that evaluates the given statements, one per iteration. The statements must have identical
     * operations, and differ only in which values they read and write.
     */
    private void loop(List<Statement> sameShape) {
        Statement first = sameShape.get(0);
        List<Runnable> leaves = new ArrayList<>();
        for (int k = 0; k < first.leaves().length; k++) {
            int position = k;
            leaves.add(leafInLoop(sameShape.stream()
                    .mapToInt(statement -> statement.leaves()[position])
                    .toArray()));
        }
        assembler.loop(sameShape.size(), () -> {
            address(
                    targetArray(first),
                    sameShape.stream().mapToInt(this::targetIndex).toArray());
            value(first, leaves.iterator());
            assembler.store();
        });
    }

    /**
     * Returns a callback that emits the load of one operand inside the loop body. An operand that is the same in every
     * iteration is hoisted: it is loaded into a local variable before the loop, and the callback reads that variable.
     *
     * @param stepIndices for each iteration, the position of the operand on the {@link Tape}
     */
    private Runnable leafInLoop(int[] stepIndices) {
        int first = stepIndices[0];
        StatementSplitter.Source source = splitter.source(first);
        if (Arrays.stream(stepIndices).allMatch(stepIndex -> stepIndex == first)) {
            leaf(first);
            int local = assembler.storeInNewLocal();
            return () -> assembler.local(local);
        }
        IntUnaryOperator index = source == StatementSplitter.Source.CONSTANT ? layout::appendConstant : this::index;
        return () -> {
            address(array(source), Arrays.stream(stepIndices).map(index).toArray());
            assembler.load();
        };
    }

    /**
     * Emits the address of array[indices[i]], where i is the loop counter. Equally spaced indices are computed from a
     * constant stride, and any others are looked up in {@link Kernel#table}.
     */
    private void address(int array, int[] indices) {
        int stride = indices[1] - indices[0];
        if (IntStream.range(1, indices.length).allMatch(k -> indices[k] - indices[k - 1] == stride)) {
            assembler.address(array, indices[0], stride);
        } else {
            // The indices are not equally spaced, so store them in a look-up table, as offsets from the first index. In
            // a stencil, the index lists for the different neighbours differ only by a constant, so they then share one
            // list of offsets.
            int[] offsets =
                    Arrays.stream(indices).map(index -> index - indices[0]).toArray();
            int start = tables.computeIfAbsent(IntBuffer.wrap(offsets), unused -> layout.appendToTable(offsets));
            assembler.addressByTable(array, start, indices[0]);
        }
    }

    /**
     * Emits code that leaves the value of a statement on the operand stack.
     *
     * @param leaves one callback for each leaf of the statement's expression tree, from left to right, that emits the
     *     load of that leaf
     */
    private void value(Statement statement, Iterator<Runnable> leaves) {
        if (statement.isStored()) {
            operation(statement.root(), leaves);
        } else {
            tree(statement.root(), leaves);
        }
    }

    private void tree(int stepIndex, Iterator<Runnable> leaves) {
        if (splitter.isLeaf(stepIndex)) {
            leaves.next().run();
        } else {
            operation(stepIndex, leaves);
        }
    }

    private void operation(int stepIndex, Iterator<Runnable> leaves) {
        Tape.Step step = tape.step(stepIndex);
        tree(step.first(), leaves);
        if (step.operation() == Operation.CHOICE) {
            assembler.branch(() -> tree(step.second(), leaves), () -> tree(step.third(), leaves));
            return;
        }
        if (step.operation().arity() == 2) {
            tree(step.second(), leaves);
        }
        assembler.operate(step.operation());
    }

    private void leaf(int stepIndex) {
        Integer local = locals.get(stepIndex);
        StatementSplitter.Source source = splitter.source(stepIndex);
        if (local != null) {
            assembler.local(local);
        } else if (source == StatementSplitter.Source.TIME) {
            assembler.local(Assembler.TIME);
        } else if (tape.formula(stepIndex).isNumber()) {
            assembler.number(tape.step(stepIndex).value());
        } else {
            assembler.address(array(source), index(stepIndex), 0);
            assembler.load();
        }
    }

    private int index(int leaf) {
        return switch (splitter.source(leaf)) {
            case CONSTANT -> layout.constant(leaf);
            case STORED -> layout.stored(leaf);
            default -> tape.step(leaf).index();
        };
    }

    private static int array(StatementSplitter.Source source) {
        return switch (source) {
            case CONSTANT -> Assembler.CONSTANTS;
            case STORED -> Assembler.STORED;
            default -> Assembler.STATE;
        };
    }

    private static int targetArray(Statement statement) {
        return statement.isStored() ? Assembler.STORED : Assembler.OUTPUTS;
    }

    private int targetIndex(Statement statement) {
        return statement.isStored() ? layout.stored(statement.root()) : statement.output();
    }
}
