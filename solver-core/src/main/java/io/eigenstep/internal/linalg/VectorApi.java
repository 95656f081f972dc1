package io.eigenstep.internal.linalg;

import java.util.Optional;

/** Finds out whether the JVM was started with the optional module of the Java Vector API. */
public final class VectorApi {
    private VectorApi() {}

    /**
     * Returns true if the module {@code jdk.incubator.vector} is loaded, and then makes it readable by this library.
     * The dependency is added at run time, because declaring it in the module descriptor would make javac warn about
     * the incubator module in every module that depends on this library.
     */
    public static boolean isLoaded() {
        Optional<Module> vectorApi = ModuleLayer.boot().findModule("jdk.incubator.vector");
        vectorApi.ifPresent(VectorApi.class.getModule()::addReads);
        return vectorApi.isPresent();
    }
}
