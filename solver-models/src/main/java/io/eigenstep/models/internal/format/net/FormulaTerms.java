package io.eigenstep.models.internal.format.net;

import io.eigenstep.RightHandSide;
import io.eigenstep.models.internal.compiler.CompiledFormulas;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the contribution to f or J of the reactions whose rates are general formulas, which are compiled to
 * bytecode. Thread-safe.
 */
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
final class FormulaTerms {
    /** The compiled formulas, or null if there are none, so that a mass-action network does not load the compiler. */
    private final @Nullable CompiledFormulas formulas;

    private final ScatterTable stoichiometry;

    /** Per-thread workspace for the values of the formulas. */
    private final ThreadLocal<double[]> workspace;

    /**
     * Compiles the formulas.
     *
     * @param stoichiometry maps the values of the formulas to the entries of f or J
     */
    FormulaTerms(List<Expression> formulas, ScatterTable stoichiometry) {
        int count = formulas.size();
        this.formulas = count == 0 ? null : new CompiledFormulas(Tape.of(formulas));
        this.stoichiometry = stoichiometry;
        this.workspace = ThreadLocal.withInitial(() -> new double[count]);
    }

    /**
     * Binds the parameter values, and returns a function that calls {@code massAction} to fill the entries of f or J,
     * and then adds the contributions of the formulas.
     */
    RightHandSide addedTo(RightHandSide massAction, ParameterValues parameters) {
        if (formulas == null) {
            return massAction;
        }
        RightHandSide bound = formulas.with(parameters);
        return (t, y, entries) -> {
            double[] values = workspace.get();
            massAction.evaluate(t, y, entries);
            bound.evaluate(t, y, values);
            stoichiometry.addProduct(values, entries);
        };
    }
}
