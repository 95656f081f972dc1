package io.eigenstep.models.internal.format.net;

import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Gradient;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The right-hand side y′ = N r(t, y) of a reaction network and its sparse Jacobian N ∂r/∂y, where N is the
 * stoichiometric matrix and r the vector of reaction rates. The reactions are sorted by form, and each form has its own
 * loop over index tables. Thread-safe.
 *
 * <p>The right-hand side is not a {@code RangedRightHandSide}. Most reactions change species that are far apart in the
 * state, so each range would recompute a large part of the rates.
 */
final class Kinetics {
    /**
     * Maximum number of table rows that one call of an inner loop processes. The JIT compiler optimizes a method only
     * after some hundreds of calls, which a method that runs once for each Jacobian would not reach in a first run.
     */
    static final int ROWS_PER_CALL = 256;

    private final int size;
    private final Tape rateConstants;
    private final Conversions conversions;
    private final Bindings bindings;
    private final GeneralFluxes others;
    private final FormulaTerms formulas;
    private final NetworkJacobian jacobian;

    Kinetics(int size, List<Reaction> reactions) {
        List<Reaction> elementary = new ArrayList<>(reactions.size());
        List<Reaction> general = new ArrayList<>();
        for (Reaction reaction : reactions) {
            (reaction.isElementary() ? elementary : general).add(reaction);
        }
        RateConstants constants = new RateConstants();
        NetworkJacobian.Builder derivatives = new NetworkJacobian.Builder(size, constants);
        GeneralFluxes.Builder remaining = new GeneralFluxes.Builder(size, constants, derivatives);
        List<Flux> twoSpecies = new ArrayList<>();
        List<Flux> threeSpecies = new ArrayList<>();
        for (Flux flux : Flux.group(elementary)) {
            if (flux.isConversionOrBinding()) {
                (flux.changes.size() == 2 ? twoSpecies : threeSpecies).add(flux);
                for (Reaction reaction : flux.reactions) {
                    derivatives.addReaction(reaction);
                }
            } else {
                remaining.add(flux);
            }
        }
        this.size = size;
        this.conversions = new Conversions(twoSpecies, constants);
        this.bindings = new Bindings(size, threeSpecies, constants);
        this.others = remaining.build();
        this.formulas = compile(general, derivatives);
        this.jacobian = derivatives.build();
        this.rateConstants = constants.tape();
    }

    /** Compiles the rates of the reactions as general formulas, and adds their partial derivatives to the Jacobian. */
    private static FormulaTerms compile(List<Reaction> reactions, NetworkJacobian.Builder derivatives) {
        List<Expression> rates = new ArrayList<>();
        ScatterTable.Builder stoichiometry = new ScatterTable.Builder();
        for (Reaction reaction : reactions) {
            stoichiometry.add(reaction.changes(), rates.size());
            rates.add(reaction.rate());
        }
        List<Gradient> gradients = Gradient.of(Tape.of(rates), Long.MAX_VALUE).orElseThrow();
        for (int r = 0; r < reactions.size(); r++) {
            Gradient gradient = gradients.get(r);
            for (int k = 0; k < gradient.size(); k++) {
                derivatives.addFormula(reactions.get(r).changes(), gradient.component(k), gradient.derivative(k));
            }
        }
        return new FormulaTerms(rates, stoichiometry.build());
    }

    Problem problem(ParameterValues parameters, double[] start) {
        double[] constants = rateConstants.evaluate(0, new double[0], parameters.values());
        double[] ofConversions = conversions.coefficients(constants);
        double[] ofBindings = bindings.coefficients(constants);
        double[] ofOthers = others.coefficients(constants);
        RightHandSide massAction = (t, y, f) -> {
            Arrays.fill(f, 0, size, 0);
            conversions.addTo(ofConversions, y, f);
            bindings.addTo(ofBindings, y, f);
            others.addTo(ofOthers, y, f);
        };
        return Problem.of(formulas.addedTo(massAction, parameters), start)
                .withSparseJacobian(
                        jacobian.pattern, jacobian.with(parameters, constants, y -> others.evaluate(ofOthers, y)));
    }
}
