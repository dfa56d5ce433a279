package io.github.camelrfid.internal.link;

import java.time.Duration;
import java.util.Map;

/** A reader on a serial port. */
public record SerialSpec(String port, SerialSettings settings, ModemLines lines) implements LinkSpec {

    public SerialSpec(String port, SerialSettings settings) {
        this(port, settings, ModemLines.DEFAULT);
    }

    @Override
    public String key() {
        return "serial:" + port;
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
    public String readerName() {
        return port;
    }

    @Override
    public Link newLink(Threads threads) {
        return new SerialLink(this, threads.workers());
    }

    @Override
    public Duration wireTime(int bytes) {
        return Duration.ofMillis(1000L * bytes * settings.bitsPerByte() / settings.baudRate());
    }
}
