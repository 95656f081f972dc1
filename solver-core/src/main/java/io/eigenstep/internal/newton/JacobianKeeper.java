package io.eigenstep.internal.newton;

import io.eigenstep.internal.backend.Workers;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.system.RunContext;
import io.eigenstep.internal.system.UserJacobian;
import org.jspecify.annotations.Nullable;

/** Holds the Jacobian: the user's wherever it passes the {@link JacobianProbe}, else one by differences. */
final class JacobianKeeper {
    private final RunContext run;
    private final Stages stages;
    private final @Nullable UserJacobian user;
    private final SquareMatrix matrix;
    private final DifferenceJacobian differences;
    private final JacobianProbe probe;

    /** The Jacobian is taken at the last stage, where f is known already. */
    private final int stage;

    JacobianKeeper(RunContext run, Stages stages, @Nullable UserJacobian user, Workers workers) {
        this.run = run;
        this.stages = stages;
        this.user = user;
        this.matrix = user == null ? new DenseMatrix(run.size()) : user.matrix();
        this.differences = new DifferenceJacobian(run, matrix, workers);
        this.probe = new JacobianProbe(run);
        this.stage = stages.points.length - 1;
    }

    SquareMatrix matrix() {
        return matrix;
    }

    void renew(double stepSize) {
        run.counters().jacobians++;
        if (user != null) {
            user.evaluate(stages.time(stage), stages.points[stage]);
            if (!isMisleading(stepSize)) {
                return;
            }
            run.counters().replacedJacobians++;
        }
        differences.evaluate(stages.time(stage), stages.points[stage], stages.slopes[stage], stepSize);
    }

    boolean isMisleading(double stepSize) {
        return probe.distrusts(matrix, stages.time(stage), stages.points[stage], stages.slopes[stage], stepSize);
    }
}
