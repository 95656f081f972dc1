/**
 * Factors and solves the linear systems of the Newton iteration on NVIDIA GPUs. The entry point is {@link CudaBackend}.
 * This package has not yet been run on real hardware.
 */
@NullMarked
package io.eigenstep.gpu;

import org.jspecify.annotations.NullMarked;
