package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.JacobianCheck;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the formulas of .net files: operator precedence and built-in functions against known values, and the symbolic
 * derivatives against finite differences.
 */
class FormulaTest {
    /**
     * Returns a network in which the given formula is the production rate of the third species. The formula can use the
     * observables x and y, initially 0.5 and 2, the parameters k = 4 and pi = 3, and the function g = xy².
     */
    private static Model modelWithRate(String formula) throws IOException {
        return Nets.read(Nets.net("k 4; pi 3", "X 0.5; Y 2; Z 0", "g() x*y*y; f() " + formula, "0 3 f", "x 1; y 2"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            2^3^y; 512
            -y^2; -4
            y^-1; 0.5
            y*-3; -6
            k-y-x; 1.5
            k/y/x; 4
            1+y<2; 0
            x<1&&y<1||k==4; 1
            (x<=0.6)+(y>=3)+(x!=y)+(y>x); 3
            1.5e1*.5*x; 3.75
            k * ( x + 1 ); 6
            pi*time()*x; 4.5
            _pi()*x+_e; 4.289078155253941
            g+g()*x; 3
            x^y; 0.25
            if(x-0.1,1,y*y); 4
            if(y>1,x*x,ln(-y)); 0.25
            min(y,x,3)+max(x,y*y,1)+sum(x,y,1)+avg(x,y); 9.25
            rint(y+0.6)+rint(-2.5)+abs(-x); 1.5
            exp(x)*ln(y); 1.1428065003150043
            log10(50*y)+log2(4*y)+sqrt(8*y); 9
            sin(x)+2*cos(x)+4*tan(x); 4.419800621760110
            asin(x)+2*acos(x)+atan(y); 3.7251425957855845
            sinh(x)+2*cosh(x)+4*tanh(x); 4.624815864946548
            asinh(-x)+2*acosh(y)+4*atanh(x); 4.349928546126249
            """)
    void valuesFollowTheGrammarAndDerivativesAgreeWithDifferences(String formula, double value) throws IOException {
        Model model = modelWithRate(formula);
        assertThat(Nets.derivative(model, 3)[2]).isCloseTo(value, within(1e-13));
        assertThat(JacobianCheck.mismatches(model.problem(), 3, new double[] {0.5, 2, 1}))
                .isEmpty();
    }

    @Test
    void aLongSumDoesNotCountAsDeepNesting() throws IOException {
        assertThat(Nets.derivative(modelWithRate("x" + "+x*y".repeat(20_000)), 0)[2])
                .isEqualTo(20_000.5);
    }

    @Test
    void sharedFunctionsDoNotExpandExponentially() throws IOException {
        StringBuilder functions = new StringBuilder("f0() x");
        for (int k = 1; k <= 2000; k++) {
            functions.append(";f%d() (f%d+f%d())/2".formatted(k, k - 1, k - 1));
        }
        Model model = Nets.read(Nets.net("", "X 3", functions.toString(), "1 0 f2000", "x 1"));
        assertThat(Nets.derivative(model, 0)).containsExactly(-9);
        assertThat(JacobianCheck.mismatches(model.problem(), 0, new double[] {3}))
                .isEmpty();
    }
}
