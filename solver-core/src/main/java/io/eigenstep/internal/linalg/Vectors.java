package io.eigenstep.internal.linalg;

/** The few operations on whole vectors that the solver repeats. */
public final class Vectors {
    private Vectors() {}

    /** target = x. */
    public static void copy(double[] x, double[] target) {
        System.arraycopy(x, 0, target, 0, x.length);
    }

    /** target = factor · x. */
    public static void scale(double factor, double[] x, double[] target) {
        for (int i = 0; i < x.length; i++) {
            target[i] = factor * x[i];
        }
    }

    /** target += factor · x. */
    public static void addScaled(double factor, double[] x, double[] target) {
        for (int i = 0; i < x.length; i++) {
            target[i] += factor * x[i];
        }
    }

    /** target = Σ factors[k] · vectors[k] over the first {@code count}, last term first, as that is the smallest. */
    public static void combine(double[] factors, double[][] vectors, int count, double[] target) {
        scale(factors[count - 1], vectors[count - 1], target);
        for (int k = count - 2; k >= 0; k--) {
            addScaled(factors[k], vectors[k], target);
        }
    }

    /** Sets those of the listed entries that are below zero to zero, and tells whether there were any. */
    public static boolean raiseToZero(double[] x, int[] indices) {
        boolean raised = false;
        for (int i : indices) {
            if (x[i] < 0) {
                x[i] = 0;
                raised = true;
            }
        }
        return raised;
    }

    /** The index of the first entry that is NaN or infinite, or −1. */
    public static int firstNonFinite(double[] x) {
        for (int i = 0; i < x.length; i++) {
            if (!(Math.abs(x[i]) <= Double.MAX_VALUE)) {
                return i;
            }
        }
        return -1;
    }
}
