package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Cuts a tape into {@link Statement statements}: at steps that are shared and costly, and where a tree grows large. */
final class StatementSplitter {
    /** In nodes, each of which takes at most about 14 bytes of code. */
    private static final int LARGEST_TREE = 200;

    /** Sums and products of up to this many nodes cost less to repeat than to store. */
    private static final int LARGEST_REPEATED = 9;

    private static final Set<Operation> CHEAP =
            Set.of(Operation.PLUS, Operation.MINUS, Operation.TIMES, Operation.NEGATE);

    /** Where the value of a leaf comes from. */
    enum Source {
        CONSTANT,
        TIME,
        STATE,
        STORED
    }

    private final Tape tape;

    /** For each step, the level of the statement that stores it, or 0. */
    private final int[] levels;

    private final List<Statement> statements = new ArrayList<>();

    StatementSplitter(Tape tape) {
        this.tape = tape;
        this.levels = new int[tape.length()];
        int[] uses = tape.uses();
        int[] sizes = new int[tape.length()];
        boolean[] costly = new boolean[tape.length()];
        for (int place = 0; place < tape.length(); place++) {
            Tape.Step step = tape.step(place);
            sizes[place] = 1;
            if (isLeaf(place)) {
                continue;
            }
            costly[place] = !CHEAP.contains(step.operation());
            for (int k = 0; k < step.operation().arity(); k++) {
                sizes[place] += sizes[step.operand(k)];
                costly[place] |= costly[step.operand(k)];
            }
            boolean worthSharing = uses[place] > 1 && (costly[place] || sizes[place] > LARGEST_REPEATED);
            if (worthSharing || sizes[place] > LARGEST_TREE / 3) {
                levels[place] = add(place, Statement.STORED).level();
                sizes[place] = 1;
                costly[place] = false;
            }
        }
        for (int k = 0; k < tape.outputCount(); k++) {
            add(tape.output(k), k);
        }
    }

    Tape tape() {
        return tape;
    }

    /** Each comes after those that it reads. */
    List<Statement> statements() {
        return statements;
    }

    /** Whether a tree ends at this step, unless it is the tree that stores it. */
    boolean isLeaf(int place) {
        return levels[place] > 0
                || tape.formula(place).isConstant()
                || tape.step(place).operation().arity() == 0;
    }

    Source source(int leaf) {
        if (levels[leaf] > 0) {
            return Source.STORED;
        }
        Expression formula = tape.formula(leaf);
        return formula.isConstant() ? Source.CONSTANT : formula.readsTime() ? Source.TIME : Source.STATE;
    }

    /** How far each component that a statement reads lies beyond that of another with the same shape. */
    int[] strides(Statement from, Statement to) {
        int[] strides = new int[from.leaves().length];
        for (int k = 0; k < strides.length; k++) {
            Tape.Step leaf = tape.step(from.leaves()[k]);
            strides[k] = leaf.operation() == Operation.STATE
                    ? tape.step(to.leaves()[k]).index() - leaf.index()
                    : 0;
        }
        return strides;
    }

    private Statement add(int root, int output) {
        StringBuilder shape = new StringBuilder(output == Statement.STORED ? "=" : ">");
        IntStream.Builder found = IntStream.builder();
        int level = 1 + describe(root, shape, found);
        Statement statement = new Statement(
                root, output, level, shape.toString(), found.build().toArray());
        statements.add(statement);
        return statement;
    }

    /** Appends a tree's shape and leaves, and returns the highest level that it reads. */
    @SuppressWarnings("EnumOrdinal") // A shape is only ever compared with others of the same run.
    private int describe(int place, StringBuilder shape, IntStream.Builder leaves) {
        if (isLeaf(place)) {
            shape.append((char) source(place).ordinal());
            leaves.add(place);
            return levels[place];
        }
        Tape.Step step = tape.step(place);
        shape.append((char) ('A' + step.operation().ordinal()));
        int level = 0;
        for (int k = 0; k < step.operation().arity(); k++) {
            level = Math.max(level, describe(step.operand(k), shape, leaves));
        }
        return level;
    }
}
