package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import io.github.camelrfid.simulator.internal.SendQueue;
import io.github.camelrfid.simulator.internal.link.ReconnectingLink;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * A simulated RS-485 bus of UHF readers that use the same protocol. Each reader receives every request, and replies to
 * the requests for its address.
 */
public final class Rs485Bus extends SimulatedDevice {

    private final List<SimulatedReader> readers;
    private volatile boolean echo;

    private Rs485Bus(List<SimulatedReader> readers) {
        this.readers = readers;
    }

    /** Creates a bus of the given readers. The bus keeps working when one of them is powered off. */
    public static Rs485Bus of(SimulatedReader... readers) {
        Set<String> protocols =
                Arrays.stream(readers).map(SimulatedReader::protocol).collect(Collectors.toSet());
        if (protocols.size() != 1 || !Set.of("soh", "mm").containsAll(protocols)) {
            throw new IllegalArgumentException(
                    "The readers on a bus must all use soh or all use mm, but their protocols are " + protocols);
        }
        return new Rs485Bus(List.of(readers));
    }

    /** Sets whether the adapter echoes the host's own bytes before any reply. */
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
        return HostLinkListenerAdapter.attach(host, this::openLink);
    }

    @Override
    HostToDeviceLink openLink(LinkListener host) {
        SendQueue sendQueue = new SendQueue(host);
        Consumer<byte[]> toHost = bytes -> {
            sendQueue.add(bytes);
            sendQueue.flush();
        };
        List<ReconnectingLink> readerLinks = readers.stream()
                .map(reader -> new ReconnectingLink(reader::openLink, toHost))
                .toList();
        Runnable reconnect = () -> readerLinks.forEach(ReconnectingLink::connect);
        readers.forEach(reader -> reader.powerListeners().add(reconnect));
        reconnect.run();
        return new HostToDeviceLink() {
            @Override
            public void write(byte[] bytes) {
                if (echo) {
                    toHost.accept(bytes.clone());
                }
                readerLinks.forEach(link -> link.write(bytes));
            }

            @Override
            public void close() {
                readers.forEach(reader -> reader.powerListeners().remove(reconnect));
                sendQueue.close();
                readerLinks.forEach(ReconnectingLink::close);
            }
        };
    }
}
