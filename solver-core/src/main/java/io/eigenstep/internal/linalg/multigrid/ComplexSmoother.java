package io.eigenstep.internal.linalg.multigrid;

/**
 * The elementwise arithmetic of a {@link Smoother} for a complex γ. The matrices stay real, and multiply the real and
 * imaginary parts separately. Each loop is kept short, because the JIT compiler does not vectorize long loop bodies.
 */
final class ComplexSmoother extends Smoother {
    ComplexSmoother(Level level) {
        super(level, 2);
    }

    @Override
    void invertDiagonal(int from, int to) {
        float[] mass = level.bounds.mass;
        double centreReal = polynomial.centreReal;
        double centreImaginary = polynomial.centreImaginary;
        double productReal = centreReal * gammaReal - centreImaginary * gammaImaginary;
        double productImaginary = centreReal * gammaImaginary + centreImaginary * gammaReal;
        for (int i = from; i < to; i++) {
            double stiffness = Math.max(level.bounds.stiffness[i], minStiffness * mass[i]);
            double a = centreReal * mass[i] + productReal * stiffness;
            double b = centreImaginary * mass[i] + productImaginary * stiffness;
            double reciprocal = 1 / (a * a + b * b);
            inverseDiagonal[0][i] = (float) (a * reciprocal);
            inverseDiagonal[1][i] = (float) (-b * reciprocal);
        }
    }

    @Override
    void applyInverseDiagonal(int from, int to) {
        multiplyByInverse(rightHandSide, solution, from, to);
    }

    /** Computes target = {@link #inverseDiagonal} · x. The target may be x itself. */
    private void multiplyByInverse(float[][] x, float[][] target, int from, int to) {
        float[] a = inverseDiagonal[0];
        float[] b = inverseDiagonal[1];
        float[] real = x[0];
        float[] imaginary = x[1];
        float[] targetReal = target[0];
        float[] targetImaginary = target[1];
        for (int i = from; i < to; i++) {
            float first = a[i] * real[i] - b[i] * imaginary[i];
            float second = a[i] * imaginary[i] + b[i] * real[i];
            targetReal[i] = first;
            targetImaginary[i] = second;
        }
    }

    @Override
    void subtractFromRightHandSide(float[][] v, int from, int to) {
        scaleResidual(gammaReal, gammaImaginary, from, to);
        float[] mass = level.massDiagonal;
        for (int part = 0; part < 2; part++) {
            float[] r = residual[part];
            float[] b = rightHandSide[part];
            float[] weighed = v[part];
            for (int i = from; i < to; i++) {
                r[i] += b[i] - mass[i] * weighed[i];
            }
        }
    }

    @Override
    void update(int step, float[][] v, int from, int to) {
        subtractFromRightHandSide(v, from, to);
        multiplyByInverse(residual, residual, from, to);
        for (int part = 0; part < 2; part++) {
            float[] r = residual[part];
            float[] x = solution[part];
            float[] old = previous[part];
            for (int i = from; i < to; i++) {
                r[i] += x[i] - old[i];
            }
        }
        addScaled(polynomial.real[step], residual[0], -polynomial.imaginary[step], residual[1], previous[0], from, to);
        addScaled(polynomial.real[step], residual[1], polynomial.imaginary[step], residual[0], previous[1], from, to);
    }

    private static void addScaled(float a, float[] x, float b, float[] y, float[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] += a * x[i] + b * y[i];
        }
    }

    /** Multiplies the {@link #residual} by the complex number a + ib. */
    private void scaleResidual(float a, float b, int from, int to) {
        float[] real = residual[0];
        float[] imaginary = residual[1];
        for (int i = from; i < to; i++) {
            float first = a * real[i] - b * imaginary[i];
            float second = a * imaginary[i] + b * real[i];
            real[i] = first;
            imaginary[i] = second;
        }
    }
}
