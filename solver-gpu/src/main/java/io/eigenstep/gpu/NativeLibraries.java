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

/**
 * Loads JCuda's native (JNI) libraries, and explains a failure to load. Each instance represents one JNI library, which
 * depends on one of NVIDIA's: the driver, cuBLAS or cuSOLVER.
 */
final class NativeLibraries {
    static final NativeLibraries DRIVER = new NativeLibraries("JCudaDriver", JCudaDriver.class, "nvcuda.dll");
    static final NativeLibraries BLAS = new NativeLibraries("JCublas2", JCublas2.class, "cublas64_11.dll");
    static final NativeLibraries SOLVER =
            new NativeLibraries("JCusolver", JCusolver.class, "cusolver64_11.dll or cusolverMg64_11.dll");

    /**
     * Extracts the name of a missing shared library from a Linux loader error, whatever the language of the message.
     */
    private static final Pattern MISSING_LIBRARY = Pattern.compile("\\.so: (lib[\\w+]+\\.so[.0-9]*): ");

    /** Extracts the text of the last {@code UnsatisfiedLinkError} quoted in the message of a loading failure. */
    private static final Pattern LAST_ERROR = Pattern.compile("(?s).*UnsatisfiedLinkError: ([^\\r\\n]*)");

    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

    private final String name;
    private final Class<?> binding;
    private final String neededOnWindows;
    private boolean loaded;

    /**
     * The explanation of a failure to load or link the JCuda class, or null if there was none. It is kept for later
     * calls, because the JVM cannot retry the initialization of a class. Earlier failures, such as being unable to
     * unpack the library, are not recorded.
     */
    private @Nullable String failureReason;

    private NativeLibraries(String name, Class<?> binding, String neededOnWindows) {
        this.name = name;
        this.binding = binding;
        this.neededOnWindows = neededOnWindows;
    }

    /**
     * Loads the native library if it is not loaded yet.
     *
     * @throws CudaUnavailableException if the platform is unsupported or the library cannot be loaded
     */
    void require() {
        synchronized (NativeLibraries.class) {
            if (!loaded && failureReason == null) {
                requirePlatform();
                try {
                    load();
                    loaded = true;
                } catch (IOException e) {
                    throw new CudaUnavailableException(
                            "JCuda cannot be unpacked into " + System.getProperty(TEMPORARY_FOLDER) + "; set "
                                    + TEMPORARY_FOLDER + " to a folder that can be written");
                } catch (LinkageError | ClassNotFoundException e) {
                    failureReason = explain(e);
                }
            }
            if (failureReason != null) {
                throw new CudaUnavailableException(failureReason);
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
     * Unpacks the JNI library into a new private directory, and initializes the JCuda class with {@code java.io.tmpdir}
     * temporarily set to that directory. By default, JCuda would load any file with the library's name from the shared
     * temporary directory, even one half written by another process or placed there by another user.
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

    /**
     * Deletes the unpacked library and its directory, or schedules their deletion at exit if that fails, as on Windows,
     * which keeps a loaded library locked.
     */
    private static void discard(File library, File folder) {
        boolean gone = library.delete();
        if (!folder.delete() && !gone) {
            folder.deleteOnExit();
            library.deleteOnExit();
        }
    }

    /** Returns a one-line explanation of a loading failure that names the missing library where possible. */
    private String explain(Throwable fault) {
        String report = String.valueOf(fault.getMessage());
        Matcher missing = MISSING_LIBRARY.matcher(report);
        Matcher last = LAST_ERROR.matcher(report);
        if (!missing.find() && !isWindows()) {
            return "JCuda's " + name + " does not load: " + (last.lookingAt() ? last.group(1) : fault);
        }
        String library = isWindows() ? neededOnWindows : missing.group(1);
        if (library.startsWith("libcuda.") || library.startsWith("nvcuda.")) {
            return "there is no NVIDIA driver (" + library + " is missing)";
        }
        String path = isWindows() ? "its bin folder on PATH" : "its library folder on LD_LIBRARY_PATH";
        return library + " is missing" + (library.contains("cu") ? "; install CUDA 11.7 or 11.8, and put " + path : "");
    }
}
