package io.eigenstep.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a measurement in a new JVM, so that its compiled code and its heap owe nothing to earlier measurements. The task
 * and its result are passed through a temporary file.
 */
public final class NewJvm {
    static final String VECTOR_API = "--add-modules=jdk.incubator.vector";

    /** The file of flags with which the {@code eigenstep} launcher shortens the warm-up of the JIT compiler. */
    private static final String JIT_OPTIONS = "solver-cli/src/main/dist/bin/jit.options";

    private NewJvm() {}

    /** A measurement. The values that it captures, and its result, must be serializable. */
    interface Task<T> extends Serializable {
        T call() throws Exception;
    }

    /** Runs the task in a JVM that has the performance flags of the {@code eigenstep} launcher, and any given flags. */
    static <T> T call(Task<T> task, String... moreFlags) throws IOException {
        List<String> flags =
                new ArrayList<>(List.of(VECTOR_API, "@" + Settings.root().resolve(JIT_OPTIONS)));
        flags.addAll(List.of(moreFlags));
        return callWith(flags, task);
    }

    /** Runs the task in a JVM that has only the given flags. */
    @SuppressWarnings("unchecked") // The new JVM writes the result of this task.
    static <T> T callWith(List<String> flags, Task<T> task) throws IOException {
        Path file = Files.createTempFile(Settings.target(), "task", ".ser");
        try {
            write(file, task);
            List<String> command = new ArrayList<>();
            command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(flags);
            command.add("-D" + Settings.ROOT_PROPERTY + "=" + Settings.root());
            command.addAll(List.of("-cp", System.getProperty("java.class.path")));
            command.addAll(List.of(NewJvm.class.getName(), file.toString()));
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            try (BufferedReader output = process.inputReader()) {
                output.lines()
                        .filter(line -> !line.startsWith("WARNING: Using incubator modules"))
                        .forEach(System.out::println);
            }
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException("a measurement failed, for the reason above");
            }
            return (T) read(file);
        } finally {
            Files.delete(file);
        }
    }

    /** Runs the task in the file that the argument names, and overwrites the file with the result. */
    public static void main(String[] arguments) throws Exception {
        Path file = Path.of(arguments[0]);
        write(file, ((Task<?>) read(file)).call());
    }

    private static void write(Path file, Object value) throws IOException {
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
            out.writeObject(value);
        }
    }

    private static Object read(Path file) throws IOException {
        try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
            return in.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException(e);
        }
    }
}
