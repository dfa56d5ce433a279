package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.SendQueue;
import io.github.camelrfid.simulator.internal.link.ReconnectingLink;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Readers of one UHF family on one pair of wires. Each hears every request, and answers those for its address. */
public final class Rs485Bus extends SimulatedDevice {

    private final List<SimulatedReader> readers;
    private volatile boolean echo;

    private Rs485Bus(List<SimulatedReader> readers) {
        this.readers = readers;
    }

    /** Wires readers together. One that is powered off says nothing, and leaves the bus working. */
    public static Rs485Bus of(SimulatedReader... readers) {
        Set<String> protocols =
                Arrays.stream(readers).map(SimulatedReader::protocol).collect(Collectors.toSet());
        if (protocols.size() != 1 || protocols.contains("rrhf")) {
            throw new IllegalArgumentException("A bus needs readers that are all soh or all mm, not " + protocols);
        }
        return new Rs485Bus(List.of(readers));
    }

    /** Makes the adapter send the host's own bytes back to it, before any reply. */
    public Rs485Bus echo(boolean on) {
        echo = on;
        return this;
    }

    @Override
    public String protocol() {
        return readers.get(0).protocol();
    }

    @Override
    public Attachment attach(Host host) {
        SendQueue sendQueue = new SendQueue(host);
        Consumer<byte[]> toHost = bytes -> {
            sendQueue.add(bytes);
            sendQueue.flush();
        };
        List<ReconnectingLink> taps = readers.stream()
                .map(reader -> new ReconnectingLink(reader::attach, toHost))
                .toList();
        Runnable reconnect = () -> taps.forEach(ReconnectingLink::connect);
        readers.forEach(reader -> reader.powerListeners().add(reconnect));
        reconnect.run();
        return new Attachment() {
            @Override
            public void write(byte[] bytes) {
                if (echo) {
                    toHost.accept(bytes.clone());
                }
                taps.forEach(link -> link.write(bytes));
            }

            @Override
            public void close() {
                readers.forEach(reader -> reader.powerListeners().remove(reconnect));
                sendQueue.close();
                taps.forEach(ReconnectingLink::close);
            }
        };
    }
}
