package io.eigenstep.internal.linalg.dense;

import java.util.Optional;

/** Picks the update kernel that this JVM can run. */
final class Kernels {
    /**
     * With fewer operations in a factorization, those of a full matrix of order 128, the vector kernel does not earn
     * back the time that the JIT needs to compile it.
     */
    private static final double LEAST_VECTOR_OPERATIONS = 1.39e6;

    private Kernels() {}

    static UpdateKernel choose(int order, double operations) {
        return isVector(operations) ? new VectorKernel(order) : new PlainKernel();
    }

    static boolean isVector(double operations) {
        return operations >= LEAST_VECTOR_OPERATIONS && hasVectorApi();
    }

    /** The module descriptor does not name the Vector API: javac would warn of it in every module that uses ours. */
    private static boolean hasVectorApi() {
        Optional<Module> vectorApi = ModuleLayer.boot().findModule("jdk.incubator.vector");
        vectorApi.ifPresent(Kernels.class.getModule()::addReads);
        return vectorApi.isPresent() && VectorKernel.isAccelerated();
    }
}
