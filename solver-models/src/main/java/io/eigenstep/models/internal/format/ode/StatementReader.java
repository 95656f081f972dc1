package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Classifies and parses one statement of an .ode file, and adds the result to an {@link OdeFile}. */
final class StatementReader {
    /**
     * Matches a statement that starts with a keyword. The first word is a keyword if it stands alone, or if spaces
     * follow it and the next character is not an equals sign. Thus {@code i x=3} is an {@code init} statement
     * (abbreviated to i), whereas {@code i = 3} defines a quantity named i. A word that contains any of the characters
     * {@code = ' / ( ! @} is never a keyword.
     */
    private static final Pattern KEYWORD =
            Pattern.compile("(?<word>[^ ='/(!@]++)(?: ++(?<rest>[^=].*))?", Pattern.DOTALL);

    private static final Pattern LIST = Pattern.compile("(?i)@|[pni][^ ='/(]*+ ++[^=]");
    private static final Pattern RATE = Pattern.compile("(?i)d(?<name>[^/]++)/dt");
    private static final Pattern APPLIED = Pattern.compile("(?<name>[^(]++)\\((?<arguments>[^()]*+)\\)");

    /**
     * The built-in functions whose values are normally never negative. An event whose condition is just a call of one
     * of them has no sign change and may never fire, so the reader issues a warning. For the step function
     * {@code heav}, only an event on a rising crossing gets the warning.
     */
    private static final Set<String> NEVER_NEGATIVE = Set.of("mod", "abs", "heav");

    /** Maximum order of a differential equation. */
    private static final int MAX_ORDER = 10;

    private final OdeFile file;
    private final Line line;

    StatementReader(OdeFile file, Line line) {
        this.file = file;
        this.line = line;
    }

    /**
     * Returns true if the statement is a list of {@code name=value} items: {@code par}, {@code number}, {@code init} or
     * {@code @}.
     */
    static boolean isList(String text) {
        return LIST.matcher(text).lookingAt();
    }

    /** Parses text of the form {@code name=formula}. */
    static Definition definition(Line line, String text) {
        return new Definition(
                line, NameValueList.name(line, leftSide(line, text)), TermParser.parse(line, rightSide(text)));
    }

    void read() {
        String text = line.text();
        if (UnsupportedFeatures.isIntegral(text)) {
            throw line.unsupported("int (an integral equation)");
        }
        Matcher keyword = KEYWORD.matcher(text);
        if (text.startsWith("@")) {
            options(text.substring(1));
        } else if (text.startsWith("!")) {
            define(Kind.DERIVED, definition(line, text.substring(1)));
        } else if (keyword.matches()) {
            keyword(SymbolTable.key(keyword.group("word")), Objects.requireNonNullElse(keyword.group("rest"), ""));
        } else {
            equation(leftSide(line, text), rightSide(text));
        }
    }

    private void options(String list) {
        if (!list.isEmpty() && !list.startsWith(" ")) {
            file.warnings.add(line, "the first option counts here, though XPPAUT drops one that no blank parts from @");
        }
        file.options.read(line, list);
    }

    /**
     * Reads a statement that starts with a keyword. As in XPPAUT, only the first one or two letters of the keyword are
     * significant.
     */
    private void keyword(String word, String rest) {
        if (word.startsWith("p") || word.startsWith("n")) {
            NameValueList.definitions(line, rest).forEach(item -> define(Kind.PARAMETER, item));
        } else if (word.startsWith("i")) {
            file.initialValues.addAll(NameValueList.definitions(line, rest));
        } else if (word.startsWith("au")) {
            output(rest);
        } else if (word.startsWith("so")) {
            define(Kind.UNKNOWN, definition(line, rest.contains("=") ? rest : rest + "=0"));
        } else if (word.startsWith("g")) {
            event(GlobalStatement.parse(line, rest));
        } else if (word.startsWith("b")) {
            file.warnings.add(line, "bdry (a boundary condition) has no effect on an initial value problem");
        } else if (Cursor.NUMBER.matcher(word).matches()) {
            throw line.unsupported("XPPAUT's old format, which starts with a bare number,");
        } else if (!word.startsWith("se") && !word.startsWith("on")) {
            throw UnsupportedFeatures.ofKeyword(word)
                    .map(line::unsupported)
                    .orElseGet(() ->
                            line.error(ModelInputException.quote(word) + " is not a keyword, and no '=' follows it"));
        }
    }

