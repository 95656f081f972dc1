package io.eigenstep.internal.newton;

import io.eigenstep.internal.backend.Workers;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.system.RunContext;
import io.eigenstep.internal.system.UserJacobian;
import org.jspecify.annotations.Nullable;

/** Holds the Jacobian: the user's wherever it passes the {@link JacobianProbe}, else one by differences. */
final class JacobianKeeper {
    private final RunContext run;
    private final Stages stages;
    private final @Nullable UserJacobian user;
    private final Workers workers;
    private final JacobianProbe probe;
    private SquareMatrix matrix;

    /** Made when first needed. It is full, since a user's pattern may be the very thing that is wrong. */
    private @Nullable DifferenceJacobian differences;

    /** The Jacobian is taken at the last stage, where f is known already. */
    private final int stage;

    JacobianKeeper(RunContext run, Stages stages, @Nullable UserJacobian user, Workers workers) {
        this.run = run;
        this.stages = stages;
        this.user = user;
        this.workers = workers;
        this.matrix = user == null ? differences().matrix() : user.matrix();
        this.probe = new JacobianProbe(run);
        this.stage = stages.points.length - 1;
    }

    SquareMatrix matrix() {
        return matrix;
    }

    void renew(double stepSize) {
        double time = stages.time(stage);
        run.counters().jacobians++;
        if (user != null) {
            user.evaluate(time, stages.points[stage]);
            matrix = user.matrix();
            if (!probe.contradicts(matrix, time, stages.points[stage], stages.slopes[stage], stepSize)) {
                return;
            }
            run.counters().replacedJacobians++;
        }
        differences().evaluate(time, stages.points[stage], stages.slopes[stage], stepSize);
        matrix = differences().matrix();
    }

    boolean isMisleading(double stepSize) {
        return probe.overstates(matrix, stages.time(stage), stages.points[stage], stages.slopes[stage], stepSize);
    }

    private DifferenceJacobian differences() {
        if (differences == null) {
            differences = new DifferenceJacobian(run, workers);
        }
        return differences;
    }
}
