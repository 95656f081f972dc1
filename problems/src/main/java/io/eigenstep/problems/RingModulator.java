package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code ringmod}: a ring modulator circuit with four diodes. The first seven components are voltages,
 * and the other eight are currents.
 */
final class RingModulator {
    private static final double C = 1.6e-8;
    private static final double CS = 2e-12;
    private static final double CP = 1e-8;
    private static final double R = 25000;
    private static final double RP = 50;
    private static final double RI = 50;
    private static final double RC = 600;
    private static final double RA = 36.3;
    private static final double RB = 17.3;
    private static final double LH = 4.45;
    private static final double LA = 2e-3;
    private static final double LB = 5e-4;
    private static final double GAMMA = 40.67286402e-9;
    private static final double DELTA = 17.7493332;

    /**
     * Largest argument for which the exponential function in a diode's current is evaluated. A larger argument occurs
     * only at an unphysical trial point, where f returns NaN so that the solver retries the step.
     */
    private static final double MAX_EXPONENT = 300;

    private RingModulator() {}

    static Problem problem() {
        return Problem.of(RingModulator::rightHandSide, new double[15]);
    }

    private static void rightHandSide(double t, double[] y, double[] f) {
        double signal = 0.5 * Math.sin(2000 * Math.PI * t);
        double carrier = 2 * Math.sin(20000 * Math.PI * t);
        double d1 = diode(y[2] - y[4] - y[6] - carrier);
        double d2 = diode(-y[3] + y[5] - y[6] - carrier);
        double d3 = diode(y[3] + y[4] + y[6] + carrier);
        double d4 = diode(-y[2] - y[5] + y[6] + carrier);
        f[0] = (y[7] - 0.5 * y[9] + 0.5 * y[10] + y[13] - y[0] / R) / C;
        f[1] = (y[8] - 0.5 * y[11] + 0.5 * y[12] + y[14] - y[1] / R) / C;
        f[2] = (y[9] - d1 + d4) / CS;
        f[3] = (-y[10] + d2 - d3) / CS;
        f[4] = (y[11] + d1 - d3) / CS;
        f[5] = (-y[12] - d2 + d4) / CS;
        f[6] = (d1 + d2 - d3 - d4 - y[6] / RP) / CP;
        f[7] = -y[0] / LH;
        f[8] = -y[1] / LH;
        f[9] = (0.5 * y[0] - y[2] - RB * y[9]) / LB;
        f[10] = (-0.5 * y[0] + y[3] - RB * y[10]) / LB;
        f[11] = (0.5 * y[1] - y[4] - RB * y[11]) / LB;
        f[12] = (-0.5 * y[1] + y[5] - RB * y[12]) / LB;
        f[13] = (signal - y[0] - (RI + RA) * y[13]) / LA;
        f[14] = (-y[1] - (RC + RA) * y[14]) / LA;
    }

    private static double diode(double voltage) {
        return DELTA * voltage > MAX_EXPONENT ? Double.NaN : GAMMA * (Math.exp(DELTA * voltage) - 1);
    }
}
