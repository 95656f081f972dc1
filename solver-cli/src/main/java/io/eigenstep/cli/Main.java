package io.eigenstep.cli;

import io.eigenstep.cli.analyze.AnalyzeCommand;
import io.eigenstep.cli.analyze.AnalyzeMethodCommand;
import io.eigenstep.cli.analyze.AnalyzeProblemCommand;
import io.eigenstep.cli.analyze.AnalyzeThresholdCommand;
import io.eigenstep.cli.compare.CompareCommand;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.option.ParserSettings;
import io.eigenstep.cli.solve.SolveCommand;
import io.eigenstep.cli.sweep.SweepCommand;
import io.eigenstep.cli.sweep.SweepRunner;
import io.eigenstep.gpu.CudaUnavailableException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The entry point of the {@code eigenstep} command line. Dispatches to the subcommands, and reports expected errors
 * (bad usage, bad input, I/O errors, lack of memory) as a short message and an exit code instead of a stack trace.
 */
@Command(
        name = "eigenstep",
        versionProvider = Version.class,
        description = "Solves large stiff systems of differential equations on several cores.",
        footer = {"", "Try 'eigenstep solve hires', or 'eigenstep solve --help'."})
public final class Main {
    /**
     * Maximum time, in seconds, that the shutdown hook waits for an interrupted command to finish writing its output.
     */
    private static final int SHUTDOWN_TIMEOUT_SECONDS = 5;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    /** Runs the command given by the arguments, and exits the JVM with the command's exit code. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        System.exit(launch(null, arguments));
    }

    /**
     * Runs a command on the standard streams of the process and returns its exit code. This method is public only for
     * the Spark module, and is not part of the API.
     *
     * @param runner executes the runs of {@code eigenstep sweep}, or null to execute them on local threads
     */
    public static int launch(@Nullable SweepRunner runner, String... arguments) throws ReflectiveOperationException {
        System.setProperty("java.awt.headless", "true");
        // Excludes picocli's converters for java.sql and java.time types, which no option needs and which are slow to
        // load.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        Console console = new Console(
                new FileOutputStream(FileDescriptor.out),
                new PrintStream(standardError(), true, StandardCharsets.UTF_8),
                Boolean.getBoolean("eigenstep.terminal"));
        CountDownLatch finished = new CountDownLatch(1);
        Thread command = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> interruptAndAwait(command, finished)));
        try {
            return run(console, runner, arguments);
        } finally {
            finished.countDown();
        }
    }

    /**
     * Interrupts a running command at JVM shutdown (Ctrl-C) and waits a limited time for it to finish. The integration
     * then ends as an ordinary failure, so the rows computed so far and the statistics are still written.
     */
    private static void interruptAndAwait(Thread command, CountDownLatch finished) {
        if (finished.getCount() > 0) {
            command.interrupt();
        }
        try {
            finished.await(SHUTDOWN_TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static int run(Console console, String... arguments) {
        return run(console, null, arguments);
    }

    /** Parses the arguments, executes the selected subcommand on the given console, and returns the exit code. */
    static int run(Console console, @Nullable SweepRunner runner, String[] arguments) {
        Map<String, Supplier<Object>> subcommands = commands(console, runner);
        if (arguments.length > 0 && subcommands.containsKey(arguments[0])) {
            // Registers only the requested subcommand: building the option models of all subcommands would take longer
            // than solving a small problem.
            subcommands.keySet().retainAll(List.of(arguments[0]));
        }
        CommandLine commands = new CommandLine(new Main());
        subcommands.forEach((name, command) -> commands.addSubcommand(name, command.get()));
        CommandLine line = ParserSettings.applyTo(commands)
                .setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
                .setUsageHelpLongOptionsMaxWidth(24)
                .setParameterExceptionHandler((fault, unusedArguments) -> badUsage(console, fault))
                .setExecutionExceptionHandler((fault, command, parsed) -> badInput(console, fault));
        if (arguments.length == 0) {
            line.usage(console.err());
            return ExitCode.BAD_INPUT;
        }
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError e) {
            console.printMessage("out of memory; raise the limit with JAVA_OPTS=-Xmx..., solve a smaller system,"
                    + " or sweep on fewer threads");
            return ExitCode.BAD_INPUT;
        }
    }

    private static Map<String, Supplier<Object>> commands(Console console, @Nullable SweepRunner runner) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("solve", () -> new SolveCommand(console));
        commands.put("sweep", () -> new SweepCommand(console, runner));
        commands.put("compare", () -> new CompareCommand(console));
        commands.put(
                "analyze",
                () -> new CommandLine(new AnalyzeCommand())
                        .addSubcommand(new AnalyzeMethodCommand(console))
                        .addSubcommand(new AnalyzeProblemCommand(console))
                        .addSubcommand(new AnalyzeThresholdCommand(console)));
        commands.put("list", () -> new ListCommand(console));
        commands.put("devices", () -> new DevicesCommand(console));
        return commands;
    }

    /** Prints a parse error, with spelling suggestions and a pointer to {@code --help}, and returns the exit code. */
    private static int badUsage(Console console, ParameterException fault) {
        console.printMessage(String.valueOf(fault.getMessage()));
        String command = fault.getCommandLine().getCommandSpec().qualifiedName();
        String hint = fault instanceof UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? "Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "? "
                : "";
        console.err().println(hint + "See '" + command + " --help'.");
        return ExitCode.BAD_INPUT;
    }

    /**
     * Prints the message of an expected exception (I/O error, invalid argument, CUDA unavailable) and returns the exit
     * code. Any other exception is rethrown.
     */
    private static int badInput(Console console, Exception fault) throws Exception {
        Throwable cause = fault instanceof UncheckedIOException ? fault.getCause() : fault;
        if (cause instanceof NoSuchFileException) {
            console.printMessage(cause.getMessage() + ": no such file");
        } else if (cause instanceof AccessDeniedException) {
            console.printMessage(cause.getMessage() + ": permission denied");
        } else if (cause instanceof IOException
                || cause instanceof IllegalArgumentException
                || cause instanceof CudaUnavailableException) {
            console.printMessage(String.valueOf(cause.getMessage()));
        } else {
            throw fault;
        }
        return ExitCode.BAD_INPUT;
    }

    /**
     * Opens the stream for error messages. The launcher script pipes file descriptor 2 through a filter that removes
     * the JVM's warning about the Vector API, and passes an unfiltered descriptor in the system property
     * {@code eigenstep.stderr}. The unfiltered descriptor is used if present, so that messages stay in order and the
     * progress bar is drawn without delay.
     */
    private static OutputStream standardError() throws ReflectiveOperationException {
        Integer bypass = Integer.getInteger("eigenstep.stderr");
        if (bypass == null) {
            return new FileOutputStream(FileDescriptor.err);
        }
        Constructor<FileDescriptor> byNumber = FileDescriptor.class.getDeclaredConstructor(int.class);
        byNumber.setAccessible(true);
        return new FileOutputStream(byNumber.newInstance(bypass));
    }
}
