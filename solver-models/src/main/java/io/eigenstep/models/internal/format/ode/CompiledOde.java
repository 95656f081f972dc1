package io.eigenstep.models.internal.format.ode;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;

import io.eigenstep.Event;
import io.eigenstep.Problem;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.signs.SignAnalysis;
import io.eigenstep.models.internal.switches.StateSwitches;
import io.eigenstep.models.internal.switches.Switches;
import io.eigenstep.models.internal.text.ExpansionLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An XPPAUT .ode file compiled to a right-hand side, Jacobian, events and outputs. It can be reused for all parameter
 * values that leave the structure of the equations, such as the limits of sums, unchanged.
 */
final class CompiledOde {
    final OdeFile file;
    final StateLayout layout;
    final List<String> outputNames;
    final Tape outputs;

    private final CompiledRhs compiledRhs;
    private final InitialConditions initialConditions;
    private final List<CompiledEvent> events;
    private final Switches switches;
    private final SignAnalysis signs;
    private final @Nullable StateSwitches stateSwitches;

    /**
     * The derived parameters ({@code !b=formula} in the file) that the caller had overridden when this model was
     * compiled. Their formulas are not part of the compiled code.
     */
    private final Set<Symbol> replacedDerived;
    /**
     * The expressions in the parameters whose values were built into the compiled code, because they determine the
     * structure of the equations. An example is the upper limit of a sum, which is expanded term by term.
     */
    private final Tape assumptions;
    /**
     * The values at compile time of the expressions in {@link #assumptions}, such as the limits of sums, which
     * determine the structure of the equations. The compiled code can be reused only for parameters that give these
     * same values.
     */
    private final double[] assumed;

    CompiledOde(OdeFile file, Values values) {
        this.file = file;
        this.layout = new StateLayout(file);
        SymbolResolver resolver = new SymbolResolver(file, layout, values);
        List<Expression> formulas = layout.components().stream()
                .map(symbol -> equation(symbol, resolver))
                .toList();
        this.initialConditions = new InitialConditions(resolver);
        this.events = file.events.stream()
                .filter(event -> event.sign() != 0)
                .map(event -> new CompiledEvent(event, resolver))
                .toList();
        this.outputNames = columnNames();
        this.outputs = Tape.of(file.outputs.stream()
                .map(aux -> resolver.translate(aux.line(), aux.formula()))
                .toList());
        Map<Integer, Expression> differential = differentialEquations(formulas);
        this.switches = switches(formulas, differential, resolver.expansionLimit);
        this.compiledRhs = new CompiledRhs(formulas, layout.order());
        this.signs = new SignAnalysis(
                differential,
                IntStream.range(0, formulas.size())
                        .filter(k -> !differential.containsKey(k))
                        .mapToObj(formulas::get)
                        .toList());
        int order = layout.order();
        this.stateSwitches = StateSwitches.find(
                formulas,
                switches,
                values.parameters.length,
                resolver.sourceLines,
                held -> new CompiledRhs(held, order)::problem);
        this.replacedDerived = values.replacedDerived;
        this.assumptions = resolver.assumptions();
        this.assumed = assumed(values);
    }

    /** Returns true if the given values lead to equations of the same structure, so that no recompilation is needed. */
    boolean isReusableFor(Values values) {
        return replacedDerived.equals(values.replacedDerived) && Arrays.equals(assumed, assumed(values));
    }

    Problem problem(Values values) {
        List<Symbol> components = layout.components();
        Problem plain = compiledRhs.problem(ParameterValues.fixed(values.parameters), initialConditions.state(values));
        Problem switching = stateSwitches == null ? plain : stateSwitches.addTo(plain, values.parameters);
        Problem problem = switches.addBreakpointsTo(switching, values.parameters)
                .withNames(components.stream().map(symbol -> symbol.name).toList())
                .withEvents(events.stream()
                        .map(event -> event.with(values.parameters))
                        .toArray(Event[]::new))
                .withThreadSafe(true);
        problem = signs.addHintsTo(problem, values.parameters);
        return file.constraints.isEmpty()
                ? problem
                : problem.withDiagonalMassMatrix(components.stream()
                        .mapToDouble(symbol -> symbol.kind == Kind.UNKNOWN ? 0 : 1)
                        .toArray());
    }

    private double[] assumed(Values values) {
        return assumptions.evaluate(0, new double[0], values.parameters);
    }

    /**
     * Returns the right-hand side for a state component. For a differential variable this is its derivative, and for an
     * algebraic unknown the residual of its equation. For a parameter, which is in the state only because events assign
     * to it, the result is zero.
     */
    private Expression equation(Symbol component, SymbolResolver resolver) {
        if (component.kind == Kind.UNKNOWN) {
            Definition constraint = file.constraints.get(component.index);
            return resolver.translate(constraint.line(), constraint.formula());
        }
        return component.kind == Kind.PARAMETER ? ZERO : resolver.translate(component.line, component.formula);
    }

    /** Returns the formulas of the components that are not algebraic unknowns, by their index in the state. */
    private Map<Integer, Expression> differentialEquations(List<Expression> formulas) {
        Map<Integer, Expression> differential = new HashMap<>();
        for (int k = 0; k < formulas.size(); k++) {
            if (layout.components().get(k).kind != Kind.UNKNOWN) {
                differential.put(k, formulas.get(k));
            }
        }
        return differential;
    }

    private Switches switches(
            List<Expression> formulas, Map<Integer, Expression> differential, ExpansionLimit expansionLimit) {
        return new Switches(
                Stream.concat(formulas.stream(), events.stream().map(CompiledEvent::switches))
                        .toList(),
                differential,
                expansionLimit.forLine(0));
    }

    /**
     * Returns unique column names for the {@code aux} outputs. An output may have the same name as a variable, the time
     * column or another output, and then gets the suffix ".aux", ".aux2" and so on.
     */
    private List<String> columnNames() {
        Set<String> taken = new HashSet<>(Set.of("time"));
        layout.components().subList(0, layout.stateCount()).forEach(symbol -> taken.add(SymbolTable.key(symbol.name)));
        Map<String, Integer> repeats = new HashMap<>();
        List<String> names = new ArrayList<>();
        for (Definition aux : file.outputs) {
            int repeat = taken.add(aux.key()) ? 0 : repeats.merge(aux.key(), 1, Integer::sum);
            names.add(repeat == 0 ? aux.name() : aux.name() + ".aux" + (repeat == 1 ? "" : repeat));
        }
        return List.copyOf(names);
    }
}
