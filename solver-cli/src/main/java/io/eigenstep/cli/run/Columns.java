package io.eigenstep.cli.run;

import io.eigenstep.Problem;
import io.eigenstep.models.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The quantities that are written and plotted: a selection of a problem's state components and observables. Observables
 * are derived quantities that a model file defines, such as sums of species.
 */
public final class Columns {
    private final LoadedProblem loaded;

    /**
     * Names of all selectable quantities: first the observables (derived quantities that a model file defines), then
     * the state components.
     */
    private final List<String> available;

    private final int observableCount;
    /** Indices into {@link #available} of the selected quantities, in output order. */
    private final int[] chosen;

    private Columns(LoadedProblem loaded, List<String> available, int[] chosen) {
        this.loaded = loaded;
        this.available = available;
        this.observableCount = available.size() - loaded.problem().size();
        this.chosen = chosen;
    }

    /**
     * Selects the columns from the value of {@code --columns}.
     *
     * @param request "states", "observables", a comma-separated list of names, or null for the problem's default
     *     columns
     * @throws IllegalArgumentException if a name is unknown, or if observables are requested and there are none
     */
    public static Columns choose(LoadedProblem loaded, @Nullable String request) {
        Problem problem = loaded.problem();
        Model model = loaded.model();
        List<String> available = new ArrayList<>(model == null ? List.of() : model.observableNames());
        int observables = available.size();
        IntStream.range(0, problem.size()).mapToObj(problem::name).forEach(available::add);
        int states = model == null ? problem.size() : model.stateNames().size();
        boolean isOde = model != null && model.format() == Model.Format.ODE;
        IntStream ofStates = IntStream.range(observables, observables + states);
        IntStream ofObservables = IntStream.range(0, observables);
        if (request == null) {
            IntStream defaults =
                    isOde ? IntStream.concat(ofStates, ofObservables) : observables > 0 ? ofObservables : ofStates;
            return new Columns(loaded, available, defaults.toArray());
        }
        if (request.equals("observables") && observables == 0) {
            throw new IllegalArgumentException(loaded.title() + " has no observables; use --columns states");
        }
        IntStream chosen = switch (request) {
            case "observables" -> ofObservables;
            case "states" -> ofStates;
            default -> splitOutsideBrackets(request).stream().mapToInt(name -> indexOf(name, available, isOde));
        };
        return new Columns(loaded, available, chosen.toArray());
    }

    /**
     * Splits a list at the commas outside parentheses, because a species name such as {@code A(b,c)} contains commas.
     */
    private static List<String> splitOutsideBrackets(String list) {
        List<String> names = new ArrayList<>();
        int depth = 0;
        int from = 0;
        for (int k = 0; k < list.length(); k++) {
            char letter = list.charAt(k);
            depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
            if (letter == ',' && depth == 0) {
                names.add(list.substring(from, k).strip());
                from = k + 1;
            }
        }
        names.add(list.substring(from).strip());
        return names;
    }

    private static int indexOf(String name, List<String> available, boolean ignoreCase) {
        return IntStream.range(0, available.size())
                .filter(k -> ignoreCase ? name.equalsIgnoreCase(available.get(k)) : name.equals(available.get(k)))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("there is no column '" + name + "'; the names begin with "
                                + String.join(", ", available.subList(0, Math.min(5, available.size())))));
    }

    /**
     * Returns this selection of columns bound to another problem, which must come from the same model file but may have
     * other parameter values.
     */
    public Columns of(LoadedProblem other) {
        return new Columns(other, available, chosen);
    }

    /** Returns at most {@code count} of these columns, evenly spaced and including the first and the last. */
    public Columns thinnedTo(int count) {
        if (chosen.length <= count) {
            return this;
        }
        int[] kept = new int[count];
        Arrays.setAll(kept, k -> chosen[(int) ((long) k * (chosen.length - 1) / (count - 1))]);
        return new Columns(loaded, available, kept);
    }

    public int count() {
        return chosen.length;
    }

    /** Returns the length of the state vector that {@link #values} expects. */
    public int stateSize() {
        return loaded.problem().size();
    }

    public List<String> names() {
        return Arrays.stream(chosen).mapToObj(available::get).toList();
    }

    /** Evaluates the selected columns at time t and state y, into a new array. */
    public double[] values(double t, double[] y) {
        Model model = loaded.model();
        double[] observed = model == null ? new double[0] : model.observables(t, y);
        double[] values = new double[chosen.length];
        Arrays.setAll(values, k -> chosen[k] < observableCount ? observed[chosen[k]] : y[chosen[k] - observableCount]);
        return values;
    }
}
