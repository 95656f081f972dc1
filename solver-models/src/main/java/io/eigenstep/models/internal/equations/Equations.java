package io.eigenstep.models.internal.equations;

import io.eigenstep.Problem;
import java.util.List;
import java.util.Map;

/** What a file of either format comes to, for one set of values. Immutable and thread-safe. */
public interface Equations {
    Problem problem();

    /** How many of the problem's first components the file itself counts as its state. */
    int stateCount();

    List<String> observableNames();

    double[] observables(double t, double[] y);

    /** The file's own spelling of a name that {@link #with} takes; any other is bad input. */
    String settableName(String name);

    /** The same file with these values, and no others, in place of its own. */
    Equations with(Map<String, Double> overrides);
}
