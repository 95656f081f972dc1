package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The species of a reaction network. This class maps the file's species indices to state components, and parses the
 * index lists in reactions and groups.
 */
final class Species {
    private static final Pattern WEIGHTED = Pattern.compile("(?:(?<weight>-?" + Cursor.NUMBER + ")\\*)?(?<index>.*)");

    private final List<String> names = new ArrayList<>();
    private final Map<Integer, Integer> components = new HashMap<>();

    Species(List<NetFile.Entry> entries) {
        for (NetFile.Entry entry : entries) {
            if (entry.index() == 0 || components.put(entry.index(), names.size()) != null) {
                throw entry.error("species need distinct indices from 1, and " + entry.index() + " is not free");
            }
            names.add(entry.field(0, "name"));
        }
    }

    List<String> names() {
        return names;
    }

    /** Returns true if the species is held constant, which the file marks with a $ in its name. */
    boolean isFixed(int component) {
        return names.get(component).contains("$");
    }

    /**
     * Parses a list of species indices such as {@code 1,1,3}, and returns their state components. Index 0 means no
     * species, and is skipped.
     */
    List<Integer> list(NetFile.Entry entry, String text) {
        List<Integer> list = new ArrayList<>();
        for (String index : text.split(",", -1)) {
            if (!index.equals("0")) {
                list.add(component(entry, index));
            }
        }
        if (list.size() > Cursor.MAX_NESTING_DEPTH) {
            throw entry.error("a reaction may list at most " + Cursor.MAX_NESTING_DEPTH + " species on a side");
        }
        return list;
    }

    /**
     * Parses the definition of a group (a BioNetGen observable), and returns its weighted sum of species amounts. The
     * definition is a list of optionally weighted species indices, such as {@code 2,5,2*6}, where {@code 2*6} is twice
     * species 6.
     */
    Expression weightedSum(NetFile.Entry entry, String text) {
        List<Expression> terms = new ArrayList<>();
        for (String term : text.replaceAll(" ?([,*]) ?", "$1").split(",", -1)) {
            Matcher parts = WEIGHTED.matcher(term);
            if (!parts.matches()) {
                throw entry.error(ModelInputException.quote(term) + " is not a weighted species");
            }
            double weight = parts.group("weight") == null ? 1 : Double.parseDouble(parts.group("weight"));
            Expression amount = Algebra.state(component(entry, parts.group("index")));
            terms.add(Algebra.times(Algebra.number(weight), amount));
        }
        return Algebra.sum(terms);
    }

    private int component(NetFile.Entry entry, String index) {
        if (!NetFile.isIndex(index)) {
            throw entry.error("expected the index of a species, but found " + ModelInputException.quote(index));
        }
        Integer component = components.get(Integer.parseInt(index));
        if (component == null) {
            throw entry.error("there is no species " + index);
        }
        return component;
    }
}
