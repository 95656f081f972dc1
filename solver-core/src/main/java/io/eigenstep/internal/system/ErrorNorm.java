package io.eigenstep.internal.system;

/** The root-mean-square norm in units of the tolerance atol + rtol·|y|, where y is the state at the start of a step. */
public final class ErrorNorm {
    /** Keeps the weights finite when a component underflows under a purely relative tolerance. */
    private static final double SMALLEST_TOLERANCE = 1e-300;

    private final double relative;
    private final AbsoluteTolerance absolute;
    private final double[] weights;
    private double strictness = 1;

    public ErrorNorm(double relative, AbsoluteTolerance absolute, int size) {
        this.relative = relative;
        this.absolute = absolute;
        this.weights = new double[size];
    }

    /** The relative tolerance in force. */
    public double relative() {
        return relative / strictness;
    }

    /** Divides the user's tolerances by {@code strictness} from the next {@link #weighBy} on. */
    public void setStrictness(double strictness) {
        this.strictness = strictness;
    }

    /** Takes the weights from y. */
    public void weighBy(double[] y) {
        absolute.fill(y, weights);
        for (int i = 0; i < y.length; i++) {
            weights[i] = strictness / (weights[i] + relative * Math.abs(y[i]) + SMALLEST_TOLERANCE);
        }
    }

    /** The error allowed in component i. */
    public double tolerance(int i) {
        return 1 / weights[i];
    }

    /** ‖x‖. */
    public double of(double[] x) {
        return Math.sqrt(inner(x, x));
    }

    /** The inner product that belongs to the norm. */
    public double inner(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += (x[i] * weights[i]) * (y[i] * weights[i]);
        }
        return sum / x.length;
    }

    /** The component that adds most to ‖x‖. */
    public int worstComponent(double[] x) {
        int worst = 0;
        for (int i = 1; i < x.length; i++) {
            if (Double.compare(Math.abs(x[i] * weights[i]), Math.abs(x[worst] * weights[worst])) > 0) {
                worst = i;
            }
        }
        return worst;
    }
}
