package io.eigenstep.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** Provides the text of {@code --version}. The version number is read from a resource that the build generates. */
final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
        try (InputStream in = Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
            return new String[] {"eigenstep " + new String(in.readAllBytes(), StandardCharsets.UTF_8).strip()};
        }
    }
}
