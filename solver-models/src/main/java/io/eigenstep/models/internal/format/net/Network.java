package io.eigenstep.models.internal.format.net;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.equations.CompilationCache;
import io.eigenstep.models.internal.equations.Equations;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A BioNetGen reaction network bound to one set of parameter values and initial amounts. It provides the ODE problem
 * and the observables, which are the weighted sums of species in the file's {@code groups} block.
 */
public final class Network implements Equations {
    private final NetFile file;
    private final CompilationCache<CompiledNetwork> cache;
    private final CompiledNetwork compiled;
    private final Problem problem;

    /** Compiles the network with the parameter values and initial amounts that the file gives. */
    public Network(NetFile file) {
        this(file, new CompilationCache<>(), Map.of());
    }

    private Network(NetFile file, CompilationCache<CompiledNetwork> cache, Map<String, Double> overrides) {
        Constants constants = new Constants(file, overrides);
        this.file = file;
        this.cache = cache;
        CompiledNetwork general = compiled(constants.parameters, constants.varied);
        BitSet symbolic = general.symbolicAt(constants.parameters);
        this.compiled = symbolic.equals(constants.varied) ? general : compiled(constants.parameters, symbolic);
        this.problem = compiled.problem(constants);
    }

    private CompiledNetwork compiled(double[] values, BitSet symbolic) {
        return cache.find(
                cached -> cached.isReusableFor(values, symbolic), () -> new CompiledNetwork(file, values, symbolic));
    }

    /**
     * Returns the reactions of a file with all parameters replaced by their values, so that a program such as a
     * benchmark can pass them to another solver.
     */
    public static List<Reaction> reactions(NetFile file) {
        return List.copyOf(new NetworkReader(file, new Constants(file, Map.of()).parameters, new BitSet()).reactions);
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public int stateCount() {
        return problem.size();
    }

    @Override
    public List<String> observableNames() {
        return compiled.groupNames;
    }

    @Override
    public double[] observables(double t, double[] y) {
        return compiled.groups.evaluate(t, y, new double[0]);
    }

    @Override
    public String settableName(String name) {
        if (settableNames().noneMatch(name::equals)) {
            throw new ModelInputException(
                    0,
                    "the model has no parameter or species " + ModelInputException.quote(name)
                            + Spelling.suggestion(name, settableNames()));
        }
        return name;
    }

    private Stream<String> settableNames() {
        return Stream.concat(file.parameters().stream(), file.species().stream())
                .map(entry -> entry.field(0, "name"));
    }

    @Override
    public Equations with(Map<String, Double> overrides) {
        overrides.keySet().forEach(this::settableName);
        return new Network(file, cache, overrides);
    }
}
