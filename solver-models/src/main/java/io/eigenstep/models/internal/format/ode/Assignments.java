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

/** New values for some components, all computed from the same old state. */
final class Assignments {
    private final int[] components;
    private final Tape formulas;

    Assignments(Map<Symbol, Expression> values, StateLayout layout, Function<List<Expression>, Tape> recorder) {
        this.components = values.keySet().stream().mapToInt(layout::indexOf).toArray();
        this.formulas = recorder.apply(List.copyOf(values.values()));
    }

    /** Those of an event. Each sees the variables that have been set before it, but only the old parameters. */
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

    /** The components that the formulas read. */
    IntStream reads() {
        return formulas.components();
    }

    boolean isEmpty() {
        return components.length == 0;
    }

    void apply(double t, double[] y, double[] parameters) {
        double[] values = formulas.evaluate(t, y, parameters);
        for (int k = 0; k < components.length; k++) {
            y[components[k]] = values[k];
        }
    }
}
