package io.github.camelrfid.internal.link.serial;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkSpec;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** The name and settings of the serial port that a reader is attached to. */
public record SerialSpec(String port, SerialSettings settings, ModemLines lines) implements LinkSpec {

    @Override
    public String key() {
        return "serial:" + port;
    }

    @Override
    public Set<String> resolveKeys() throws IOException {
        return Set.of("serial:" + SerialPorts.resolvePath(port));
    }

    @Override
    public Map<String, Object> options() {
        return Map.of(
                "baudRate",
                settings.baudRate(),
                "dataBits",
                settings.dataBits(),
                "stopBits",
                settings.stopBits(),
                "parity",
                settings.parity(),
                "rts",
                lines.rts(),
                "dtr",
                lines.dtr());
    }

    @Override
    public String defaultReaderName() {
        return port;
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return new SerialLink(this, threads.workers());
    }

    @Override
    public Duration transmissionTime(int bytes) {
        return Duration.ofMillis(settings.transmissionNanos(bytes) / 1_000_000);
    }
}
