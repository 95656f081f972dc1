package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Splits a tape into {@link Statement statements} for code generation. A subexpression becomes a statement of its own
 * if it is used more than once and is expensive to recompute, or if its tree would otherwise grow too large.
 */
final class StatementSplitter {
    /**
     * Maximum number of nodes in the expression tree of one statement. Each node takes at most about 14 bytes of
     * bytecode.
     */
    private static final int MAX_TREE_NODES = 200;

    /**
     * Maximum size, in nodes, of a shared subexpression of sums and products that is recomputed at each use. Up to this
     * size, recomputing is cheaper than storing the value.
     */
    private static final int MAX_RECOMPUTED_NODES = 9;

    private static final Set<Operation> CHEAP =
            Set.of(Operation.PLUS, Operation.MINUS, Operation.TIMES, Operation.NEGATE);

    /** The origin of the value at a leaf of a statement's expression tree. */
    enum Source {
        CONSTANT,
        TIME,
        STATE,
        STORED
    }

    private final Tape tape;

    /**
     * For each tape step, the dependency level of the statement that stores its value, or 0 if the value is not stored.
     */
    private final int[] levels;

    private final List<Statement> statements = new ArrayList<>();

    StatementSplitter(Tape tape) {
        this.tape = tape;
        this.levels = new int[tape.length()];
        int[] uses = tape.uses();
        int[] sizes = new int[tape.length()];
        boolean[] costly = new boolean[tape.length()];
        for (int stepIndex = 0; stepIndex < tape.length(); stepIndex++) {
            Tape.Step step = tape.step(stepIndex);
            sizes[stepIndex] = 1;
            if (isLeaf(stepIndex)) {
                continue;
            }
            costly[stepIndex] = !CHEAP.contains(step.operation());
            for (int k = 0; k < step.operation().arity(); k++) {
                sizes[stepIndex] += sizes[step.operand(k)];
                costly[stepIndex] |= costly[step.operand(k)];
            }
            boolean worthSharing =
                    uses[stepIndex] > 1 && (costly[stepIndex] || sizes[stepIndex] > MAX_RECOMPUTED_NODES);
            if (worthSharing || sizes[stepIndex] > MAX_TREE_NODES / 3) {
                levels[stepIndex] = add(stepIndex, Statement.STORED).level();
                sizes[stepIndex] = 1;
                costly[stepIndex] = false;
            }
        }
        for (int k = 0; k < tape.outputCount(); k++) {
            add(tape.output(k), k);
        }
    }

    Tape tape() {
        return tape;
    }

    /** Returns the statements, ordered so that each comes after the statements whose results it reads. */
    List<Statement> statements() {
        return statements;
    }

    /**
     * Returns true if the tape step is a leaf in the expression trees that use it: a constant, the time, a state
     * component, or an intermediate value that a statement of its own computes.
     */
    boolean isLeaf(int stepIndex) {
        return levels[stepIndex] > 0
                || tape.formula(stepIndex).isConstant()
                || tape.step(stepIndex).operation().arity() == 0;
    }

    Source source(int leaf) {
        if (levels[leaf] > 0) {
            return Source.STORED;
        }
        Expression formula = tape.formula(leaf);
        return formula.isConstant() ? Source.CONSTANT : formula.readsTime() ? Source.TIME : Source.STATE;
    }

    /**
     * Returns, for each leaf of two statements of the same shape, the index of the state component in {@code to} minus
     * that in {@code from}. The entry is 0 for a leaf that is not a state component.
     */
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

    /**
     * Appends the shape encoding and the leaves of the tree rooted at a tape step, and returns the highest level among
     * the statements that the tree reads, or 0 if it reads none.
     */
    @SuppressWarnings("EnumOrdinal") // Shapes are compared only within one process, and never saved.
    private int describe(int stepIndex, StringBuilder shape, IntStream.Builder leaves) {
        if (isLeaf(stepIndex)) {
            shape.append((char) source(stepIndex).ordinal());
            leaves.add(stepIndex);
            return levels[stepIndex];
        }
        Tape.Step step = tape.step(stepIndex);
        shape.append((char) ('A' + step.operation().ordinal()));
        int level = 0;
        for (int k = 0; k < step.operation().arity(); k++) {
            level = Math.max(level, describe(step.operand(k), shape, leaves));
        }
        return level;
    }
}
