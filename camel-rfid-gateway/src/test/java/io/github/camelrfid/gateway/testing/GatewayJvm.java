package io.github.camelrfid.gateway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.site.SiteFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs a gateway in a JVM of its own, so that a test can kill it. */
public final class GatewayJvm {
    private static final String STARTED = "The gateway has started";

    private GatewayJvm() {}

    public static ServerProcess start(Path siteFile) throws IOException {
        Path log = siteFile.resolveSibling("gateway.log");
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                // Use the test's directory for temporary files, because a killed JVM does not delete the native
                // libraries that it has unpacked.
                "-Djava.io.tmpdir=" + siteFile.getParent().getParent(),
                "-cp",
                System.getProperty("java.class.path"),
                GatewayJvm.class.getName(),
                siteFile.toString());
        return new ServerProcess(command, log, () -> new String(Files.readAllBytes(log), UTF_8).contains(STARTED));
    }

    /** Runs until standard input closes, which also happens if the test's JVM dies. */
    public static void main(String[] args) throws Exception {
        try (Gateway gateway = Gateway.start(SiteFile.read(Path.of(args[0])))) {
            System.out.println(STARTED);
            System.in.readAllBytes();
        }
    }
}
