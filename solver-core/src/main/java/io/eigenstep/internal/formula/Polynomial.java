package io.eigenstep.internal.formula;

import java.util.Arrays;

/** An immutable polynomial with real coefficients, stored in the monomial basis. */
public final class Polynomial {
    private final double[] coefficients;

    /** Creates the polynomial Σ coefficients[k] · xᵏ, with the constant term first. */
    public Polynomial(double... coefficients) {
        this.coefficients = coefficients.clone();
    }

    /** Returns the monic polynomial Π (x − root) that has the given roots. */
    public static Polynomial withRoots(double... roots) {
        Polynomial product = new Polynomial(1);
        for (double root : roots) {
            product = product.times(new Polynomial(-root, 1));
        }
        return product;
    }

    /** Returns the monomial xᵏ. */
    static Polynomial power(int k) {
        return withRoots(new double[k]);
    }

    /** Returns the Lagrange basis polynomial that is 1 at {@code nodes[j]} and 0 at the other nodes. */
    static Polynomial lagrange(double[] nodes, int j) {
        Polynomial product = new Polynomial(1);
        for (int k = 0; k < nodes.length; k++) {
            double gap = nodes[j] - nodes[k];
            product = k == j ? product : product.times(new Polynomial(-nodes[k] / gap, 1 / gap));
        }
        return product;
    }

    /** Returns the coefficient of xᵏ, which is 0 if k exceeds the degree. */
    public double coefficient(int k) {
        return k < coefficients.length ? coefficients[k] : 0;
    }

    public double at(double x) {
        double value = 0;
        for (int k = coefficients.length - 1; k >= 0; k--) {
            value = value * x + coefficients[k];
        }
        return value;
    }

    public Polynomial times(Polynomial other) {
        double[] product = new double[coefficients.length + other.coefficients.length - 1];
        for (int i = 0; i < coefficients.length; i++) {
            for (int j = 0; j < other.coefficients.length; j++) {
                product[i + j] += coefficients[i] * other.coefficients[j];
            }
        }
        return new Polynomial(product);
    }

    public Polynomial derivative() {
        double[] derivative = new double[Math.max(1, coefficients.length - 1)];
        Arrays.setAll(derivative, k -> (k + 1) * coefficient(k + 1));
        return new Polynomial(derivative);
    }

    /** Returns the antiderivative of this polynomial that is zero at {@code origin}. */
    public Polynomial integralFrom(double origin) {
        double[] integral = new double[coefficients.length + 1];
        Arrays.setAll(integral, k -> k == 0 ? 0 : coefficients[k - 1] / k);
        integral[0] = -new Polynomial(integral).at(origin);
        return new Polynomial(integral);
    }

    /**
     * Returns the real roots in ascending order. They are computed as the real eigenvalues of the companion matrix,
     * each refined by one Newton iteration.
     */
    double[] realRoots() {
        int degree = coefficients.length - 1;
        double[][] companion = new double[degree][degree];
        for (int k = 0; k < degree; k++) {
            companion[k][degree - 1] = -coefficients[k] / coefficients[degree];
            if (k > 0) {
                companion[k][k - 1] = 1;
            }
        }
        Polynomial firstDerivative = derivative();
        return Matrices.eigenvalues(companion).stream()
                .filter(root -> root.isReal())
                .mapToDouble(root -> root.real - at(root.real) / firstDerivative.at(root.real))
                .sorted()
                .toArray();
    }
}
