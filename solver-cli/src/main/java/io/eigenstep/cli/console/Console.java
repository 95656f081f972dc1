package io.eigenstep.cli.console;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * The output and error streams of a command.
 *
 * @param out standard output; not a {@link PrintStream}, because that class swallows write errors such as a full disk
 * @param interactive whether {@code err} is a terminal
 */
public record Console(OutputStream out, PrintStream err, boolean interactive) {
    public void print(CharSequence text) throws IOException {
        out.write(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    /** Prints an error, warning or status message on the error stream, prefixed with the program's name. */
    public void printMessage(String message) {
        err.println("eigenstep: " + printable(message));
    }

    /** Prints a message on the error stream, prefixed with the program's name and the word "warning". */
    public void printWarning(String warning) {
        printMessage("warning: " + warning);
    }

    /**
     * Replaces control characters by '?', so that text from an input file cannot send escape sequences to the terminal.
     */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
