package io.eigenstep.internal.formula;

/**
 * The Schur-Cohn test, which decides whether all roots of a complex polynomial lie in the open unit disc without
 * computing them.
 */
public final class SchurCohn {
    private SchurCohn() {}

    /**
     * Returns true if all roots of a monic complex polynomial q lie in the open unit disc. This holds if and only if
     * |q(0)| &lt; 1 and all roots of (q(ζ) − q(0) q*(ζ))/ζ lie in that disc, where q* has the conjugated coefficients
     * of q in reverse order.
     *
     * @param re the real parts of the coefficients, constant term first; overwritten
     * @param im the imaginary parts of the coefficients, constant term first; overwritten
     */
    public static boolean rootsAreInUnitDisk(int degree, double[] re, double[] im) {
        for (int low = 0; low < degree; low++) {
            double constantRe = re[low];
            double constantIm = im[low];
            double leading = 1 - constantRe * constantRe - constantIm * constantIm;
            if (!(leading > 0)) {
                return false;
            }
            for (int i = low, j = degree; i <= j; i++, j--) {
                double firstRe = re[i];
                double firstIm = im[i];
                double secondRe = re[j];
                double secondIm = im[j];
                re[i] = (firstRe - constantRe * secondRe - constantIm * secondIm) / leading;
                im[i] = (firstIm - constantIm * secondRe + constantRe * secondIm) / leading;
                re[j] = (secondRe - constantRe * firstRe - constantIm * firstIm) / leading;
                im[j] = (secondIm - constantIm * firstRe + constantRe * firstIm) / leading;
            }
        }
        return true;
    }
}
