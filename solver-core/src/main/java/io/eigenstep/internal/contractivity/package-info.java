/**
 * Tests the circle condition ‖J + ρI‖ ≤ ρ on the Jacobian J of a problem, and computes its radius ρ. Under this
 * condition a forward Euler step of size up to 1/ρ is contractive, which determines the step size bounds of the
 * contractive method.
 *
 * <p>Start with {@link CircleRadius}, which computes ρ at one point. {@link CircleConditionMonitor} supplies ρ during a
 * run, and {@link CertificateCounters} collects the statistics of the contractivity certificate.
 */
@NullMarked
package io.eigenstep.internal.contractivity;

import org.jspecify.annotations.NullMarked;
