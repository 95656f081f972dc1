package io.eigenstep.internal.method;

import io.eigenstep.internal.newton.StageMatrix;

/**
 * One order of a stiffly accurate multistep Runge-Kutta method. With P the polynomial through the last p + 1 step
 * points, the corrections Eᵢ = Yᵢ − P(t + cᵢh) solve E = hA (F(P + E) − P′), and the last stage, at c = 1, is the new
 * point. The order is p whatever A is, and unequal steps change P alone.
 *
 * @param errorConstant the local error over the backward difference of order p + 1, at a constant step
 */
record Formula(int order, StageMatrix matrix, double errorConstant, StabilityRegion region) {
    Formula(int order, StageMatrix matrix, double errorConstant) {
        this(order, matrix, errorConstant, new StabilityRegion(order, matrix));
    }
}
