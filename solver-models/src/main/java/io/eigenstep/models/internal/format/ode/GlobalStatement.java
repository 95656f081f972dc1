package io.eigenstep.models.internal.format.ode;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A parsed XPPAUT event statement, {@code global sign condition {x=f;y=g}}.
 *
 * @param name the name of the event, which is the statement without its assignments
 * @param sign 1 for a rising zero crossing of the condition, −1 for a falling one, or 0 for an event at the start time
 */
record GlobalStatement(Line line, String name, int sign, Term condition, List<Definition> assignments) {
    private static final Pattern SYNTAX = Pattern.compile(
            "(?<sign>[-+]?1|0)(?![0-9.]) *+(?:\\{(?<braced>[^{}]*+)} *+|(?<bare>[^{}]++))\\{(?<assignments>[^{}]*+)}");

    static GlobalStatement parse(Line line, String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches()) {
            throw line.error("an event has the form 'global 1 condition {x=formula;...}', with the sign 1, -1 or 0");
        }
        List<Definition> assignments = new ArrayList<>();
        for (String assignment : parts.group("assignments").split(";", -1)) {
            if (!assignment.isBlank()) {
                Definition definition = StatementReader.definition(line, assignment);
                if (UnsupportedFeatures.isEventTarget(definition.key())) {
                    throw line.unsupported("the event target " + definition.key());
                }
                assignments.add(definition);
            }
        }
        int sign = Integer.parseInt(parts.group("sign"));
        String condition = Objects.requireNonNullElse(parts.group("braced"), parts.group("bare"))
                .strip();
        return new GlobalStatement(
                line, "global " + sign + " " + condition, sign, TermParser.parse(line, condition), assignments);
    }
}
