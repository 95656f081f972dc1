package io.eigenstep.gpu;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.JCublas2;
import jcuda.jcusolver.JCusolver;
import org.jspecify.annotations.Nullable;

/** JCuda's native libraries, each of which needs one of NVIDIA's. */
final class NativeLibraries {
    static final NativeLibraries DRIVER = new NativeLibraries("JCudaDriver", JCudaDriver.class, "nvcuda.dll");
    static final NativeLibraries BLAS = new NativeLibraries("JCublas2", JCublas2.class, "cublas64_11.dll");
    static final NativeLibraries SOLVER =
            new NativeLibraries("JCusolver", JCusolver.class, "cusolver64_11.dll or cusolverMg64_11.dll");

    /** How Linux names the library that it lacks, in any language. */
    private static final Pattern LACKING = Pattern.compile("\\.so: (lib[\\w+]+\\.so[.0-9]*): ");

    private static final Pattern LAST_ERROR = Pattern.compile("(?s).*UnsatisfiedLinkError: ([^\\r\\n]*)");
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

    private final String name;
    private final Class<?> binding;
    private final String neededOnWindows;
    private boolean loaded;

    /** A class that has failed to initialize cannot be tried again. */
    private @Nullable String lack;

    private NativeLibraries(String name, Class<?> binding, String neededOnWindows) {
        this.name = name;
        this.binding = binding;
        this.neededOnWindows = neededOnWindows;
    }

    /**
     * Loads the library, unless that has been done.
     *
     * @throws CudaUnavailableException if it cannot be
     */
    void require() {
        synchronized (NativeLibraries.class) {
            if (!loaded && lack == null) {
                requirePlatform();
                try {
                    load();
                    loaded = true;
                } catch (IOException e) {
                    throw new CudaUnavailableException(
                            "JCuda cannot be unpacked into " + System.getProperty(TEMPORARY_FOLDER) + "; set "
                                    + TEMPORARY_FOLDER + " to a folder that can be written");
                } catch (LinkageError | ClassNotFoundException e) {
                    lack = explain(e);
                }
            }
            if (lack != null) {
                throw new CudaUnavailableException(lack);
            }
        }
    }

    private static void requirePlatform() {
        boolean hasSystem = LibUtils.calculateOS() == LibUtils.OSType.LINUX || isWindows();
        if (!hasSystem || LibUtils.calculateArch() != LibUtils.ArchType.X86_64) {
            throw new CudaUnavailableException("JCuda supports Linux and Windows on x86-64, and this is "
                    + System.getProperty("os.name") + " on " + System.getProperty("os.arch"));
        }
    }

    private static boolean isWindows() {
        return LibUtils.calculateOS() == LibUtils.OSType.WINDOWS;
    }

    /**
     * Left alone, JCuda loads whatever file has the library's name in the temporary folder, be it half written by
     * another process or put there by another user. So while it loads, that folder is a private one with a fresh copy.
     */
    private void load() throws IOException, ClassNotFoundException {
        String file =
                LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(name + "-" + JCudaVersion.get()));
        ClassLoader loader = binding.getClassLoader();
        String shared = System.getProperty(TEMPORARY_FOLDER);
        try (InputStream packed = loader.getResourceAsStream("lib/" + file)) {
            if (packed == null) {
                throw new CudaUnavailableException(
                        "JCuda's " + file + " is missing; add its natives jar to the class path");
            }
            Path folder = Files.createTempDirectory("eigenstep-");
            try {
                Files.copy(packed, folder.resolve(file));
                System.setProperty(TEMPORARY_FOLDER, folder.toString());
                Class.forName(binding.getName(), true, loader);
            } finally {
                System.setProperty(TEMPORARY_FOLDER, shared);
                discard(folder.resolve(file).toFile(), folder.toFile());
            }
        }
    }

    /** Windows keeps a loaded library locked. */
    private static void discard(File library, File folder) {
        boolean gone = library.delete();
        if (!folder.delete() && !gone) {
            folder.deleteOnExit();
            library.deleteOnExit();
        }
    }

    private String explain(Throwable fault) {
        String report = String.valueOf(fault.getMessage());
        Matcher lacking = LACKING.matcher(report);
        Matcher last = LAST_ERROR.matcher(report);
        if (!lacking.find() && !isWindows()) {
            return "JCuda's " + name + " does not load: " + (last.lookingAt() ? last.group(1) : fault);
        }
        String library = isWindows() ? neededOnWindows : lacking.group(1);
        if (library.startsWith("libcuda.") || library.startsWith("nvcuda.")) {
            return "there is no NVIDIA driver (" + library + " is missing)";
        }
        String path = isWindows() ? "its bin folder on PATH" : "its library folder on LD_LIBRARY_PATH";
        return library + " is missing" + (library.contains("cu") ? "; install CUDA 11.7 or 11.8, and put " + path : "");
    }
}
