package io.eigenstep.models.internal.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Builds a {@link Tape} by sorting expression nodes topologically and merging common subexpressions. Reading a large
 * model spends much of its time here, so the hash tables use primitive arrays instead of boxed keys.
 */
final class TapeBuilder {
    /** The odd multiplier of Fibonacci hashing, 2⁶⁴ divided by the golden ratio. */
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final List<Tape.Step> steps = new ArrayList<>();
    private final List<Expression> formulas = new ArrayList<>();
    /**
     * The position on the {@link Tape} of each expression object already recorded, keyed by the object's unique
     * identifier.
     */
    private final IndexMap bySerial = new IndexMap();
    /**
     * The position of each instruction on the {@link Tape}, keyed by a hash of its operation, value and operands. This
     * map finds common subexpressions.
     */
    private final IndexMap byHash = new IndexMap();

    private final Deque<Expression> pending = new ArrayDeque<>();

    /**
     * Appends the nodes of an expression that are not yet on the {@link Tape}, and returns the position of the root
     * node on the tape.
     */
    int add(Expression root) {
        int stepIndex = 0;
        pending.push(root);
        while (!pending.isEmpty()) {
            Expression formula = pending.getFirst();
            int pendingCount = pending.size();
            int third = operand(formula, 2);
            int second = operand(formula, 1);
            int first = operand(formula, 0);
            if (pending.size() == pendingCount) {
                stepIndex = findOrAppend(pending.pop(), first, second, third);
            }
        }
        return stepIndex;
    }

    Tape.Step[] steps() {
        return steps.toArray(new Tape.Step[0]);
    }

    Expression[] formulas() {
        return formulas.toArray(new Expression[0]);
    }

    /**
     * Returns the position on the {@link Tape} of the formula's operand k, or 0 if there is no such operand. If the
     * operand is not yet on the tape, pushes it on the stack of nodes to be recorded and returns −1.
     */
    private int operand(Expression formula, int k) {
        if (k >= formula.operation().arity()) {
            return 0;
        }
        int stepIndex = bySerial.get(formula.operand(k).serial());
        if (stepIndex == IndexMap.NONE) {
            pending.push(formula.operand(k));
        }
        return stepIndex;
    }

    /**
     * Returns the position on the {@link Tape} of the instruction for the formula's top-level operation, whose operands
     * are at the three given positions. The instruction is appended unless an identical one exists.
     */
    private int findOrAppend(Expression formula, int first, int second, int third) {
        Operation operation = formula.operation();
        long key = Double.hashCode(formula.value()) * HASH_MULTIPLIER + operation.hashCode();
        key = ((key * HASH_MULTIPLIER + first) * HASH_MULTIPLIER + second) * HASH_MULTIPLIER + third;
        for (; ; key++) {
            int stepIndex = byHash.get(key);
            if (stepIndex == IndexMap.NONE) {
                stepIndex = steps.size();
                steps.add(new Tape.Step(operation, formula.value(), first, second, third));
                formulas.add(formula);
                byHash.put(key, stepIndex);
            }
            Tape.Step step = steps.get(stepIndex);
            if (step.operation() == operation
                    && Double.compare(step.value(), formula.value()) == 0
                    && step.first() == first
                    && step.second() == second
                    && step.third() == third) {
                bySerial.put(formula.serial(), stepIndex);
                return stepIndex;
            }
        }
    }

    /** A hash map from long keys to positions on the {@link Tape}, with open addressing and linear probing. */
    private static final class IndexMap {
        static final int NONE = -1;

        /**
         * The hash table, with two consecutive elements per slot: the key, and then the mapped value plus one. Adding
         * one lets 0 mark an empty slot.
         */
        private long[] slots = new long[32];

        private int count;

        int get(long key) {
            return (int) slots[slot(key) + 1] - 1;
        }

        void put(long key, int stepIndex) {
            if (++count > slots.length / 4) {
                long[] old = slots;
                slots = new long[2 * old.length];
                for (int k = 0; k < old.length; k += 2) {
                    if (old[k + 1] != 0) {
                        store(old[k], old[k + 1]);
                    }
                }
            }
            store(key, stepIndex + 1L);
        }

        private void store(long key, long entry) {
            int slot = slot(key);
            slots[slot] = key;
            slots[slot + 1] = entry;
        }

        private int slot(long key) {
            int slot = (int) ((key * HASH_MULTIPLIER) >>> Long.numberOfLeadingZeros(slots.length - 1L)) & -2;
            while (slots[slot + 1] != 0 && slots[slot] != key) {
                slot = (slot + 2) & (slots.length - 1);
            }
            return slot;
        }
    }
}
