package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.JacobianCheck;
import io.eigenstep.Problem;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the formulas of .ode files: XPPAUT's operator precedence, the built-in functions against tabulated values, and
 * the symbolic derivatives against finite differences.
 */
class OdeFormulaTest {
    /**
     * Checks the value of a formula in two ways. As written, the formula is evaluated by constant folding in the model
     * reader. With each number c replaced by x + c, where the variable x is 0, it is evaluated by the compiled code.
     */
    private static void check(String formula, double expected, double error) throws IOException {
        assertThat(Odes.derivative("x'=" + formula)[0]).isCloseTo(expected, within(error));
        String compiled = formula.replaceAll("(?<![\\w.])([0-9]+(\\.[0-9]+)?)(?![\\w.])", "(x+$1)");
        assertThat(Odes.derivative("x'=" + compiled)[0]).as(compiled).isCloseTo(expected, within(error));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        2^3^2; 64
        2**3; 8
        -2^2; -4
        2*3>4; 0
        1+2<2; 1
        -1<0; 0
        3>1&1<2; 1
        0|2; 1
        1+0&0; 1
        2<=2; 1
        1>=2; 0
        2==2; 1
        2!=2; 0
        not(0)+not 3; 1
        2*-3; -6
        2^-1; 0.5
        8/4/2; 1
        12 + .5e1; 17
        if(2)then(3)else(ln(-1)); 3
        IF (0) THEN (1/0) ELSE (4); 4
        heav(0)+heav(-1); 1
        sign(0)+2*sign(-3); -2
        flr(-1.5); -2
        mod(-1,3); 2
        mod(7,-3); 1
        max(1,2)-min(4,3); -1
        log(exp(2))+log10(1000); 5
        4*atan2(1,-1)/PI; 3
        """)
    void operatorsBindAsInXppaut(String formula, double expected) throws IOException {
        check(formula, expected, 1e-15);
    }

    /**
     * Checks the special functions against Abramowitz and Stegun, Handbook of Mathematical Functions, chapters 6, 7 and
     * 9.
     */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        erf(1); 0.8427007929
        erfc(0.5); 0.4795001222
        lgamma(5)-ln(24); 0
        exp(lgamma(-0.5))/sqrt(pi); 2
        besselj(0,1); 0.7651976866
        besselj(1,10); 0.0434727462
        besselj(2,-5); 0.0465651163
        besselj(0,100); 0.0199858503
        bessely(0,1); 0.0882569642
        bessely(1,10); 0.2490154242
        bessely(2,5); 0.3676628826
        besseli(0,1); 1.2660658778
        besseli(1,2); 1.5906368546
        """)
    void specialFunctionsHaveTheirTabulatedValues(String formula, double expected) throws IOException {
        check(formula, expected, 1e-10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x^y+y^2.5/x^-3",
                "exp(x*y)*ln(x)/log10(y)",
                "sqrt(x)*abs(x-y)",
                "sin(x)*cos(y)*tan(x*y)",
                "asin(x)*acos(x/y)*atan(y)",
                "sinh(x)*cosh(y)*tanh(x*y)",
                "atan2(x,y)",
                "erf(x)*erfc(y)*lgamma(x+y)",
                "besselj(2,x)*bessely(0,y)*besseli(1,x*y)",
                "max(x,y)^2*min(x,y)",
                "mod(7*x,y)*flr(y)*sign(x)",
                "if(x<y)then(x*y)else(ln(-x))*heav(y)",
                "sum(0,1)of(shift(x,i')^3)"
            })
    void theJacobianAgreesWithDifferences(String formula) throws IOException {
        Problem problem = Odes.read("x'=" + formula + ";;y'=-y").problem();
        assertThat(JacobianCheck.mismatches(problem, 0, new double[] {0.4, 1.3}))
                .isEmpty();
    }
}
