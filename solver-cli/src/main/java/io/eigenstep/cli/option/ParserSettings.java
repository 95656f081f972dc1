package io.eigenstep.cli.option;

import picocli.CommandLine;

/**
 * The settings of picocli's argument parser. They are kept in one place because a Spark executor parses the arguments
 * of a sweep again, and must get the same result as the driver.
 */
public final class ParserSettings {
    private ParserSettings() {}

    /**
     * Configures the parser so that an argument starting with {@code @} is taken literally, and the last value of a
     * repeated option is used.
     */
    public static CommandLine applyTo(CommandLine line) {
        return line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }
}
