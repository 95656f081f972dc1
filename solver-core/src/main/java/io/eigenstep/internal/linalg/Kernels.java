package io.eigenstep.internal.linalg;

import java.util.Optional;

/** Picks the update kernel that this JVM can run. */
final class Kernels {
    /** Below this order the vector kernel does not earn back the time that the JIT needs to compile it. */
    private static final int SMALLEST_VECTOR_ORDER = 128;

    private Kernels() {}

    static UpdateKernel forOrder(int order) {
        return order >= SMALLEST_VECTOR_ORDER && hasVectorApi() ? new VectorKernel(order) : new PlainKernel();
    }

    /** The module descriptor does not name the Vector API: javac would warn of it in every module that uses ours. */
    private static boolean hasVectorApi() {
        Optional<Module> vectorApi = ModuleLayer.boot().findModule("jdk.incubator.vector");
        vectorApi.ifPresent(Kernels.class.getModule()::addReads);
        return vectorApi.isPresent() && VectorKernel.isAccelerated();
    }
}
