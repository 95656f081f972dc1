package io.eigenstep.cli;

import io.eigenstep.Method;
import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** The {@code eigenstep list} command, which lists the built-in test problems and the integration methods. */
@Command(name = "list", description = "List the built-in problems and the methods.")
final class ListCommand implements Callable<Integer> {
    private final Console console;

    ListCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        StringBuilder text = new StringBuilder(String.format("%-19s %8s %9s%n", "Problems", "unknowns", "end time"));
        for (String name : TestProblem.names()) {
            TestProblem problem = TestProblem.named(name);
            text.append(String.format(
                    Locale.ROOT,
                    "  %-17s %8d %9s  %s%n",
                    name,
                    problem.problem().size(),
                    Numbers.brief(problem.endTime()),
                    problem.description()));
        }
        text.append(String.format("%nMethods%n"));
        for (Method method : Method.all()) {
            text.append(String.format("  %-11s %s%n", method.name(), method.description()));
        }
        console.print(text);
        return ExitCode.SUCCESS;
    }
}
