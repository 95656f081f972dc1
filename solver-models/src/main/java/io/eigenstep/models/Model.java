package io.eigenstep.models;

import io.eigenstep.Problem;
import io.eigenstep.models.internal.net.NetFile;
import io.eigenstep.models.internal.net.Network;
import io.eigenstep.models.internal.text.BadInput;
import io.eigenstep.models.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A model read from a file: its problem, and the quantities that it observes. Immutable and thread-safe. */
public final class Model {
    private final NetFile source;
    private final Map<String, Double> overrides;
    private final Network network;

    private Model(NetFile source, Map<String, Double> overrides) {
        this.source = source;
        this.overrides = Map.copyOf(overrides);
        this.network = Network.of(source, overrides);
    }

    /**
     * Reads a BioNetGen reaction network ({@code .net}). Nothing in a file is ever run as code.
     *
     * @throws ModelException if the file is not a model that can be solved; it names the line and the cause
     * @throws IOException if the file cannot be read
     */
    public static Model read(Path file) throws IOException {
        try {
            if (file.toString().toLowerCase(Locale.ROOT).endsWith(".ode")) {
                throw new BadInput(0, "XPPAUT files are not supported; only BioNetGen .net files are");
            }
            return new Model(NetFile.parse(TextFile.lines(file)), Map.of());
        } catch (BadInput fault) {
            throw new ModelException(file.toString(), fault.line(), fault.reason());
        }
    }

    /**
     * The model with other values for some parameters, or for the initial amounts of some species. Whatever the file
     * derives from them follows.
     *
     * @throws IllegalArgumentException if a name is unknown, or if a value or one derived from it is not finite
     */
    public Model with(Map<String, Double> values) {
        Map<String, Double> merged = new HashMap<>(overrides);
        merged.putAll(values);
        try {
            return new Model(source, merged);
        } catch (BadInput fault) {
            String where = fault.line() > 0 ? " (line " + fault.line() + ")" : "";
            throw new IllegalArgumentException(fault.reason() + where, fault);
        }
    }

    /**
     * The equations, with the species as named components and an exact sparse Jacobian. Switches on time are declared
     * as stops, and the species as non-negative where the rate laws guarantee it, which they do only forwards in time.
     */
    public Problem problem() {
        return network.problem();
    }

    /** The names of the observed quantities, which are a network's groups. There may be none. */
    public List<String> observableNames() {
        return network.observableNames();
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
        return network.observables(t, y);
    }
}
