package io.eigenstep.cli.console;

/** The exit codes of the {@code eigenstep} command. The values must not change, because scripts depend on them. */
public final class ExitCode {
    public static final int SUCCESS = 0;
    public static final int INTEGRATION_FAILED = 1;
    public static final int BAD_INPUT = 2;

    private ExitCode() {}
}
