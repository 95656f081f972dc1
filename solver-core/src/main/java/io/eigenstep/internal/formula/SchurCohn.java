package io.eigenstep.internal.formula;

/** Tells whether the roots of a complex polynomial lie in the unit disk, without finding them. */
public final class SchurCohn {
    private SchurCohn() {}

    /**
     * A monic q has all its roots in the open unit disk if and only if |q(0)| &lt; 1 and the same holds for (q − q(0)
     * q*)/ζ, where q* has the conjugate coefficients in reverse order.
     *
     * @param re the real parts of the coefficients, from the constant term up; they are overwritten
     * @param im the imaginary parts, likewise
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
