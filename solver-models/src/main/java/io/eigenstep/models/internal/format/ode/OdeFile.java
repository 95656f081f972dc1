package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * The parsed statements of an XPPAUT .ode file, grouped by kind. An instance is not modified after {@link #parse}
 * returns.
 */
public final class OdeFile {
    /**
     * Limits the spelling suggestions in warnings, because each takes a pass over all variable names. The warning about
     * an initial value for a name without a differential equation normally suggests a similar name. The suggestion is
     * omitted once the file has at least this many warnings of any kind.
     */
    private static final int MAX_SUGGESTIONS = 10;

    final SymbolTable symbols = new SymbolTable();
    final List<Definition> initialValues = new ArrayList<>();
    final List<Definition> outputs = new ArrayList<>();
    final List<Definition> constraints = new ArrayList<>();
    final List<GlobalStatement> events = new ArrayList<>();
    final RunOptions options = new RunOptions();
    final Warnings warnings = new Warnings();

    private OdeFile() {}

    public static OdeFile parse(List<String> lines) {
        OdeFile file = new OdeFile();
        for (Line line : Preprocessor.statements(lines, file.warnings)) {
            new StatementReader(file, line).read();
        }
        file.options.check();
        if (file.symbols.family(Kind.VARIABLE).isEmpty()) {
            String message = "there is no differential equation, such as x'=-x";
            SortedMap<Integer, String> hints = file.warnings();
            throw hints.isEmpty()
                    ? new ModelInputException(0, message)
                    : new ModelInputException(hints.lastKey(), message + "; " + hints.get(hints.lastKey()));
        }
        file.matchConstraints();
        file.initialValues.removeIf(file::warnIfUnused);
        return file;
    }

    public RunOptions options() {
        return options;
    }

    /** Returns the warnings from parsing, keyed by line number. */
    public SortedMap<Integer, String> warnings() {
        return warnings.byLine();
    }

    /**
     * Throws an input error unless the file has as many algebraic equations ({@code 0=}) as unknowns ({@code solve}).
     */
    private void matchConstraints() {
        List<Symbol> unknowns = symbols.family(Kind.UNKNOWN);
        if (unknowns.size() != constraints.size()) {
            Line spare = unknowns.size() > constraints.size()
                    ? unknowns.get(constraints.size()).line
                    : constraints.get(unknowns.size()).line();
            throw spare.error("each algebraic equation needs one unknown, but there are " + constraints.size()
                    + " lines with '0=' and " + unknowns.size() + " with 'solve'");
        }
    }

    /**
     * Returns true, and records a warning, if an initial value is given for a name that has no differential equation.
     * Such a value is not an error, because published files often keep the initial values of equations that are
     * commented out.
     */
    private boolean warnIfUnused(Definition value) {
        boolean unused = symbols.find(value.name())
                .filter(symbol -> symbol.kind == Kind.VARIABLE || symbol.kind == Kind.DERIVATIVE)
                .isEmpty();
        if (unused && !warnings.has(value.line())) {
            Stream<String> names = symbols.family(Kind.VARIABLE).stream().map(symbol -> symbol.name);
            warnings.add(
                    value.line(),
                    ModelInputException.quote(value.name())
                            + " has no differential equation, so its initial value has no effect"
                            + (warnings.byLine().size() < MAX_SUGGESTIONS
                                    ? Spelling.suggestion(value.name(), names)
                                    : ""));
        }
        return unused;
    }
}
