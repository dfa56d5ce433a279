package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import java.util.function.Function;

/** Adapts the public {@link Host} and {@link Attachment} to their internal counterparts. */
record HostLinkListenerAdapter(Host host) implements LinkListener {

    static Attachment attach(Host host, Function<LinkListener, HostToDeviceLink> device) {
        HostToDeviceLink link = device.apply(new HostLinkListenerAdapter(host));
        return new Attachment() {
            @Override
            public void write(byte[] bytes) {
                link.write(bytes);
            }

            @Override
            public void close() {
                link.close();
            }
        };
    }

    @Override
    public void received(byte[] bytes) {
        host.received(bytes);
    }

    @Override
    public void disconnected() {
        host.disconnected();
    }
}
