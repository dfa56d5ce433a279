package io.github.camelrfid.gateway.demo;

import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.gateway.site.SiteFile;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.util.FileUtil;

/**
 * The gateway configuration for {@code rfid serve --demo}, with simulated readers whose tags keep moving. The demo's
 * files are in a temporary directory, which {@link #close} deletes.
 */
public final class DemoSite implements AutoCloseable {
    private static final Duration STEP = Duration.ofMillis(200);

    private static final String SITE_FILE = """
            http:
              port: %d
            defaults:
              emit: presence
            readers:
              dock-door: rfid:soh:sim:demo-dock?zones=1:receiving,2:receiving,3:inspection,4:inspection
              shelves: rfid:soh:sim:demo-shelves?zones=1:shelf-a,2:shelf-a,3:shelf-b,4:shelf-b
              shipping-door: rfid:mm:sim:demo-shipping?zone=shipping
            outputs:
              archive: file:events
              stock: jdbc:sqlite:stock.db
            """;

    private final Path directory;
    private final SiteConfiguration site;
    private final ScheduledExecutorService mover = Executors.newSingleThreadScheduledExecutor();

    /** @param port the HTTP port, or 0 for any free port */
    public DemoSite(int port) throws IOException {
        this.directory = Files.createTempDirectory("rfid-demo-");
        this.site = SiteFile.read(Files.writeString(directory.resolve("site.yaml"), SITE_FILE.formatted(port)));
        SimulatedWarehouse warehouse = new SimulatedWarehouse(
                Simulator.soh("demo-dock").clear(),
                Simulator.soh("demo-shelves").clear(),
                Simulator.mm("demo-shipping").clear(),
                new Random());
        Future<?> unused =
                mover.scheduleWithFixedDelay(() -> warehouse.advance(STEP), 0, STEP.toMillis(), TimeUnit.MILLISECONDS);
    }

    public SiteConfiguration site() {
        return site;
    }

    /** Returns the directory that holds the site file and the outputs' files. */
    public Path directory() {
        return directory;
    }

    @Override
    public void close() {
        mover.shutdownNow();
        FileUtil.removeDir(directory.toFile());
    }
}
