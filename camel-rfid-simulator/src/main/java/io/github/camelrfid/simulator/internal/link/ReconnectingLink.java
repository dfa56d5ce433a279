package io.github.camelrfid.simulator.internal.link;

import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A link that reconnects to its device after a restart or power cut. It models a serial line, where the host sees no
 * disconnect and the device simply starts to reply again.
 */
public final class ReconnectingLink {

    private final Function<LinkListener, HostToDeviceLink> device;
    private final Consumer<byte[]> toHost;
    private @Nullable HostToDeviceLink link;
    private AtomicBoolean ended = new AtomicBoolean(true);
    private boolean closed;

    public ReconnectingLink(Function<LinkListener, HostToDeviceLink> device, Consumer<byte[]> toHost) {
        this.device = device;
        this.toHost = toHost;
    }

    static Optional<HostToDeviceLink> connectIfPowered(
            Function<LinkListener, HostToDeviceLink> device, LinkListener host) {
        try {
            return Optional.of(device.apply(host));
        } catch (IllegalStateException poweredOff) {
            return Optional.empty();
        }
    }

    /** Opens a new link if the previous link has ended and the device is powered. */
    public synchronized void connect() {
        if (closed || (link != null && !ended.get())) {
            return;
        }
        AtomicBoolean thisEnded = new AtomicBoolean();
        ended = thisEnded;
        LinkListener host = new LinkListener() {
            @Override
            public void received(byte[] bytes) {
                toHost.accept(bytes);
            }

            @Override
            public void disconnected() {
                thisEnded.set(true);
            }
        };
        link = connectIfPowered(device, host).orElse(null);
    }

    public void write(byte[] bytes) {
        HostToDeviceLink current;
        synchronized (this) {
            connect();
            current = link;
        }
        if (current != null) {
            current.write(bytes);
        }
    }

    public synchronized void close() {
        closed = true;
        if (link != null) {
            link.close();
        }
    }
}
