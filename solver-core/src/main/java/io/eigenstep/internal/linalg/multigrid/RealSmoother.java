package io.eigenstep.internal.linalg.multigrid;

/** The elementwise arithmetic of a {@link Smoother} for a real γ, in loops that the JIT compiler vectorizes. */
final class RealSmoother extends Smoother {
    RealSmoother(Level level) {
        super(level, 1);
    }

    @Override
    void invertDiagonal(int from, int to) {
        float[] mass = level.bounds.mass;
        float[] stiffness = level.bounds.stiffness;
        float[] inverse = inverseDiagonal[0];
        float scale = (float) (1 / polynomial.centreReal);
        float gamma = gammaReal;
        float least = minStiffness;
        for (int i = from; i < to; i++) {
            inverse[i] = scale / (mass[i] + gamma * Math.max(stiffness[i], least * mass[i]));
        }
    }

    @Override
    void applyInverseDiagonal(int from, int to) {
        float[] x = solution[0];
        float[] inverse = inverseDiagonal[0];
        float[] b = rightHandSide[0];
        for (int i = from; i < to; i++) {
            x[i] = inverse[i] * b[i];
        }
    }

    @Override
    void subtractFromRightHandSide(float[][] v, int from, int to) {
        float[] b = rightHandSide[0];
        float[] mass = level.massDiagonal;
        float[] weighed = v[0];
        float[] r = residual[0];
        float gamma = gammaReal;
        for (int i = from; i < to; i++) {
            r[i] = b[i] - mass[i] * weighed[i] + gamma * r[i];
        }
    }

    @Override
    void update(int step, float[][] v, int from, int to) {
        subtractFromRightHandSide(v, from, to);
        float[] r = residual[0];
        float[] inverse = inverseDiagonal[0];
        float[] x = solution[0];
        float[] old = previous[0];
        float omega = polynomial.real[step];
        for (int i = from; i < to; i++) {
            old[i] += omega * (x[i] - old[i] + inverse[i] * r[i]);
        }
    }
}
