package io.eigenstep.cli;

import io.eigenstep.Problem;
import io.eigenstep.models.Model;
import io.eigenstep.problems.TestProblem;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What is to be solved, over which span, and where it came from: a built-in problem, or a model and its file.
 *
 * @param nonNegative whether the user has declared it so
 */
record Subject(
        String title,
        Problem problem,
        double start,
        double end,
        boolean nonNegative,
        @Nullable TestProblem builtIn,
        @Nullable Model model,
        @Nullable Path file) {

    /** Whether a run up to this time covers a built-in problem's own span, to which its reference belongs. */
    boolean hasOwnSpan(double reached) {
        return builtIn != null && start == builtIn.startTime() && reached == builtIn.endTime();
    }

    /** +1 or −1. */
    int direction() {
        return end < start ? -1 : 1;
    }
}
