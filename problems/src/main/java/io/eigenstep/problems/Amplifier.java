package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code transamp}: the eight node voltages of a two-stage transistor amplifier. It is a DAE of index
 * 1 whose mass matrix is singular but has no zero row.
 */
final class Amplifier {
    private static final double R = 9000;
    private static final double SUPPLY = 6;
    private static final double THERMAL_VOLTAGE = 0.026;

    /**
     * Largest argument for which the exponential function in a transistor's current is evaluated. A larger argument
     * occurs only at an unphysical trial point, where f returns NaN so that the solver retries the step.
     */
    private static final double MAX_EXPONENT = 300;

    private Amplifier() {}

    static Problem problem() {
        double[][] mass = new double[8][8];
        couple(mass, 0, 1e-6);
        mass[2][2] = -2e-6;
        couple(mass, 3, 3e-6);
        mass[5][5] = -4e-6;
        couple(mass, 6, 5e-6);
        return Problem.of(Amplifier::currents, new double[] {0, 3, 3, 6, 3, 3, 6, 0})
                .withMassMatrix(mass);
    }

    /** Sets the mass matrix entries of a capacitor between {@code node} and {@code node + 1}. */
    private static void couple(double[][] mass, int node, double capacitance) {
        mass[node][node] = -capacitance;
        mass[node][node + 1] = capacitance;
        mass[node + 1][node] = capacitance;
        mass[node + 1][node + 1] = -capacitance;
    }

    private static void currents(double t, double[] y, double[] f) {
        f[0] = (y[0] - 0.1 * Math.sin(200 * Math.PI * t)) / 1000;
        stage(y, 1, f);
        stage(y, 4, f);
        f[7] = y[7] / R;
    }

    /**
     * Computes f for the three nodes of one transistor: the base at index {@code base}, then the emitter and the
     * collector.
     */
    private static void stage(double[] y, int base, double[] f) {
        double exponent = (y[base] - y[base + 1]) / THERMAL_VOLTAGE;
        double current = exponent > MAX_EXPONENT ? Double.NaN : 1e-6 * (Math.exp(exponent) - 1);
        f[base] = (2 * y[base] - SUPPLY) / R + 0.01 * current;
        f[base + 1] = y[base + 1] / R - current;
        f[base + 2] = (y[base + 2] - SUPPLY) / R + 0.99 * current;
    }
}
