package io.github.camelrfid.simulator.internal.iso15693;

import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;

/** One byte that can be locked for ever: the AFI, the DSFID or the EAS bit. */
public final class Register {

    private int value;
    private boolean locked;

    public synchronized int get() {
        return value;
    }

    public synchronized void set(int newValue) {
        value = newValue;
    }

    public synchronized void write(Call call, int newValue) {
        Refusal.unless(!locked);
        call.commit(() -> set(newValue));
    }

    public synchronized void lock(Call call) {
        Refusal.unless(!locked);
        locked = call.takesEffect();
    }

    synchronized int lockBit() {
        return locked ? 1 : 0;
    }
}
