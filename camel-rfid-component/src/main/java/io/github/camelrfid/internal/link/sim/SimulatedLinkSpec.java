package io.github.camelrfid.internal.link.sim;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.OptionalLibrary;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The protocol and name of a simulated reader in this JVM. */
public record SimulatedLinkSpec(String protocol, @Nullable String name) implements LinkSpec {

    private static final String DEFAULT_NAME = "default";

    public SimulatedLinkSpec {
        OptionalLibrary.SIMULATOR.require();
        SimLink.requireReader(protocol, requireNonNullElse(name, DEFAULT_NAME));
    }

    /**
     * Makes the simulated reader read continuously, like a real reader that is configured to push its reads or to store
     * them in its database.
     */
    public void readContinuously() {
        SimLink.readContinuously(this);
    }

    String simulatorName() {
        return requireNonNullElse(name, DEFAULT_NAME);
    }

    @Override
    public String transport() {
        return "sim";
    }

    @Override
    public String key() {
        return protocol + ":sim:" + simulatorName();
    }

    @Override
    public Map<String, Object> options() {
        return Map.of();
    }

    @Override
    public String defaultReaderName() {
        return name == null ? protocol + "-sim" : name;
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return new SimLink(this, threads.workers());
    }
}
