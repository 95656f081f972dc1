package io.eigenstep.cli.run;

import io.eigenstep.Problem;
import io.eigenstep.models.Model;
import io.eigenstep.problems.TestProblem;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A problem to solve, with its time span and its origin, which is either a built-in test problem or a model file.
 *
 * @param title the name of the built-in problem or of the file, for display
 * @param nonNegative whether the user declared all components non-negative with {@code --non-negative}
 * @param builtIn the built-in problem, or null for a model file
 * @param model the model, or null for a built-in problem
 * @param file the path of the model file, or null for a built-in problem
 */
public record LoadedProblem(
        String title,
        Problem problem,
        double start,
        double end,
        boolean nonNegative,
        @Nullable TestProblem builtIn,
        @Nullable Model model,
        @Nullable Path file) {

    public static LoadedProblem of(Model model, Path file, double start, double end, boolean nonNegative) {
        // The model may declare its concentrations non-negative, but rate laws keep them so only forwards in time. A
        // backward run therefore clears that declaration by passing an empty list of components.
        Problem problem = end < start ? model.problem().withNonNegativeComponents() : model.problem();
        return new LoadedProblem(
                String.valueOf(file.getFileName()),
                nonNegative ? problem.withNonNegative() : problem,
                start,
                end,
                nonNegative,
                null,
                model,
                file);
    }

    /**
     * Returns a copy with other parameter or initial values, as if they had been given with {@code --set}. The problem
     * must come from a model file.
     */
    public LoadedProblem with(Map<String, Double> values) {
        return of(Objects.requireNonNull(model).with(values), Objects.requireNonNull(file), start, end, nonNegative);
    }

    /**
     * Returns whether the reference end state of a built-in problem applies to a run that ends at time {@code reached}.
     * The run must cover exactly the problem's standard time span. The result is false for a model file.
     */
    public boolean hasOwnSpan(double reached) {
        return builtIn != null && start == builtIn.startTime() && reached == builtIn.endTime();
    }

    /** Returns the direction of integration: +1 for forwards in time, −1 for backwards. */
    public int direction() {
        return end < start ? -1 : 1;
    }
}
