package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.BoundedControl;
import io.eigenstep.internal.method.FixedStepper;
import io.eigenstep.internal.method.GridScheme;
import io.eigenstep.internal.method.Trial;
import java.util.Arrays;

/** Contractive steps of a given length, each at the highest order whose bound it keeps. */
final class ContractiveGrid extends ContractiveScheme implements GridScheme {
    private final int highestOrder;
    private final Trial trial;
    private final double[] thresholds;
    private final double[] point;
    private final double[] slope;

    ContractiveGrid(int highestOrder, Trial trial) {
        super(trial, FixedStepper.NEWTON_ROUNDS);
        this.highestOrder = highestOrder;
        this.trial = trial;
        this.thresholds = new double[highestOrder + 1];
        this.point = new double[trial.run().size()];
        this.slope = new double[trial.run().size()];
        for (int q = 1; q <= highestOrder; q++) {
            thresholds[q] = Contractive.threshold(q);
        }
    }

    @Override
    public int startingValues() {
        return Contractive.formula(highestOrder).steps() - 1;
    }

    /** Whether any are needed depends on ρ; see {@link #canStep}. */
    @Override
    public int startingSteps() {
        return 0;
    }

    /** Starting values are worth computing only for an order that will be allowed to use them. */
    @Override
    public boolean canStep(double end, double limit, boolean whole) {
        takeFirstSlope();
        int order = highestOrder;
        while (order > 1 && !BoundedControl.keeps(time(), end, thresholds[order] / radius(1))) {
            order--;
        }
        return slopes().count() >= Contractive.formula(order).steps();
    }

    @Override
    public boolean attempt(double end) {
        int order = highestOrder;
        while (!BoundedControl.keeps(time(), end, longestStep(order))) {
            order--;
        }
        select(order);
        return super.attempt(end);
    }

    /** Starts from the explicit part alone, which keeps the bounds that a prediction may be far beyond. */
    @Override
    boolean insist() {
        Arrays.fill(trial.stages().predictedIncrement(0), 0);
        predict();
        return trial.newton().insistSingle();
    }

    @Override
    public void seed(double time, double[] y) {
        takeFirstSlope();
        add(time, y, slopeAt(time, y));
    }

    private void takeFirstSlope() {
        if (slopes().count() == 0) {
            reduceToTangent(slopeAt(time(), state()));
        }
    }

    private double[] slopeAt(double time, double[] y) {
        Vectors.copy(y, point);
        trial.run().evaluateFinite(time, point, slope);
        return slope;
    }
}
