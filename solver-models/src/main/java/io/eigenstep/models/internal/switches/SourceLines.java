package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;

/** Records which line of a model file each formula comes from, so that a message can name the line of a switch. */
public final class SourceLines {
    private final List<Expression> formulas = new ArrayList<>();
    private final List<Integer> lines = new ArrayList<>();

    /** Records a formula. A formula that is part of another must be recorded first, or it takes the other's line. */
    public void add(int line, Expression formula) {
        if (formula.readsState()) {
            formulas.add(formula);
            lines.add(line);
        }
    }

    /** Records a formula as {@link #add} does, but only if its outermost operation is a switch. */
    public void addIfSwitch(int line, Expression formula) {
        if (HeldFormulas.isSwitch(formula.operation())) {
            add(line, formula);
        }
    }

    /** Returns words such as "the sign on line 3" for an operation that switches. */
    String describe(Expression operation) {
        String name = switch (operation.operation()) {
            case SIGN -> "the sign function";
            case FLOOR -> "the floor function";
            case MOD -> "the mod function";
            default -> "the switch";
        };
        // A tape lists its operations in the order in which the formulas first use them.
        List<Expression> all = new ArrayList<>(formulas);
        all.add(operation);
        Tape tape = Tape.of(all);
        for (int k = 0; k < formulas.size(); k++) {
            if (tape.output(k) >= tape.output(formulas.size())) {
                return name + " on line " + lines.get(k);
            }
        }
        return name;
    }
}
