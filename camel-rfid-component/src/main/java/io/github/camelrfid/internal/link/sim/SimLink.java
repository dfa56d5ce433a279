package io.github.camelrfid.internal.link.sim;

import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.Simulator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/**
 * A link to a simulated reader in this JVM. The simulator is an optional dependency, so no other class may refer to it.
 */
final class SimLink implements Link {

    private final SimulatedLinkSpec spec;
    private final Executor workers;
    private final CompletableFuture<Optional<Attachment>> attached = new CompletableFuture<>();
    private volatile boolean closed;

    SimLink(SimulatedLinkSpec spec, Executor workers) {
        this.spec = spec;
        this.workers = workers;
    }

    /** Throws an exception if the simulator does not support the protocol, so that the route fails to start. */
    static void requireReader(String protocol, String name) {
        Simulator.reader(protocol, name);
    }

    static void readContinuously(SimulatedLinkSpec spec) {
        Simulator.reader(spec.protocol(), spec.simulatorName()).readContinuously(true);
    }

    @Override
    public void open(LinkListener listener) {
        Host host = new Host() {
            @Override
            public void received(byte[] bytes) {
                listener.onReceived(bytes);
            }

            @Override
            public void disconnected() {
                listener.onClosed("the simulated reader closed the connection");
            }
        };
        workers.execute(() -> {
            try {
                attached.complete(Optional.of(
                        Simulator.reader(spec.protocol(), spec.simulatorName()).attach(host)));
                listener.onOpened();
            } catch (IllegalStateException e) {
                attached.complete(Optional.empty());
                listener.onClosed("the simulated reader is switched off");
            }
        });
    }

    @Override
    public void write(byte[] frame) {
        // close() can return before another thread has closed the connection to the simulator. This check ensures that
        // no frame is sent in between.
        if (!closed) {
            attached.join().orElseThrow().write(frame);
        }
    }

    @Override
    public Future<?> close() {
        closed = true;
        return attached.thenAcceptAsync(attachment -> attachment.ifPresent(Attachment::close), workers);
    }
}
