package io.eigenstep.gpu;

import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs the {@link CudaContract} on the machine's real GPUs. Enabled by {@code -Dcuda=real}. */
@EnabledIfSystemProperty(named = "cuda", matches = "real", disabledReason = "-Dcuda=real runs it on a GPU")
class RealDeviceTest extends CudaContract {}
