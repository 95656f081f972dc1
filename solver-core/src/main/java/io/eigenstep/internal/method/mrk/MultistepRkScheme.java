package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;

/** The steps of a {@link MultistepRkMethod}, each with the {@link MultistepRkFormula} that has been selected. */
public final class MultistepRkScheme implements FixedStepScheme {
    private final MultistepRkMethod method;
    private final StepAttempt attempt;
    private final int newtonRounds;
    private final DividedDifferences history;
    /** f at the newest point, as the formula has it. Only a BDF-like formula keeps it. */
    private final double[] slope;

    private final double[] work;
    private boolean knowsSlope;
    private MultistepRkFormula formula;
    private double errorFactor;

    /** Starts with the highest order. */
    public MultistepRkScheme(MultistepRkMethod method, int highestOrder, StepAttempt attempt, int newtonRounds) {
        int size = attempt.run().size();
        this.method = method;
        this.attempt = attempt;
        this.newtonRounds = newtonRounds;
        this.history = new DividedDifferences(size, highestOrder);
        this.formula = method.formula(highestOrder);
        this.slope = new double[formula.alpha() == 0 ? 0 : size];
        this.work = new double[size];
        for (int order = 1; order <= highestOrder; order++) {
            attempt.newton().expect(method.formula(order).matrix());
        }
    }

    DividedDifferences history() {
        return history;
    }

    void select(int order) {
        formula = method.formula(order);
    }

    @Override
    public void restart(double time, double[] y) {
        history.restart(time, y);
        knowsSlope = false;
    }

    void reduceToTangent(double[] tangent) {
        history.reduceToTangent(tangent);
        System.arraycopy(tangent, 0, slope, 0, slope.length);
        knowsSlope = true;
    }

    @Override
    public int startingValues() {
        return formula.order();
    }

    @Override
    public void seed(double time, double[] y) {
        // The polynomial through the points so far misses the new one by the correction.
        history.interpolate(time, work);
        Vectors.scale(-1, work, work);
        Vectors.addScaled(1, y, work);
        history.appendRaisingDegree(time, y, work);
        knowsSlope = false;
    }

    @Override
    public boolean attempt(double end) {
        StageMatrix matrix = formula.matrix();
        Stages stages = attempt.stages();
        int order = formula.order();
        int last = matrix.stageCount() - 1;
        double stepSize = end - history.time();
        double quadrature = 0;
        if (slope.length > 0) {
            if (!findOldDefect(stepSize)) {
                return false;
            }
            quadrature = formula.alpha() * matrix.entry(0, 0) * history.errorShapeSlope(order);
        }
        for (int i = 0; i <= last; i++) {
            history.predict(
                    order, matrix.node(i) * stepSize, stepSize, stages.prediction(i), stages.predictedIncrement(i));
            quadrature += matrix.entry(last, i) * history.errorShapeSlope(order);
        }
        if (slope.length > 0) {
            Vectors.addScaled(formula.alpha(), work, stages.predictedIncrement(0));
        }
        if (!attempt.converged(attempt.newton().solve(matrix, history.time(), stepSize, newtonRounds))) {
            return false;
        }
        Vectors.add(stages.prediction(last), correction(), attempt.state());
        // The formula integrates the slope of the prediction's error only approximately. On equal steps the error
        // constant covers that defect; after a deep cut, the defect is the larger.
        double defect = Math.abs(quadrature / history.errorShape(order) - 1);
        errorFactor = defect > formula.errorConstant() ? defect : formula.errorConstant();
        return attempt.isFinite(attempt.state());
    }

    /** Leaves hP′ − hf at the start of the step in {@code work}. */
    private boolean findOldDefect(double stepSize) {
        if (!knowsSlope) {
            Vectors.copy(history.state(), work);
            attempt.run().evaluate(history.time(), work, slope);
            knowsSlope = attempt.isFinite(slope);
        }
        history.predict(formula.order(), 0, stepSize, attempt.stages().prediction(0), work);
        Vectors.addScaled(-stepSize, slope, work);
        return knowsSlope;
    }

    void rate() {
        attempt.rate(errorFactor, correction());
    }

    @Override
    public boolean commit(double end) {
        double start = history.time();
        if (!attempt.settle(start, end, correction())) {
            return false;
        }
        if (slope.length > 0) {
            // Solving the formula for f spares a call, and keeps Newton's error from being amplified by the stiffness.
            Vectors.scale(1 / (end - start), attempt.stages().predictedIncrement(0), slope);
            Vectors.addScaled(1 / (formula.matrix().entry(0, 0) * (end - start)), correction(), slope);
        }
        history.append(formula.order(), end, attempt.state(), correction());
        return true;
    }

    private double[] correction() {
        return attempt.stages().correction(formula.matrix().stageCount() - 1);
    }

    @Override
    public double time() {
        return history.time();
    }

    @Override
    public double[] state() {
        return history.state();
    }

    /** That of the last step's interpolant. */
    public int degree() {
        return history.degree();
    }

    @Override
    public void interpolate(double time, double[] y) {
        history.interpolate(time, y);
    }

    @Override
    public Interpolant keep() {
        return history.keep();
    }
}
