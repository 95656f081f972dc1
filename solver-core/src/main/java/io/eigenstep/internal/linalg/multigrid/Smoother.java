package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.sliced.SlicedLayout;
import io.eigenstep.internal.linalg.sliced.SlicedMatrix;
import java.util.Arrays;

/**
 * The Chebyshev iteration for one matrix M − γJ on one level, in single precision, with its vectors. On the last level
 * that a γ needs, a polynomial of higher degree solves the system instead of only smoothing the error.
 *
 * <p>A vector is an array of <em>parts</em>: one for a real γ, and the real and imaginary parts for a complex γ.
 * Methods with a range of rows may run concurrently on different tiles.
 */
abstract sealed class Smoother permits RealSmoother, ComplexSmoother {
    /** What a level does for a given γ. */
    enum Role {
        /** The level is smoothed before and after a correction from the next coarser level. */
        SMOOTHED,
        /** The level is the last, and is solved by a polynomial. */
        POLYNOMIAL,
        /** The level is the last, and is solved by dense LU. */
        DIRECT
    }

    /**
     * A smoother of degree d damps the eigenvalues from 1 down to 1 over this multiple of d². The smaller ones are left
     * to the coarse levels.
     */
    private static final double RANGE_PER_SQUARED_DEGREE = 1.6;

    /** The largest condition number for which a polynomial is designed. No allowed degree could cope with more. */
    private static final double MAX_CONDITION = Chebyshev.MAX_DEGREE * Chebyshev.MAX_DEGREE;

    /** A typical lower bound on the stiffness of an oscillating mode of a mesh, as a fraction of the largest. */
    private static final double ROUGH_MODE_STIFFNESS = 0.125;

    /**
     * A polynomial that solves a level is fitted down to this fraction of the lowest eigenvalue. Its error is largest
     * at the end of its range, and that should not be where the smooth modes lie, which make up most of a Newton
     * update.
     */
    private static final double LOWER_MARGIN = 0.85;

    final Level level;
    final Chebyshev polynomial = new Chebyshev();
    final float[][] rightHandSide;

    /** The products J·x of the current step, which are then overwritten with the residual. */
    final float[][] residual;

    /** The inverse of the diagonal D, divided by the centre of the Chebyshev ellipse. */
    final float[][] inverseDiagonal;

    /** The current iterate. */
    float[][] solution;

    /** The iterate before the current one, which a step overwrites with the next. */
    float[][] previous;

    float gammaReal;
    float gammaImaginary;

    /**
     * The diagonal D treats every row as at least this stiff, relative to its mass. On the last level, that makes D
     * proportional to M, so that the eigenvalues lie on one line segment even for a complex γ.
     */
    float minStiffness;

    Role role = Role.POLYNOMIAL;

    /** The number of Chebyshev steps, counting the first, which needs no product if it starts from zero. */
    int degree;

    /** The products M·x if M is not diagonal. */
    private final float[][] massProducts;

    Smoother(Level level, int parts) {
        int length = SlicedLayout.paddedLength(level.size);
        this.level = level;
        this.rightHandSide = new float[parts][length];
        this.residual = new float[parts][length];
        this.inverseDiagonal = new float[parts][length];
        this.solution = new float[parts][length];
        this.previous = new float[parts][length];
        this.massProducts = new float[parts][level.consistentMass == null ? 0 : length];
    }

    /** Fits the polynomial to the given γ and role. Call {@link #invertDiagonal} next. */
    final void setGamma(double real, double imaginary, Role newRole) {
        double modulus = Math.sqrt(real * real + imaginary * imaginary);
        SpectralBounds bounds = level.bounds;
        gammaReal = (float) real;
        gammaImaginary = (float) imaginary;
        role = newRole;
        if (role == Role.SMOOTHED) {
            minStiffness = 0;
            degree = level.smoothingDegree;
            polynomial.fit(1 / (RANGE_PER_SQUARED_DEGREE * degree * degree), 0, bounds.imaginaryExtent(modulus));
            return;
        }
        double stiffness = (Math.min(bounds.condition(modulus), MAX_CONDITION) - 1) / modulus;
        minStiffness = (float) stiffness;
        // The lowest eigenvalue is floor / (a + ib). But for the margin, the floor is 1 for the smoothest mode. It is
        // less for the roughest
        // mode of a consistent mass matrix, until the stiffness outweighs the mass there.
        double a = 1 + real * stiffness;
        double b = imaginary * stiffness;
        double floor = LOWER_MARGIN * Math.min(1, bounds.massFloor + ROUGH_MODE_STIFFNESS * modulus * stiffness);
        polynomial.fit(floor * a / (a * a + b * b), -floor * b / (a * a + b * b), bounds.imaginaryExtent(modulus));
        degree = 1;
    }

    /** Computes the {@link #inverseDiagonal} for the current γ. */
    abstract void invertDiagonal(int from, int to);

    /** Takes the first step of the iteration from the initial guess zero. */
    final void start(int from, int to) {
        applyInverseDiagonal(from, to);
        for (float[] part : previous) {
            Arrays.fill(part, from, to, 0);
        }
    }

    /** Sets the solution to the {@link #inverseDiagonal} times the right-hand side. */
    abstract void applyInverseDiagonal(int from, int to);

    /** Computes the {@link #residual} of the current iterate. */
    final void computeResidual(int from, int to) {
        subtractFromRightHandSide(multiply(from, to), from, to);
    }

    /** Writes the result of the given Chebyshev step to {@link #previous}. Call {@link #swap} after all rows. */
    final void step(int step, int from, int to) {
        update(step, multiply(from, to), from, to);
    }

    /** Computes J·x into {@link #residual}, and returns the vector whose product with the mass diagonal is M·x. */
    private float[][] multiply(int from, int to) {
        SlicedMatrix mass = level.consistentMass;
        for (int part = 0; part < solution.length; part++) {
            level.jacobian.multiply(solution[part], residual[part], from, to);
            if (mass != null) {
                mass.multiply(solution[part], massProducts[part], from, to);
            }
        }
        return mass == null ? solution : massProducts;
    }

    /** Turns the product J·x in {@link #residual} into b − M·x + γJ·x, where M·x is the mass diagonal times v. */
    abstract void subtractFromRightHandSide(float[][] v, int from, int to);

    /** Completes a Chebyshev step from the product J·x in {@link #residual}, where M·x is the mass diagonal times v. */
    abstract void update(int step, float[][] v, int from, int to);

    /** Makes the result of the last step the current iterate. */
    final void swap() {
        float[][] next = previous;
        previous = solution;
        solution = next;
    }

    /** Adds the prolongation of a coarse solution to the current iterate. */
    final void correct(SlicedMatrix prolongation, Smoother coarse, int from, int to) {
        for (int part = 0; part < solution.length; part++) {
            prolongation.multiply(coarse.solution[part], residual[part], from, to);
            add(residual[part], solution[part], from, to);
        }
    }

    private static void add(float[] correction, float[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            x[i] += correction[i];
        }
    }
}
