package io.eigenstep.cli.option;

import io.eigenstep.Problem;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.run.LoadedProblem;
import io.eigenstep.models.Model;
import io.eigenstep.models.Span;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The command-line options that select the problem (built-in or model file), its time span and its parameter values.
 */
public final class ProblemOptions {
    @Parameters(
            paramLabel = "PROBLEM|FILE",
            description = "A name from 'eigenstep list', a BioNetGen .net file, or an XPPAUT .ode file.")
    public String source;

    @Option(
            names = "--t-start",
            paramLabel = "T",
            converter = Numbers.class,
            description = "Start time. Default: the problem's own, or 0.")
    @Nullable
    Double start;

    @Option(
            names = "--t-end",
            paramLabel = "T",
            converter = Numbers.class,
            description = "End time, before or after the start. A .net file needs it.")
    @Nullable
    Double end;

    @Option(names = "--size", paramLabel = "N", description = "Size of a scalable built-in problem.")
    @Nullable
    Integer size;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Override a parameter or an initial value of a model file. May be repeated.")
    List<String> settings = new ArrayList<>();

    @Option(names = "--non-negative", description = "Declare that no component falls below zero.")
    boolean nonNegative;

    /** True if a model file without any end time gets a time span of zero length, and false if it is rejected. */
    private boolean endIsOptional;

    /**
     * Loads the built-in problem or the model file, and prints the model's warnings.
     *
     * @param listedTimes the explicit output times. Without {@code --t-end}, the run of a model file ends at whichever
     *     of these times and the file's own end time is farthest from the start.
     */
    public LoadedProblem load(double[] listedTimes, Console console) throws IOException {
        return TestProblem.names().contains(source) ? builtIn() : file(listedTimes, console);
    }

    /**
     * Loads the built-in problem or the model file without requiring an end time. If a file has no time span and
     * {@code --t-end} is absent, the end time equals the start time.
     */
    public LoadedProblem loadWithOptionalEnd(Console console) throws IOException {
        endIsOptional = true;
        return load(new double[0], console);
    }

    private LoadedProblem builtIn() {
        if (!settings.isEmpty()) {
            throw new IllegalArgumentException("--set is for model files, and " + source + " is built in");
        }
        TestProblem known = size == null ? TestProblem.named(source) : TestProblem.named(source, size);
        return new LoadedProblem(
                source,
                withDeclaredSigns(known.problem()),
                Objects.requireNonNullElse(start, known.startTime()),
                Objects.requireNonNullElse(end, known.endTime()),
                nonNegative,
                known,
                null,
                null);
    }

    private LoadedProblem file(double[] listedTimes, Console console) throws IOException {
        Model model = Model.read(modelFile());
        LoadedProblem loaded = of(model, listedTimes);
        model.warnings().forEach(console::printWarning);
        return loaded;
    }

    /**
     * Returns the path of the model file.
     *
     * @throws IllegalArgumentException if the file does not exist or is a directory, or if {@code --size} was given
     */
    public Path modelFile() {
        Path file = Path.of(source);
        if (!Files.exists(file)) {
            throw new IllegalArgumentException(source
                    + (TestProblem.names().contains(source)
                            ? " is built in, and has no parameters; name a model file"
                            : ": no such file, and no such built-in problem; see 'eigenstep list'"));
        }
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(source + " is a folder, not a model file");
        }
        if (size != null) {
            throw new IllegalArgumentException("--size is for scalable built-in problems, not for files");
        }
        return file;
    }

    /**
     * Applies {@code --set}, the time span and {@code --non-negative} to a model that has been read from
     * {@link #modelFile}, and returns the resulting problem.
     */
    public LoadedProblem of(Model read, double[] listedTimes) {
        Model model = withSettings(read);
        double from = start != null ? start : model.span().map(Span::startTime).orElse(0.0);
        double to = end != null ? end : impliedEnd(model, from, listedTimes);
        return LoadedProblem.of(model, Path.of(source), from, to, nonNegative);
    }

    /**
     * Returns the end time to use without {@code --t-end}. Among the listed output times and the model file's own end
     * time, this is the one farthest from the start. If {@code --t-start} moves the start, the file's end time moves by
     * the same amount.
     */
    private double impliedEnd(Model model, double from, double[] listedTimes) {
        Optional<Double> own = model.span()
                .map(span -> from == span.startTime() ? span.endTime() : from + (span.endTime() - span.startTime()));
        return Stream.concat(own.stream(), Arrays.stream(listedTimes).boxed())
                .max(Comparator.comparingDouble(time -> Math.abs(time - from)))
                .or(() -> endIsOptional ? Optional.of(from) : Optional.empty())
                .orElseThrow(() -> new IllegalArgumentException(source + " holds no time span; give --t-end"));
    }

    private Model withSettings(Model model) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String setting : settings) {
            int equals = setting.lastIndexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException("--set takes NAME=VALUE, not '" + setting + "'");
            }
            values.put(setting.substring(0, equals).strip(), Numbers.parse(setting.substring(equals + 1)));
        }
        try {
            return values.isEmpty() ? model : model.with(values);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(source + ": --set: " + e.getMessage(), e);
        }
    }

    private Problem withDeclaredSigns(Problem problem) {
        return nonNegative ? problem.withNonNegative() : problem;
    }
}
