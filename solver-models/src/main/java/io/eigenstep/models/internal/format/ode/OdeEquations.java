package io.eigenstep.models.internal.format.ode;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.equations.CompilationCache;
import io.eigenstep.models.internal.equations.Equations;
import java.util.List;
import java.util.Map;

/** The compiled equations of an XPPAUT .ode file, bound to one set of parameter values and initial values. */
public final class OdeEquations implements Equations {
    private final CompiledOde compiledOde;
    private final Values values;
    private final Problem problem;
    private final CompilationCache<CompiledOde> cache;

    private OdeEquations(OdeFile file, CompilationCache<CompiledOde> cache, Map<String, Double> overrides) {
        Values given = new Values(file.symbols, overrides);
        this.cache = cache;
        this.values = given;
        this.compiledOde = cache.find(cached -> cached.isReusableFor(given), () -> new CompiledOde(file, given));
        this.problem = compiledOde.problem(given);
    }

    public static OdeEquations of(OdeFile file) {
        return new OdeEquations(file, new CompilationCache<>(), Map.of());
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public int stateCount() {
        return compiledOde.layout.stateCount();
    }

    @Override
    public List<String> observableNames() {
        return compiledOde.outputNames;
    }

    @Override
    public double[] observables(double t, double[] y) {
        return compiledOde.outputs.evaluate(t, y, values.parameters);
    }

    @Override
    public String settableName(String name) {
        return Values.settable(compiledOde.file.symbols, name).name;
    }

    @Override
    public Equations with(Map<String, Double> overrides) {
        return new OdeEquations(compiledOde.file, cache, overrides);
    }
}
