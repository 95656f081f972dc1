package io.eigenstep.internal.linalg;

import java.util.Optional;

/**
 * Finds out whether kernels may use the Java Vector API. That needs both the API's optional module and an optimizing
 * JIT compiler, without which vector operations are emulated and are several times slower than plain loops.
 */
public final class VectorApi {
    /**
     * Whether the system property {@code eigenstep.forceVectorKernels} is true. It lets tests run the vector kernels
     * from the first call and under any JIT compiler, provided that the module is loaded.
     */
    public static final boolean IS_FORCED = Boolean.getBoolean("eigenstep.forceVectorKernels");

    private static final boolean IS_USABLE = isLoaded() && (IS_FORCED || hasOptimizingCompiler());

    private VectorApi() {}

    /** Returns true if the Vector API is loaded and the JIT compiler can turn its operations into SIMD instructions. */
    public static boolean isUsable() {
        return IS_USABLE;
    }

    /**
     * Returns true if the module {@code jdk.incubator.vector} is loaded, and then makes it readable by this library.
     * The dependency is added at run time, because declaring it in the module descriptor would make javac warn about
     * the incubator module in every module that depends on this library.
     */
    private static boolean isLoaded() {
        Optional<Module> vectorApi = ModuleLayer.boot().findModule("jdk.incubator.vector");
        vectorApi.ifPresent(VectorApi.class.getModule()::addReads);
        return vectorApi.isPresent();
    }

    /**
     * Returns false if the JVM reports that it runs only its interpreter or HotSpot's quick compiler, C1. Under other
     * settings that disable the optimizing compiler, a {@link VectorWarmUp} never finishes, with the same effect.
     */
    private static boolean hasOptimizingCompiler() {
        String mode = System.getProperty("java.vm.info", "");
        String name = System.getProperty("java.vm.name", "");
        // HotSpot reports "emulated-client" for -XX:TieredStopAtLevel=1 and -XX:CompilationMode=quick-only.
        return !(mode.contains("interpreted mode")
                || mode.contains("emulated-client")
                || name.contains("Client VM")
                || name.contains("Minimal VM"));
    }
}
