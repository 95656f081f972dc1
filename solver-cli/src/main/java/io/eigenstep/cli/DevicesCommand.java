package io.eigenstep.cli;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.console.ExitCode;
import io.eigenstep.gpu.CudaBackend;
import io.eigenstep.gpu.CudaDevice;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** The {@code eigenstep devices} command, which lists the number of CPU cores and the usable CUDA devices. */
@Command(
        name = "devices",
        description = "List what --device can name. If no GPU can be used, say what is missing, with exit code 2.")
final class DevicesCommand implements Callable<Integer> {
    private final Console console;

    DevicesCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        console.print(String.format(Locale.ROOT, "%-8s %d core%s%n", "cpu", cores, cores == 1 ? "" : "s"));
        for (CudaDevice device : CudaBackend.devices()) {
            console.print(String.format(
                    Locale.ROOT,
                    "%-8s %s, %.1f GB, compute capability %s%n",
                    "cuda:" + device.index(),
                    Console.printable(device.name()),
                    device.memoryBytes() / 1e9,
                    device.computeCapability()));
        }
        return ExitCode.SUCCESS;
    }
}
