package io.eigenstep.internal.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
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

    /** Returns false if the JVM reports that it runs only its interpreter or HotSpot's quick compiler, C1. */
    private static boolean hasOptimizingCompiler() {
        String mode = System.getProperty("java.vm.info", "");
        String name = System.getProperty("java.vm.name", "");
        // HotSpot reports "emulated-client" for -XX:TieredStopAtLevel=1 and -XX:CompilationMode=quick-only.
        return !(mode.contains("interpreted mode")
                || mode.contains("emulated-client")
                || name.contains("Client VM")
                || name.contains("Minimal VM"));
    }

    /**
     * Returns false if HotSpot's flags keep its optimizing compiler from running. This finds the cases that
     * {@link #isUsable} misses, but takes tens of milliseconds, so it is called only before a {@link VectorWarmUp}.
     */
    static boolean flagsAllowOptimizingCompiler() {
        return ModuleLayer.boot().findModule("jdk.management").isEmpty() || HotSpotFlags.allowOptimizingCompiler();
    }

    /** Reads HotSpot's flags. This is a separate class because it needs the optional module {@code jdk.management}. */
    private static final class HotSpotFlags {
        /** The compilation level of HotSpot's optimizing compiler, C2. The levels 1 to 3 belong to C1. */
        private static final int OPTIMIZING_LEVEL = 4;

        private HotSpotFlags() {}

        /** Returns false if the flags turn off the JIT compiler or stop it at C1, and true if they cannot be read. */
        static boolean allowOptimizingCompiler() {
            try {
                HotSpotDiagnosticMXBean flags = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
                if (flags == null) {
                    return true;
                }
                boolean compiles =
                        Boolean.parseBoolean(flags.getVMOption("UseCompiler").getValue());
                boolean isTiered = Boolean.parseBoolean(
                        flags.getVMOption("TieredCompilation").getValue());
                int lastLevel =
                        Integer.parseInt(flags.getVMOption("TieredStopAtLevel").getValue());
                return compiles && (!isTiered || lastLevel >= OPTIMIZING_LEVEL);
            } catch (IllegalArgumentException | SecurityException unreadable) {
                return true;
            }
        }
    }
}
