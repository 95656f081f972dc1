package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Splits the expressions on a {@link Tape} into assignments ({@link Statement}) for code generation. Each output gets
 * one assignment. A subexpression gets its own if it is used more than once and is expensive to recompute. It also gets
 * one if the enclosing expression tree could otherwise grow too large.
 */
final class StatementSplitter {
    /**
     * Maximum number of nodes in the expression tree of one generated assignment. Each node takes at most about 14
     * bytes of bytecode. An operation has up to three operands, so the limit is enforced by giving its own assignment
     * to every subexpression larger than a third of the limit.
     */
    private static final int MAX_TREE_NODES = 200;

    /**
     * Maximum size, in expression nodes, of a common subexpression that generated code recomputes at each use, which is
     * cheaper than storing it. An operand that is constant or already stored counts as one node. A common subexpression
     * is computed once and stored if it is larger, or if it needs an operation other than addition, subtraction,
     * negation or multiplication.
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
     * For each subexpression, by position on the {@link Tape}, the dependency depth of the assignment that stores it as
     * an intermediate value, or 0 if there is no such assignment. The depth is 1 if the assignment reads no other
     * intermediate value. Otherwise it is one more than the greatest depth among the values read.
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
     * Returns true if the subexpression at the given {@link Tape} position is loaded, rather than computed, by the
     * statements that use it. Such a leaf is a constant, the time, a state component, or an intermediate value that
     * another statement stores.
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
     * Returns the strides with which a loop would read y in going from one statement to the next. The two statements
     * must have identical operations. Entry k is the index into y that leaf k of {@code to} reads, minus the index that
     * leaf k of {@code from} reads. It is 0 for a leaf that is not a state component.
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
     * Traverses the expression tree rooted at the given {@link Tape} position in prefix order. Appends one character
     * per node to {@code shape}, which encodes the operation or the kind of leaf, and the position of each leaf to
     * {@code leaves}.
     *
     * @return the greatest dependency depth ({@link Statement#level}) among the statements whose results the tree
     *     reads, or 0 if it reads none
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
