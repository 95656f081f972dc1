package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Computes the initial state of an .ode model from the parameters, the initial values, the guesses for algebraic
 * unknowns and the events at the start time, applied in that order.
 */
final class InitialConditions {
    private final StateLayout layout;
    private final double time;
    private final Assignments initialValues;
    private final Assignments guesses;
    private final List<Assignments> events = new ArrayList<>();

    /**
     * For each symbol that an initial value or an event at the start time sets, the line of the statement that is
     * applied last. If the symbol's initial value is not finite, the error is reported on that line.
     */
    private final Map<Symbol, Line> origins = new HashMap<>();

    InitialConditions(SymbolResolver resolver) {
        OdeFile file = resolver.file;
        this.layout = resolver.layout;
        this.time = file.options.start();
        Map<Symbol, Expression> values = new LinkedHashMap<>();
        for (Definition definition : file.initialValues) {
            Expression value = resolver.translate(definition.line(), definition.formula());
            if (resolver.readsVariable(definition.line(), value)) {
                throw definition
                        .line()
                        .error("the initial value of " + ModelInputException.quote(definition.name())
                                + " must not depend on a variable");
            }
            Symbol variable = file.symbols.find(definition.name()).orElseThrow();
            values.put(variable, value);
            origins.put(variable, definition.line());
        }
        this.initialValues = new Assignments(values, layout, Tape::of);
        Map<Symbol, Expression> guessed = new LinkedHashMap<>();
        file.symbols
                .family(Kind.UNKNOWN)
                .forEach(unknown -> guessed.put(unknown, resolver.translate(unknown.line, unknown.formula)));
        this.guesses = new Assignments(guessed, layout, Tape::of);
        for (GlobalStatement event : file.events) {
            if (event.sign() == 0) {
                requireAtStart(event, resolver);
                Assignments assignments = Assignments.of(event, resolver);
                if (assignments.reads().anyMatch(k -> layout.components().get(k).kind == Kind.UNKNOWN)) {
                    throw event.line().unsupported("an event at the start that reads an algebraic unknown");
                }
                events.add(assignments);
                event.assignments().forEach(set -> origins.put(StateLayout.target(file.symbols, set), event.line()));
            }
        }
    }

    /**
     * Returns a new initial state for the given parameters and overrides. Throws an input error if a component is not
     * finite.
     */
    double[] state(Values values) {
        List<Symbol> components = layout.components();
        double[] y = components.stream()
                .mapToDouble(symbol -> symbol.kind == Kind.PARAMETER ? values.parameters[symbol.index] : 0)
                .toArray();
        for (Assignments stage : List.of(initialValues, guesses)) {
            stage.apply(time, y, values.parameters);
            values.initial.forEach((symbol, value) -> y[layout.indexOf(symbol)] = value);
        }
        events.forEach(event -> event.apply(time, y, values.parameters));
        for (int k = 0; k < y.length; k++) {
            if (!Double.isFinite(y[k])) {
                Symbol symbol = components.get(k);
                throw origins.getOrDefault(symbol, symbol.line)
                        .error("the initial value of " + ModelInputException.quote(symbol.name) + " is " + y[k]);
            }
        }
        return y;
    }

    /**
     * Throws an input error unless an event statement {@code global 0 condition} is certain to fire at the start time
     * t₀. An XPPAUT event with sign 0 fires only where its condition is exactly zero. That is guaranteed only for the
     * condition t − t₀, so any other is rejected.
     */
    private void requireAtStart(GlobalStatement event, SymbolResolver resolver) {
        Expression condition = resolver.translate(event.line(), event.condition());
        Operation operation = condition.operation();
        boolean fires = operation == Operation.TIME
                ? time == 0
                : (operation == Operation.PLUS || operation == Operation.MINUS)
                        && condition.operand(0).operation() == Operation.TIME
                        && condition.operand(1).isConstant()
                        && operation.apply(time, resolver.assume(event.line(), condition.operand(1)), 0) == 0;
        if (!fires) {
            throw event.line()
                    .unsupported(
                            "an event of sign 0, other than 'global 0 t' or 'global 0 t-t0' for the start time t0,");
        }
    }
}
