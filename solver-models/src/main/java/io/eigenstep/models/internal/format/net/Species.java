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

    private final boolean[] fixed;

    Species(List<NetFile.Entry> entries) {
        this.fixed = new boolean[entries.size()];
        for (NetFile.Entry entry : entries) {
            if (entry.index() == 0 || components.put(entry.index(), names.size()) != null) {
                throw entry.error("species need distinct indices from 1, and " + entry.index() + " is not free");
            }
            String name = entry.field(0, "name");
            fixed[names.size()] = name.indexOf('$') >= 0;
            names.add(name);
        }
    }

    List<String> names() {
        return names;
    }

    /** Returns true if the species is held constant, which the file marks with a $ in its name. */
    boolean isFixed(int component) {
        return fixed[component];
    }

    /**
     * Parses a list of species indices such as {@code 1,1,3}, and returns their state components. Index 0 means no
     * species, and is skipped.
     */
    List<Integer> list(NetFile.Entry entry, String text) {
        List<Integer> list = new ArrayList<>(2);
        int start = 0;
        while (start <= text.length()) {
            int comma = text.indexOf(',', start);
            String index = text.substring(start, comma < 0 ? text.length() : comma);
            start += index.length() + 1;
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
        String compact = text.indexOf(' ') < 0 ? text : text.replaceAll(" ?([,*]) ?", "$1");
        for (String term : compact.split(",", -1)) {
            terms.add(weightedAmount(entry, term));
        }
        return Algebra.sum(terms);
    }

    /** Parses one term of a group, such as {@code 5} or {@code 2*6}. Integer weights need no regular expression. */
    private Expression weightedAmount(NetFile.Entry entry, String term) {
        int star = term.indexOf('*');
        String index = term.substring(star + 1);
        int whole = star < 0 ? 1 : NetFile.parseIndex(term.substring(0, star));
        if (whole >= 0 && NetFile.parseIndex(index) >= 0) {
            return Algebra.times(Algebra.number(whole), Algebra.state(component(entry, index)));
        }
        Matcher parts = WEIGHTED.matcher(term);
        if (!parts.matches()) {
            throw entry.error(ModelInputException.quote(term) + " is not a weighted species");
        }
        double weight = parts.group("weight") == null ? 1 : Double.parseDouble(parts.group("weight"));
        return Algebra.times(Algebra.number(weight), Algebra.state(component(entry, parts.group("index"))));
    }

    private Integer component(NetFile.Entry entry, String index) {
        int number = NetFile.parseIndex(index);
        if (number < 0) {
            throw entry.error("expected the index of a species, but found " + ModelInputException.quote(index));
        }
        Integer component = components.get(number);
        if (component == null) {
            throw entry.error("there is no species " + index);
        }
        return component;
    }
}
