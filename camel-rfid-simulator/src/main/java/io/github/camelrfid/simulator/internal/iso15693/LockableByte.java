package io.github.camelrfid.simulator.internal.iso15693;

import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;

/** A value of an ISO 15693 tag that can be locked permanently: the AFI, the DSFID or the EAS bit. */
public final class LockableByte {

    private int value;
    private boolean locked;

    public synchronized int get() {
        return value;
    }

    public synchronized void set(int newValue) {
        value = newValue;
    }

    public synchronized void write(RequestContext request, int newValue) {
        CommandFailedException.throwUnless(!locked);
        request.commit(() -> set(newValue));
    }

    public synchronized void lock(RequestContext request) {
        CommandFailedException.throwUnless(!locked);
        locked = request.takesEffect();
    }

    synchronized int lockBit() {
        return locked ? 1 : 0;
    }
}
