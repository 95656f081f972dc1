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

/**
 * A model read from a BioNetGen or XPPAUT file. It provides the ODE or DAE {@link #problem() problem} and the
 * observables, which are output quantities computed from the time and the state. Instances are immutable and
 * thread-safe.
 */
public final class Model {
    /** The supported model file formats. */
    public enum Format {
        /** A BioNetGen reaction network ({@code .net}), as written by BioNetGen's {@code generate_network}. */
        NET,
        /** A model in the language of XPPAUT ({@code .ode}). */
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
     * Reads a BioNetGen reaction network ({@code .net}) or an XPPAUT model ({@code .ode}) from a file.
     *
     * <p>The extension of the file name selects the format. With any other extension, the file is read as a network if
     * it has a line that starts with {@code begin}, and as an XPPAUT model otherwise. No text of the file is ever
     * executed as code.
     *
     * @param file the model file, in UTF-8, UTF-16 or Windows-1252, of at most 128 MB
     * @return the model with the parameter values and initial values that the file gives
     * @throws ModelException if the file is not a valid model or uses an unsupported feature; the message gives the
     *     line and the cause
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
     * Parses a BioNetGen reaction network or an XPPAUT model from the content of a file that is already in memory. The
     * format is selected as in {@link #read}.
     *
     * @param file the file name, which selects the format and appears in error messages and warnings; no file is opened
     * @param content the bytes of the file, in UTF-8, UTF-16 or Windows-1252, at most 128 MB
     * @return the model with the parameter values and initial values that the content gives
     * @throws ModelException if the content is not a valid model or uses an unsupported feature; the message gives the
     *     line and the cause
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
     * Returns a copy of this model with new values for some parameters, or new initial values for some species or
     * variables. Quantities that the file derives from these values are recomputed. Values set by earlier calls are
     * kept unless this call replaces them. Models that come from one reading of a file share their compiled code, so
     * this method is usually fast.
     *
     * @param values the new values by name. Names are case sensitive in a {@code .net} file but not in an {@code .ode}
     *     file. In an {@code .ode} file, the initial value of {@code x} may be named {@code x} or {@code x(0)}.
     * @return the model with the new values; this model is unchanged
     * @throws IllegalArgumentException if a name is unknown, if a value is not finite, or if the values make the model
     *     invalid, for example by making an initial value or a network's rate constant infinite
     */
    public Model with(Map<String, Double> values) {
        // Keep the insertion order, so that if two spellings refer to one symbol, the later value takes effect.
        Map<String, Double> merged = new LinkedHashMap<>(overrides);
        merged.keySet().removeAll(values.keySet());
        merged.putAll(values);
        try {
            return new Model(format, equations.with(merged), merged, span, warnings);
        } catch (ModelInputException fault) {
            throw toIllegalArgument(fault);
        }
    }

    /**
     * Returns the name of a parameter, species or variable as it is spelt in the file. Two names passed to
     * {@link #with} refer to the same value if this method returns equal strings for them.
     *
     * @param name a name in any spelling that {@link #with} accepts
     * @return the canonical spelling of the name
     * @throws IllegalArgumentException if the model has no settable value of that name; the message suggests a similar
     *     name if there is one
     */
    public String settableName(String name) {
        try {
            return equations.settableName(name);
        } catch (ModelInputException fault) {
            throw toIllegalArgument(fault);
        }
    }

    /**
     * Converts an input error caused by a caller's names or values into the public exception, with the line number if
     * known.
     */
    private static IllegalArgumentException toIllegalArgument(ModelInputException fault) {
        String where = fault.line() > 0 ? " (line " + fault.line() + ")" : "";
        return new IllegalArgumentException(fault.reason() + where, fault);
    }

    /** Returns the format of the file that this model was read from. */
    public Format format() {
        return format;
    }

    /**
     * Returns the initial value problem that the model defines.
     *
     * <p>The problem is thread-safe. It has named components, an exact sparse Jacobian, the file's events, and a stop
     * (a breakpoint, or tstop) wherever a formula switches at a time that can be computed in advance. The Jacobian of
     * an {@code .ode} file is left to finite differences if it would take more than three million symbolic derivatives.
     * The species of a network are declared non-negative if the rate laws and initial amounts guarantee it; the
     * guarantee holds only for integration forwards in time.
     */
    public Problem problem() {
        return equations.problem();
    }

    /**
     * Returns the names of the species of a network, or of the variables that have differential equations in an
     * {@code .ode} file. An equation for {@code x''} contributes both {@code x} and {@code x'}.
     *
     * <p>These are the first components of the problem's state. In an {@code .ode} model they are followed by the
     * algebraic unknowns, and then by any parameters to which events assign new values. Neither of those two kinds is
     * in this list.
     *
     * @return an unmodifiable list, in the order of the components
     */
    public List<String> stateNames() {
        return IntStream.range(0, equations.stateCount())
                .mapToObj(problem()::name)
                .toList();
    }

    /**
     * Returns the time span and output times that an {@code .ode} file requests, with XPPAUT's defaults for missing
     * options.
     *
     * @return the span, or an empty value for a {@code .net} file, which specifies none
     */
    public Optional<Span> span() {
        return Optional.ofNullable(span);
    }

    /**
     * Returns the warnings from reading the file, such as that an output was omitted because it uses an unsupported
     * function.
     *
     * @return an unmodifiable, possibly empty list of messages of the form {@code file:line: text}, in line order
     */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Returns the names of the observables, which are output quantities computed from the time and the state. They are
     * the groups (weighted sums of species) of a network, or the {@code aux} quantities of an {@code .ode} file.
     *
     * @return an unmodifiable, possibly empty list, in the order of the values from {@link #observables}
     */
    public List<String> observableNames() {
        return equations.observableNames();
    }

    /**
     * Evaluates the observables at a given time and state. The observables are the groups (weighted sums of species) of
     * a network, or the {@code aux} output quantities of an {@code .ode} file.
     *
     * @param t the time
     * @param y the state, with one entry for each component of {@link #problem()}; it is not modified
     * @return a new array of the values, in the order of {@link #observableNames()}
     * @throws IllegalArgumentException if the length of {@code y} differs from the size of the problem
     */
    public double[] observables(double t, double[] y) {
        if (y.length != problem().size()) {
            throw new IllegalArgumentException("the model has " + problem().size() + " components, not " + y.length);
        }
        return equations.observables(t, y);
    }
}
