package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.Vectors;

/**
 * Anderson acceleration (Anderson, J. ACM 12, 1965) of the iteration x ← x + z, where z is the preconditioned residual.
 * The next iterate is the combination of the last few results x + z whose combined z has the smallest weighted norm.
 *
 * <p>This equals left-preconditioned GMRES until the window is full (Walker and Ni, SIAM J. Numer. Anal. 49, 2011). But
 * every residual is computed afresh in double precision, so a preconditioner in single precision costs no accuracy.
 */
final class AndersonMixing {
    /** The number of iterations whose results are combined. */
    static final int WINDOW = 5;

    /**
     * An older correction is left out, with all before it, if the part of it that is independent of the newer ones has
     * less than this fraction of its squared norm. The coefficients would otherwise be dominated by roundoff error.
     */
    private static final double MIN_INDEPENDENCE = 1e-9;

    // The results x + z and the weighted corrections z, each by part and then from the newest to the oldest.
    private final double[][][] results;
    private final double[][][] corrections;

    /** For each tile, its terms of the inner products of the newest correction with every correction. */
    private final double[][] tileProducts;

    /** The inner products of the corrections; entry (i, j) is stored for i ≤ j. */
    private final double[][] gram = new double[WINDOW][WINDOW];

    private final double[][] cholesky = new double[WINDOW][WINDOW];
    private final double[] coefficients = new double[WINDOW];

    /** The number of iterations in the window. */
    private int count;

    AndersonMixing(int size, int parts, int tiles) {
        this.results = new double[parts][WINDOW][size];
        this.corrections = new double[parts][WINDOW][size];
        this.tileProducts = new double[tiles][WINDOW];
    }

    /** Empties the window for a new linear system. */
    void reset() {
        count = 0;
    }

    /** Makes room for a new iteration, dropping the oldest if the window is full. */
    void advance() {
        count = Math.min(count + 1, WINDOW);
        for (int part = 0; part < results.length; part++) {
            moveLastToFront(results[part]);
            moveLastToFront(corrections[part]);
        }
        for (int i = count - 1; i > 0; i--) {
            System.arraycopy(gram[i - 1], i - 1, gram[i], i, count - i);
        }
    }

    private void moveLastToFront(double[][] vectors) {
        double[] last = vectors[count - 1];
        System.arraycopy(vectors, 0, vectors, 1, count - 1);
        vectors[0] = last;
    }

    /** Records one tile of the newest iteration, in which x receives the correction {@code scale · z}. */
    void record(double[][] x, float[][] z, double scale, double[] weights, int tile, int from, int to) {
        for (int part = 0; part < results.length; part++) {
            double[] correction = corrections[part][0];
            addCorrection(x[part], z[part], scale, weights, part, from, to);
            for (int k = 0; k < count; k++) {
                double product = Vectors.dot(correction, corrections[part][k], from, to);
                tileProducts[tile][k] = part == 0 ? product : tileProducts[tile][k] + product;
            }
        }
    }

    private void addCorrection(double[] x, float[] z, double scale, double[] weights, int part, int from, int to) {
        double[] result = results[part][0];
        double[] weighted = corrections[part][0];
        for (int i = from; i < to; i++) {
            double change = scale * z[i];
            result[i] = x[i] + change;
            weighted[i] = weights[i] * change;
        }
    }

    /** Finds the best combination once all tiles are recorded, and returns the newest correction's weighted 2-norm. */
    double minimize() {
        for (int k = 0; k < count; k++) {
            gram[0][k] = 0;
            for (double[] products : tileProducts) {
                gram[0][k] += products[k];
            }
        }
        // Minimize ‖z₀ + Σ cₖ (zₖ − z₀)‖ over k ≥ 1, by the normal equations and Cholesky's factorization.
        int used = 1;
        while (used < count && extendFactorization(used)) {
            used++;
        }
        count = used;
        coefficients[0] = 1;
        for (int k = used - 1; k > 0; k--) {
            for (int j = k + 1; j < used; j++) {
                coefficients[k] -= cholesky[j][k] * coefficients[j];
            }
            coefficients[k] /= cholesky[k][k];
            coefficients[0] -= coefficients[k];
        }
        return Math.sqrt(gram[0][0]);
    }

    /** Computes row k of the Cholesky factor and of the forward substitution; returns false if zₖ is dependent. */
    private boolean extendFactorization(int k) {
        coefficients[k] = gram[0][0] - gram[0][k];
        for (int j = 1; j <= k; j++) {
            double entry = gram[j][k] - gram[0][j] - gram[0][k] + gram[0][0];
            for (int i = 1; i < j; i++) {
                entry -= cholesky[k][i] * cholesky[j][i];
            }
            if (j < k) {
                cholesky[k][j] = entry / cholesky[j][j];
                coefficients[k] -= cholesky[k][j] * coefficients[j];
            } else if (entry > MIN_INDEPENDENCE * gram[k][k]) {
                cholesky[k][k] = Math.sqrt(entry);
                coefficients[k] /= cholesky[k][k];
            } else {
                return false;
            }
        }
        return true;
    }

    /** Writes the combination that {@link #minimize} found to the entries from ≤ i &lt; to of x. */
    void mix(double[][] x, int from, int to) {
        for (int part = 0; part < results.length; part++) {
            Vectors.combine(coefficients, results[part], count, x[part], from, to);
        }
    }
}