    private void event(GlobalStatement event) {
        if (event.condition() instanceof Term.Call call && NEVER_NEGATIVE.contains(SymbolTable.key(call.name()))) {
            if (event.sign() > 0 || !SymbolTable.key(call.name()).equals("heav")) {
                file.warnings.add(
                        line,
                        "the condition never changes its sign, so the event may never fire;"
                                + " for one in each period p, write 'global 1 sin(2*pi*t/p)'");
            }
        }
        file.events.add(event);
    }

    /**
     * Reads an {@code aux} output. An output that uses an unsupported function is dropped with a warning instead of an
     * error, because nothing else in the model depends on it.
     */
    private void output(String text) {
        String name = leftSide(line, text);
        List<String> unsupported = new ArrayList<>();
        Term formula = TermParser.parse(line, rightSide(text), unsupported::add);
        if (name.isEmpty()) {
            throw line.error("an aux needs a name");
        } else if (unsupported.isEmpty()) {
            file.outputs.add(new Definition(line, name, formula));
        } else {
            file.warnings.add(
                    line,
                    unsupported.get(0) + " is not supported, so there is no column " + ModelInputException.quote(name));
        }
    }

    private void equation(String left, String right) {
        Matcher rate = RATE.matcher(left);
        Matcher applied = APPLIED.matcher(left);
        if (left.equals("0")) {
            file.constraints.add(new Definition(line, left, TermParser.parse(line, right)));
        } else if (rate.matches() || left.endsWith("'")) {
            differential(
                    NameValueList.name(line, rate.matches() ? rate.group("name") + "'" : left),
                    TermParser.parse(line, right));
        } else if (applied.matches()) {
            applied(
                    NameValueList.name(line, applied.group("name")),
                    SymbolTable.key(applied.group("arguments")),
                    right);
        } else {
            define(Kind.FIXED, definition(line, line.text()));
        }
    }

    /**
     * Defines a differential equation in first-order form. For example, x″ = f defines the variable x with right-hand
     * side x′, and the derivative x′ with right-hand side f.
     */
    private void differential(String primed, Term rhs) {
        int length = primed.indexOf('\'');
        if (primed.length() - length > MAX_ORDER) {
            throw line.error("the order of the equation passes the limit of " + MAX_ORDER);
        }
        for (int end = length; end < primed.length(); end++) {
            Term formula = end == primed.length() - 1 ? rhs : new Term.Name(primed.substring(0, end + 1));
            file.symbols.define(
                    end == length ? Kind.VARIABLE : Kind.DERIVATIVE,
                    new Definition(line, primed.substring(0, end), formula));
        }
    }

    /**
     * Reads a statement whose left side has parentheses: an initial value {@code x(0)=...} or a function definition.
     */
    private void applied(String name, String arguments, String right) {
        if (arguments.equals("t+1")) {
            throw line.unsupported("x(t+1)= (a map)");
        }
        if (arguments.equals("0")) {
            Term value = line.isRepeated()
                    ? TermParser.parse(line, right)
                    : new Term.Literal(NameValueList.number(line, name + "(0)", right.replace(" ", "")));
            file.initialValues.add(new Definition(line, name, value));
        } else {
            List<String> names = Arrays.stream(arguments.split(",", -1))
                    .map(text -> NameValueList.name(line, text))
                    .toList();
            if (names.stream().map(SymbolTable::key).distinct().count() < names.size()) {
                throw line.error("two arguments of " + ModelInputException.quote(name) + " have the same name");
            }
            file.symbols.defineFunction(new Definition(line, name, TermParser.parse(line, right)), names);
        }
    }

    private void define(Kind kind, Definition definition) {
        if (definition.name().endsWith("'")) {
            throw line.error("only a derivative may have a prime in its name, not "
                    + ModelInputException.quote(definition.name()));
        }
        file.symbols.define(kind, definition);
    }

    private static String leftSide(Line line, String text) {
        if (!text.contains("=")) {
            throw line.error("expected 'name=formula', but found " + ModelInputException.quote(text));
        }
        return text.substring(0, text.indexOf('=')).replace(" ", "");
    }

    private static String rightSide(String text) {
        return text.substring(text.indexOf('=') + 1);
    }
}
