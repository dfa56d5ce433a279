package io.github.camelrfid.simulator.internal;

/** An open link on which a host writes to a device. It has the same contract as the public {@code Attachment}. */
public interface HostToDeviceLink extends AutoCloseable {

    void write(byte[] bytes);

    @Override
    void close();
}
