package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.format.net.NetFile.Entry;
import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.BitSet;
import java.util.Map;

/**
 * The parameter values and initial amounts of a reaction network for one run: the file's values with the caller's
 * overrides applied.
 */
final class Constants {
    final double[] parameters;
    final double[] initialState;

    /**
     * The indices of the parameters whose values may differ from the file's. These are the parameters that the caller
     * has overridden, and those that may depend on them. A parameter is assumed to be dependent if the file lists it
     * after an overridden one and gives its value as anything but an unsigned number.
     */
    final BitSet varied = new BitSet();

    private final Scope scope = new Scope();
    private final Map<String, Double> overrides;

    Constants(NetFile file, Map<String, Double> overrides) {
        this.overrides = overrides;
        this.parameters = new double[file.parameters().size()];
        for (int k = 0; k < parameters.length; k++) {
            Entry entry = file.parameters().get(k);
            String name = Scope.checkedName(entry, entry.field(0, "name"));
            parameters[k] = read(entry);
            scope.define(entry, Scope.Kind.PARAMETER, name, Algebra.number(parameters[k]));
            boolean mayDependOnOverride = !varied.isEmpty()
                    && !Cursor.NUMBER.matcher(entry.rest(1, "value")).matches();
            varied.set(k, overrides.containsKey(name) || mayDependOnOverride);
        }
        this.initialState = new double[file.species().size()];
        for (int k = 0; k < initialState.length; k++) {
            initialState[k] = read(file.species().get(k));
        }
    }

    private double read(Entry entry) {
        String name = entry.field(0, "name");
        Expression written = FormulaParser.parse(entry, entry.rest(1, "value"), scope);
        if (!written.isNumber()) {
            throw entry.error("the value of " + ModelInputException.quote(name) + " must not depend on time");
        }
        double value = overrides.getOrDefault(name, written.value());
        if (!Double.isFinite(value)) {
            throw entry.error("the value of " + ModelInputException.quote(name) + " is " + value);
        }
        return value;
    }
}
