package io.eigenstep.internal.linalg;

/**
 * Elementary vector operations on {@code double[]}, similar to level 1 BLAS: copying, scaling, linear combinations, the
 * dot product and the maximum norm.
 */
public final class Vectors {
    /**
     * The number of vector entries in one tile for cache blocking. Consecutive passes over long vectors are done tile
     * by tile, so that only the first pass has to wait for main memory. A dozen tiles fit in the L2 cache of any
     * processor.
     */
    public static final int TILE = 2048;

    private Vectors() {}

    /** Copies all of x into the beginning of {@code target}. */
    public static void copy(double[] x, double[] target) {
        System.arraycopy(x, 0, target, 0, x.length);
    }

    /** Computes target = factor · x. The target may be x itself. */
    public static void scale(double factor, double[] x, double[] target) {
        scale(factor, x, target, 0, x.length);
    }

    /** Computes target[i] = factor · x[i] for from ≤ i &lt; to. */
    public static void scale(double factor, double[] x, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = factor * x[i];
        }
    }

    /** Computes target += factor · x (the BLAS operation axpy). */
    public static void addScaled(double factor, double[] x, double[] target) {
        addScaled(factor, x, target, 0, x.length);
    }

    /** Computes target[i] += factor · x[i] for from ≤ i &lt; to. */
    public static void addScaled(double factor, double[] x, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] += factor * x[i];
        }
    }

    /**
     * Computes the linear combination target = Σ factors[k] · vectors[k] over k &lt; count, where count ≥ 1. The sum
     * starts with the last term, which is expected to be the smallest.
     */
    public static void combine(double[] factors, double[][] vectors, int count, double[] target) {
        for (int from = 0; from < target.length; from += TILE) {
            combine(factors, vectors, count, target, from, tileEnd(from, target));
        }
    }

    /**
     * Computes the entries from ≤ i &lt; to of the linear combination target = Σ factors[k] · vectors[k] over k &lt;
     * count, where count ≥ 1. The sum starts with the last term, which is expected to be the smallest.
     */
    public static void combine(double[] factors, double[][] vectors, int count, double[] target, int from, int to) {
        if (count <= 2) {
            blend(factors[0], vectors[0], count == 2 ? factors[1] : 0, vectors[count - 1], target, from, to);
            return;
        }
        for (int remaining = count - 1; remaining > 0; remaining -= 4) {
            if (remaining == 1) {
                addScaled(factors[0], vectors[0], target, from, to);
            } else {
                addFour(factors, vectors, remaining, remaining == count - 1, target, from, to);
            }
        }
    }

    /**
     * Adds up to four terms factors[k] · vectors[k], for k = count − 1 down to count − 4, to the entries [from, to) of
     * the target. Terms with a negative k get the factor zero. If {@code first} is true, the term k = count takes the
     * place of the target's old contents.
     *
     * <p>The terms share one loop for speed. For short vectors, starting a loop costs more than the arithmetic; for
     * long vectors, writing the target does. With one more term, JDK 17 would no longer vectorize the loop.
     */
    private static void addFour(
            double[] factors, double[][] vectors, int count, boolean first, double[] target, int from, int to) {
        double factor = first ? factors[count] : 1;
        double[] x = first ? vectors[count] : target;
        double a = factors[count - 1];
        double b = factors[count - 2];
        double c = count > 2 ? factors[count - 3] : 0;
        double d = count > 3 ? factors[count - 4] : 0;
        double[] p = vectors[count - 1];
        double[] q = vectors[count - 2];
        double[] r = count > 2 ? vectors[count - 3] : x;
        double[] s = count > 3 ? vectors[count - 4] : x;
        for (int i = from; i < to; i++) {
            target[i] = factor * x[i] + a * p[i] + b * q[i] + c * r[i] + d * s[i];
        }
    }

    /** Computes target[i] = a · x[i] + b · y[i] for from ≤ i &lt; to. */
    public static void blend(double a, double[] x, double b, double[] y, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = a * x[i] + b * y[i];
        }
    }

    /**
     * Computes the Kronecker product target = scale · (factors ⊗ x): block k of the target, of the same length as x, is
     * scale · factors[k] · x.
     */
    public static void stack(double scale, double[] factors, double[] x, double[] target) {
        for (int k = 0; k < factors.length; k++) {
            double factor = scale * factors[k];
            int offset = k * x.length;
            for (int i = 0; i < x.length; i++) {
                target[offset + i] = factor * x[i];
            }
        }
    }

    /**
     * Returns the exclusive end index of the {@link #TILE cache tile} of x that starts at {@code from}. The last tile
     * may be shorter than the others.
     */
    public static int tileEnd(int from, double[] x) {
        return from + Math.min(TILE, x.length - from);
    }

    /** Computes target = x + y. */
    public static void add(double[] x, double[] y, double[] target) {
        add(x, y, target, 0, x.length);
    }

    /** Computes target[i] = x[i] + y[i] for from ≤ i &lt; to. */
    public static void add(double[] x, double[] y, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = x[i] + y[i];
        }
    }

    /**
     * Returns the dot product Σ xᵢyᵢ. Four independent partial sums are used because Java may not reorder
     * floating-point additions, so with a single sum each addition would wait for the previous one.
     */
    public static double dot(double[] x, double[] y) {
        return dot(x, y, 0, x.length);
    }

    /** Returns the dot product Σ xᵢyᵢ over from ≤ i &lt; to. */
    public static double dot(double[] x, double[] y, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            first += x[i] * y[i];
            second += x[i + 1] * y[i + 1];
            third += x[i + 2] * y[i + 2];
            fourth += x[i + 3] * y[i + 3];
        }
        for (; i < to; i++) {
            first += x[i] * y[i];
        }
        return (first + second) + (third + fourth);
    }

    /** Returns Σ (wᵢxᵢ)² over from ≤ i &lt; to, with four partial sums as in {@link #dot(double[], double[])}. */
    public static double weightedSquares(double[] weights, double[] x, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            first += square(weights[i] * x[i]);
            second += square(weights[i + 1] * x[i + 1]);
            third += square(weights[i + 2] * x[i + 2]);
            fourth += square(weights[i + 3] * x[i + 3]);
        }
        for (; i < to; i++) {
            first += square(weights[i] * x[i]);
        }
        return (first + second) + (third + fourth);
    }

    private static double square(double x) {
        return x * x;
    }

    /** Computes the elementwise product target[i] = x[i] · y[i] for from ≤ i &lt; to. */
    public static void multiply(double[] x, double[] y, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] = x[i] * y[i];
        }
    }

    /** Returns the sum of the entries, added in order. */
    public static double sum(double[] x) {
        double sum = 0;
        for (double entry : x) {
            sum += entry;
        }
        return sum;
    }

    /** Returns whether any of the flags is set. */
    public static boolean any(boolean[] flags) {
        for (boolean flag : flags) {
            if (flag) {
                return true;
            }
        }
        return false;
    }

    /** Returns the maximum norm max |xᵢ|, which is NaN if any entry is NaN. */
    public static double maxNorm(double[] x) {
        double largest = 0;
        for (double entry : x) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    /** Replaces negative values of x at the given indices by zero. Returns true if any value was changed. */
    public static boolean clampNegativesToZero(double[] x, int[] indices) {
        boolean clamped = false;
        for (int i : indices) {
            if (x[i] < 0) {
                x[i] = 0;
                clamped = true;
            }
        }
        return clamped;
    }

    /** Returns the index of the first entry of x that is NaN or infinite, or −1 if all entries are finite. */
    public static int firstNonFinite(double[] x) {
        return firstNonFinite(x, 0, x.length);
    }

    /** Returns the first index from ≤ i &lt; to at which x is NaN or infinite, or −1 if there is none. */
    public static int firstNonFinite(double[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            if (!(Math.abs(x[i]) <= Double.MAX_VALUE)) {
                return i;
            }
        }
        return -1;
    }
}
