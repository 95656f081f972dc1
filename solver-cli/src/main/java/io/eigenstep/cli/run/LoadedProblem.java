package io.eigenstep.cli.run;

import io.eigenstep.Problem;
import io.eigenstep.models.Model;
import io.eigenstep.problems.TestProblem;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is to be solved, over which span, and where it came from: a built-in problem, or a model and its file.
 *
 * @param nonNegative whether the user has declared it so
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
        // Rate laws keep amounts non-negative only forwards in time.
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

    /** A file's subject with other values, as if {@code --set} had given them. */
    public LoadedProblem with(Map<String, Double> values) {
        return of(Objects.requireNonNull(model).with(values), Objects.requireNonNull(file), start, end, nonNegative);
    }

    /** Whether a run up to this time covers a built-in problem's own span, to which its reference belongs. */
    public boolean hasOwnSpan(double reached) {
        return builtIn != null && start == builtIn.startTime() && reached == builtIn.endTime();
    }

    /** +1 or −1. */
    public int direction() {
        return end < start ? -1 : 1;
    }
}
