package io.eigenstep.models;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.equations.Equations;
import io.eigenstep.models.internal.format.net.NetFile;
import io.eigenstep.models.internal.format.net.Network;
import io.eigenstep.models.internal.format.ode.OdeEquations;
import io.eigenstep.models.internal.format.ode.OdeFile;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model read from a file: its problem, and the quantities that it observes. Immutable and thread-safe. */
public final class Model {
    /** The kinds of file. */
    public enum Format {
        /** A reaction network, as BioNetGen's {@code generate_network} writes it. */
        NET,
        /** XPPAUT's language. */
        ODE
    }

    private final Format format;
    private final Equations equations;
    private final Map<String, Double> overrides;
    private final @Nullable Span span;
    private final List<String> warnings;

    private Model(
            Format format,
            Equations equations,
            Map<String, Double> overrides,
            @Nullable Span span,
            List<String> warnings) {
        this.format = format;
        this.equations = equations;
        this.overrides = overrides;
        this.span = span;
        this.warnings = warnings;
    }

    /**
     * Reads a BioNetGen reaction network ({@code .net}) or an XPPAUT model ({@code .ode}). Under any other name, a file
     * is a network if it has a line that starts with {@code begin}. Nothing in a file is ever run as code.
     *
     * @throws ModelException if the file is not a model that can be solved; it names the line and the cause
     * @throws IOException if the file cannot be read
     */
    public static Model read(Path file) throws IOException {
        try {
            return parse(file.toString(), TextFile.read(file));
        } catch (ModelInputException fault) {
            throw new ModelException(file.toString(), fault.line(), fault.reason());
        }
    }

    /**
     * Like {@link #read}, for the content of a file that has come from elsewhere.
     *
     * @param file its name, which decides the format and stands in messages
     * @throws ModelException if it is not a model that can be solved
     */
    public static Model parse(String file, byte[] content) throws ModelException {
        try {
            List<String> lines = TextFile.lines(content);
            if (formatOf(file, lines) == Format.NET) {
                return new Model(Format.NET, new Network(NetFile.parse(lines)), Map.of(), null, List.of());
            }
            OdeFile parsed = OdeFile.parse(lines);
            List<String> warnings = parsed.warnings().entrySet().stream()
                    .map(warning -> file + ":" + warning.getKey() + ": " + warning.getValue())
                    .toList();
            return new Model(Format.ODE, OdeEquations.of(parsed), Map.of(), new Span(parsed.options()), warnings);
        } catch (ModelInputException fault) {
            throw new ModelException(file, fault.line(), fault.reason());
        }
    }

    private static Format formatOf(String file, List<String> lines) {
        String name = file.toLowerCase(Locale.ROOT);
        if (name.endsWith(".ode")) {
            return Format.ODE;
        }
        return name.endsWith(".net")
                        || lines.stream().anyMatch(line -> line.strip().startsWith("begin "))
                ? Format.NET
                : Format.ODE;
    }

    /**
     * The model with other values for some parameters, or for the initial values of some species or variables. Whatever
     * the file derives from them follows. Names are case sensitive only in a network. The models of one file share
     * their compiled code, so this is quick.
     *
     * @throws IllegalArgumentException if a name is unknown, or if a value or one derived from it is not finite
     */
    public Model with(Map<String, Double> values) {
        // In order, so that the later of two spellings of a name wins.
        Map<String, Double> merged = new LinkedHashMap<>(overrides);
        merged.keySet().removeAll(values.keySet());
        merged.putAll(values);
        try {
            return new Model(format, equations.with(merged), merged, span, warnings);
        } catch (ModelInputException fault) {
            throw refusal(fault);
        }
    }

    /**
     * The file's own spelling of a name that {@link #with} takes. Two names stand for the same value if it is the same.
     *
     * @throws IllegalArgumentException if there is no such name; the message suggests one
     */
    public String settableName(String name) {
        try {
            return equations.settableName(name);
        } catch (ModelInputException fault) {
            throw refusal(fault);
        }
    }

    private static IllegalArgumentException refusal(ModelInputException fault) {
        String where = fault.line() > 0 ? " (line " + fault.line() + ")" : "";
        return new IllegalArgumentException(fault.reason() + where, fault);
    }

    /** The kind of file that it came from. */
    public Format format() {
        return format;
    }

    /**
     * The equations, with named components, an exact sparse Jacobian, the file's events, and a stop at each switch on
     * time. A network's species are declared non-negative where the rate laws guarantee it, which they do only forwards
     * in time.
     */
    public Problem problem() {
        return equations.problem();
    }

    /**
     * The names of the species, or of the variables that have differential equations. An equation for {@code x''} gives
     * {@code x} and {@code x'}. They are the first components of the problem. After them come an .ode file's algebraic
     * unknowns, and then the parameters that its events change.
     */
    public List<String> stateNames() {
        return IntStream.range(0, equations.stateCount())
                .mapToObj(problem()::name)
                .toList();
    }

    /** The run that an .ode file asks for, with XPPAUT's defaults. A network has none. */
    public Optional<Span> span() {
        return Optional.ofNullable(span);
    }

    /** What a user should be told of the file, such as an output that is left out. Each is {@code file:line: text}. */
    public List<String> warnings() {
        return warnings;
    }

    /** The names of the observed quantities: a network's groups, or an .ode file's {@code aux}. There may be none. */
    public List<String> observableNames() {
        return equations.observableNames();
    }

    /**
     * The observed quantities at a point, in the order of their names.
     *
     * @throws IllegalArgumentException if the state is not of the problem's size
     */
    public double[] observables(double t, double[] y) {
        if (y.length != problem().size()) {
            throw new IllegalArgumentException("the model has " + problem().size() + " components, not " + y.length);
        }
        return equations.observables(t, y);
    }
}
