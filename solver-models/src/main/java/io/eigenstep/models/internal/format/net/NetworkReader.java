package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.format.net.NetFile.Entry;
import io.eigenstep.models.internal.switches.SourceLines;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Interprets the entries of a {@link NetFile} as species, groups and reactions with symbolic rates. The blocks are
 * processed in dependency order: parameters, species, groups, functions, reactions.
 */
final class NetworkReader {

    final Species species;
    final Map<String, Expression> groups = new LinkedHashMap<>();
    final List<Reaction> reactions = new ArrayList<>();
    final SourceLines sourceLines = new SourceLines();

    private final Scope scope = new Scope();

    /**
     * Reads the network. The parameters whose indices are in {@code symbolic} remain symbols in the expressions, and
     * the others are replaced by their {@code values}.
     */
    NetworkReader(NetFile file, double[] values, BitSet symbolic) {
        for (int k = 0; k < values.length; k++) {
            Entry entry = file.parameters().get(k);
            Expression expression = symbolic.get(k) ? Algebra.parameter(k) : Algebra.number(values[k]);
            scope.define(entry, Scope.Kind.PARAMETER, entry.field(0, "name"), expression);
        }
        this.species = new Species(file.species());
        for (Entry entry : file.groups()) {
            readGroup(entry);
        }
        for (Entry entry : file.functions()) {
            readFunction(entry);
        }
        for (Entry entry : file.reactions()) {
            readReaction(entry);
        }
    }

    private void readGroup(Entry entry) {
        String name = entry.field(0, "name");
        Expression group =
                entry.fields().size() == 1 ? Algebra.ZERO : species.weightedSum(entry, entry.rest(1, "species"));

        scope.define(entry, Scope.Kind.GROUP, name, group);
        groups.put(name, group);
    }

    private void readFunction(Entry entry) {
        String head = entry.field(0, "name");
        String name = head.endsWith("()") ? head.substring(0, head.length() - 2) : head;
        if (name.contains("(")) {
            throw entry.error(
                    "functions with arguments, such as " + ModelInputException.quote(head) + ", are not supported");
        }
        Expression body = FormulaParser.parse(entry, entry.rest(1, "formula"), scope);
        sourceLines.add(entry.line(), body);
        scope.define(entry, Scope.Kind.FUNCTION, Scope.checkedName(entry, name), body);
    }

    private void readReaction(Entry entry) {
        List<Integer> reactants = species.list(entry, entry.field(0, "reactants"));
        List<Integer> products = species.list(entry, entry.field(1, "products"));
        Stoichiometry changes = Stoichiometry.of(reactants, products, species);
        Reaction reaction = new RateLaw(entry, scope, reactants, changes).read();
        sourceLines.add(entry.line(), reaction.coefficient());
        reactions.add(reaction);
    }
}
