package io.eigenstep.internal.step;

import io.eigenstep.internal.newton.ConsistentInitializer;
import io.eigenstep.internal.problem.RunContext;
import org.jspecify.annotations.Nullable;

/** The slope of the solution at a point without history, and the first step that can be taken along it. */
public interface InitialStep {
    /**
     * A state at rest says nothing of what is to come, so the first step never covers more of the way than this. The
     * share is irrational: round steps over a round span would see a periodic forcing always in the same phase.
     */
    double SHARE_OF_WAY = 1e-3 / Math.E;

    /** The step aims at h²‖y″‖ = 1/4, well inside the error test of any first-order formula. */
    double TARGET = 0.25;

    /** That of y′ = f, or of M y′ = f if there are constraints. */
    static InitialStep of(RunContext run, @Nullable ConsistentInitializer initializer) {
        return initializer == null ? new ExplicitInitialStep(run) : new ImplicitInitialStep(run, initializer);
    }

    /** Writes y′ at (time, y), well enough for a step of the given length. */
    void slope(double time, double[] y, double stepSize, double[] slope);

    /** Writes y′ too, and returns a first step. No probe goes as far as {@code limit}. */
    double firstStep(double time, double[] y, double limit, double[] slope);
}
