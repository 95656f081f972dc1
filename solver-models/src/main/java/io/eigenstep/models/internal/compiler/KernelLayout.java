package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out the arrays that {@link Kernel kernels} read. */
final class KernelLayout {
    private static final int NOWHERE = -1;

    private final Tape tape;
    private final List<Expression> constants = new ArrayList<>();
    private final IntStream.Builder table = IntStream.builder();
    private int tableLength;

    /** For each step, its index among the constants or among the stored values. */
    private final int[] indices;

    private int storedCount;

    KernelLayout(StatementSplitter splitter, List<KernelChunk> pieces) {
        this.tape = splitter.tape();
        this.indices = new int[tape.length()];
        Arrays.fill(indices, NOWHERE);
        int[] writer = new int[tape.length()];
        BitSet handedOn = new BitSet();
        for (int p = 0; p < pieces.size(); p++) {
            for (Statement statement : pieces.get(p).statements()) {
                for (int leaf : statement.leaves()) {
                    if (splitter.source(leaf) == StatementSplitter.Source.STORED && writer[leaf] != p) {
                        handedOn.set(leaf);
                    }
                }
                if (statement.isStored()) {
                    writer[statement.root()] = p;
                }
            }
        }
        pieces.stream()
                .flatMap(chunk -> chunk.statements().stream())
                .filter(statement -> statement.isStored() && handedOn.get(statement.root()))
                .forEach(statement -> indices[statement.root()] = storedCount++);
    }

    /** Whether only the kernel that computes a stored value reads it, so that a local variable will do. */
    boolean isLocal(int place) {
        return indices[place] == NOWHERE;
    }

    int stored(int place) {
        return indices[place];
    }

    int constant(int place) {
        if (indices[place] == NOWHERE) {
            indices[place] = freshConstant(place);
        }
        return indices[place];
    }

    /** The next index among the constants, so that those of a loop lie side by side. */
    int freshConstant(int place) {
        constants.add(tape.formula(place));
        return constants.size() - 1;
    }

    /** Appends to the table, and returns where. */
    int tabulate(int[] entries) {
        Arrays.stream(entries).forEach(table);
        tableLength += entries.length;
        return tableLength - entries.length;
    }

    List<Expression> constants() {
        return constants;
    }

    /** To be asked once, when all the kernels are written. */
    int[] table() {
        return table.build().toArray();
    }

    int storedCount() {
        return storedCount;
    }
}
