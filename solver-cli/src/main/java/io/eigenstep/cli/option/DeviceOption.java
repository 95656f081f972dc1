package io.eigenstep.cli.option;

import io.eigenstep.Backend;
import io.eigenstep.gpu.CudaBackend;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The {@code --device} option, which selects whether matrices are factored on the CPU or on CUDA GPUs. */
final class DeviceOption {
    private static final Pattern CUDA = Pattern.compile("cuda(?::(?<indices>[0-9]{1,4}(?:,[0-9]{1,4}){0,63}))?");

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description = "Where the matrices are factored: cpu (default), cuda for all GPUs, or some of them as in"
                    + " cuda:0,1. The GPUs take full matrices.")
    String device = "cpu";

    /**
     * Returns the backend for the selected device: {@code host} itself for the CPU, or else a CUDA backend that uses
     * the threads of {@code host} for its CPU work.
     */
    Backend backend(Backend host) {
        String name = device.toLowerCase(Locale.ROOT).replace(" ", "");
        if (name.equals("cpu")) {
            return host;
        }
        Matcher cuda = CUDA.matcher(name);
        if (!cuda.matches()) {
            throw new IllegalArgumentException(
                    "there is no device '" + device + "'; write cpu, cuda, or a list such as cuda:0,1");
        }
        String indices = cuda.group("indices");
        CudaBackend chosen = indices == null
                ? CudaBackend.all()
                : CudaBackend.on(Arrays.stream(indices.split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray());
        return chosen.withHost(host);
    }
}
