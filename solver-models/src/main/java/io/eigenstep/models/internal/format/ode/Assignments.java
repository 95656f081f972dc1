package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A simultaneous assignment to some state components: all new values are computed from the old state before any is
 * written.
 */
final class Assignments {
    private final int[] components;
    private final Tape formulas;

    Assignments(Map<Symbol, Expression> values, StateLayout layout, Function<List<Expression>, Tape> recorder) {
        this.components = values.keySet().stream().mapToInt(layout::indexOf).toArray();
        this.formulas = recorder.apply(List.copyOf(values.values()));
    }

    /**
     * Translates the sequential assignments of an event into one simultaneous assignment. A formula that reads a
     * variable assigned earlier in the event gets the new value. A formula that reads a parameter always gets the value
     * from before the event.
     */
    static Assignments of(GlobalStatement event, SymbolResolver resolver) {
        Map<Symbol, Expression> values = new LinkedHashMap<>();
        Map<Symbol, Expression> visible = new HashMap<>();
        for (Definition assignment : event.assignments()) {
            Symbol target = StateLayout.target(resolver.file.symbols, assignment);
            Expression value = new Translator(resolver, event.line(), visible).translate(assignment.formula());
            values.put(target, value);
            if (target.kind != Kind.PARAMETER) {
                visible.put(target, value);
            }
        }
        return new Assignments(values, resolver.layout, formulas -> resolver.record(event.line(), formulas));
    }

    /** Returns the indices of the state components that the assigned formulas read. */
    IntStream reads() {
        return formulas.components();
    }

    boolean isEmpty() {
        return components.length == 0;
    }

    /** Evaluates the formulas at (t, y), and overwrites the assigned components of y. */
    void apply(double t, double[] y, double[] parameters) {
        double[] values = formulas.evaluate(t, y, parameters);
        for (int k = 0; k < components.length; k++) {
            y[components[k]] = values[k];
        }
    }
}
