package io.eigenstep.benchmarks;

import io.eigenstep.RightHandSide;
import io.eigenstep.models.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Models that are each defined twice, as the text of an .ode file and as a hand-optimized Java right-hand side, to
 * measure the overhead of compiled model files.
 */
public enum EquivalentModels implements RightHandSide {
    /** Robertson's three equations. They call no mathematical functions, so any overhead per evaluation is visible. */
    ROBERTSON("""
            par k1=0.04, k2=3e7, k3=1e4
            a'=-k1*a+k3*b*c
            b'=k1*a-k3*b*c-k2*b^2
            c'=k2*b^2
            """) {
        @Override
        public void evaluate(double t, double[] y, double[] f) {
            double slow = 0.04 * y[0] - 1e4 * y[1] * y[2];
            double fast = 3e7 * y[1] * y[1];
            f[0] = -slow;
            f[1] = slow - fast;
            f[2] = fast;
        }
    },

    /** The four equations of Hodgkin and Huxley (1952). */
    NEURON("""
            par i=10, gna=120, gk=36, gl=0.3, ena=50, ek=-77, el=-54.4
            trap(x)=x/(1-exp(-x/10))
            gate(x,a,b)=a*(1-x)-b*x
            v'=i-gna*m^3*h*(v-ena)-gk*n^4*(v-ek)-gl*(v-el)
            m'=gate(m,0.1*trap(v+40),4*exp(-(v+65)/18))
            h'=gate(h,0.07*exp(-(v+65)/20),1/(1+exp(-(v+35)/10)))
            n'=gate(n,0.01*trap(v+55),0.125*exp(-(v+65)/80))
            """) {
        @Override
        public void evaluate(double t, double[] y, double[] f) {
            double v = y[0];
            double m = y[1];
            double h = y[2];
            double n = y[3];
            f[0] = 10 - 120 * m * m * m * h * (v - 50) - 36 * n * n * n * n * (v + 77) - 0.3 * (v + 54.4);
            f[1] = 0.1 * (v + 40) / (1 - Math.exp(-(v + 40) / 10)) * (1 - m) - 4 * Math.exp(-(v + 65) / 18) * m;
            f[2] = 0.07 * Math.exp(-(v + 65) / 20) * (1 - h) - h / (1 + Math.exp(-(v + 35) / 10));
            f[3] = 0.01 * (v + 55) / (1 - Math.exp(-(v + 55) / 10)) * (1 - n) - 0.125 * Math.exp(-(v + 65) / 80) * n;
        }
    },

    /** Nagumo's equation on 1,000 cells. */
    CHAIN("""
            par d=100, a=0.25
            u1'=d*(u2-u1)
            u[2..999]'=d*(u[j-1]-2*u[j]+u[j+1])+u[j]*(1-u[j])*(u[j]-a)
            u1000'=d*(u999-u1000)
            """) {
        @Override
        public void evaluate(double t, double[] u, double[] f) {
            f[0] = 100 * (u[1] - u[0]);
            for (int j = 1; j < 999; j++) {
                f[j] = 100 * (u[j - 1] - 2 * u[j] + u[j + 1]) + u[j] * (1 - u[j]) * (u[j] - 0.25);
            }
            f[999] = 100 * (u[998] - u[999]);
        }
    },

    /** The Brusselator on a ring of 5,000 cells. */
    RING("""
            par a=1, b=3, d=50
            u0=u5000
            v0=v5000
            u5001=u1
            v5001=v1
            %[1..5000]
            u[j]'=a+u[j]^2*v[j]-(b+1)*u[j]+d*(u[j-1]-2*u[j]+u[j+1])
            v[j]'=b*u[j]-u[j]^2*v[j]+d*(v[j-1]-2*v[j]+v[j+1])
            %
            """) {
        @Override
        public void evaluate(double t, double[] y, double[] f) {
            cell(y, f, 9998, 0, 2);
            for (int k = 2; k < 9998; k += 2) {
                cell(y, f, k - 2, k, k + 2);
            }
            cell(y, f, 9996, 9998, 0);
        }

        private void cell(double[] y, double[] f, int left, int k, int right) {
            double u = y[k];
            double v = y[k + 1];
            f[k] = 1 + u * u * v - 4 * u + 50 * (y[left] - 2 * u + y[right]);
            f[k + 1] = 3 * u - u * u * v + 50 * (y[left + 1] - 2 * v + y[right + 1]);
        }
    };

    private final String text;

    EquivalentModels(String text) {
        this.text = text;
    }

    /** Compiles the .ode version of this model, by way of a temporary file. */
    Model read() throws IOException {
        Path file = Files.writeString(Files.createTempFile("twin", ".ode"), text);
        try {
            return Model.read(file);
        } finally {
            Files.delete(file);
        }
    }
}
