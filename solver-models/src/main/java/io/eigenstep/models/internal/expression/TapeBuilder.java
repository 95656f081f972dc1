package io.eigenstep.models.internal.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A {@link Tape} in the making. Reading a large model spends much of its time here, hence the unboxed tables. */
final class TapeBuilder {
    private static final long ODD = 0x9E3779B97F4A7C15L;

    private final List<Tape.Step> steps = new ArrayList<>();
    private final List<Expression> formulas = new ArrayList<>();
    private final Places bySerial = new Places();
    private final Places byHash = new Places();
    private final Deque<Expression> pending = new ArrayDeque<>();

    /** Records what is new of a formula, and returns its place. */
    int add(Expression root) {
        int place = 0;
        pending.push(root);
        while (!pending.isEmpty()) {
            Expression formula = pending.getFirst();
            int waiting = pending.size();
            int third = operand(formula, 2);
            int second = operand(formula, 1);
            int first = operand(formula, 0);
            if (pending.size() == waiting) {
                place = place(pending.pop(), first, second, third);
            }
        }
        return place;
    }

    Tape.Step[] steps() {
        return steps.toArray(Tape.Step[]::new);
    }

    Expression[] formulas() {
        return formulas.toArray(Expression[]::new);
    }

    /** The place of an operand. One that has none yet goes on the stack. */
    private int operand(Expression formula, int k) {
        if (k >= formula.operation().arity()) {
            return 0;
        }
        int place = bySerial.get(formula.operand(k).serial());
        if (place == Places.NONE) {
            pending.push(formula.operand(k));
        }
        return place;
    }

    private int place(Expression formula, int first, int second, int third) {
        Operation operation = formula.operation();
        long key = Double.hashCode(formula.value()) * ODD + operation.hashCode();
        key = ((key * ODD + first) * ODD + second) * ODD + third;
        for (; ; key++) {
            int place = byHash.get(key);
            if (place == Places.NONE) {
                place = steps.size();
                steps.add(new Tape.Step(operation, formula.value(), first, second, third));
                formulas.add(formula);
                byHash.put(key, place);
            }
            Tape.Step step = steps.get(place);
            if (step.operation() == operation
                    && Double.compare(step.value(), formula.value()) == 0
                    && step.first() == first
                    && step.second() == second
                    && step.third() == third) {
                bySerial.put(formula.serial(), place);
                return place;
            }
        }
    }

    /** A hash table with open addressing. */
    private static final class Places {
        static final int NONE = -1;

        /** Each key, and after it one more than its place, so that 0 marks a free slot. */
        private long[] slots = new long[32];

        private int count;

        int get(long key) {
            return (int) slots[slot(key) + 1] - 1;
        }

        void put(long key, int place) {
            if (++count > slots.length / 4) {
                long[] old = slots;
                slots = new long[2 * old.length];
                for (int k = 0; k < old.length; k += 2) {
                    if (old[k + 1] != 0) {
                        store(old[k], old[k + 1]);
                    }
                }
            }
            store(key, place + 1L);
        }

        private void store(long key, long entry) {
            int slot = slot(key);
            slots[slot] = key;
            slots[slot + 1] = entry;
        }

        private int slot(long key) {
            int slot = (int) ((key * ODD) >>> Long.numberOfLeadingZeros(slots.length - 1L)) & -2;
            while (slots[slot + 1] != 0 && slots[slot] != key) {
                slot = (slot + 2) & (slots.length - 1);
            }
            return slot;
        }
    }
}
