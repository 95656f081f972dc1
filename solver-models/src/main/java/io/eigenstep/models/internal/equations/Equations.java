package io.eigenstep.models.internal.equations;

import io.eigenstep.Problem;
import java.util.List;
import java.util.Map;

/**
 * The compiled equations of a model file of either format, bound to one set of parameter values and initial values.
 * Implementations are immutable and thread-safe.
 */
public interface Equations {
    Problem problem();

    /**
     * Returns the number of leading components of the state that are species or differential variables. Any further
     * components are algebraic unknowns, or parameters to which events assign new values.
     */
    int stateCount();

    List<String> observableNames();

    double[] observables(double t, double[] y);

    /**
     * Returns the file's spelling of a name that {@link #with} accepts, or throws a {@code ModelInputException} for any
     * other name.
     */
    String settableName(String name);

    /**
     * Returns the equations of the same file with the given values in place of the file's own. Overrides from earlier
     * calls are not kept.
     */
    Equations with(Map<String, Double> overrides);
}
