package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What makes a reader one of its family. It has no threads or links, and runs under the lock of its {@link Engine}. */
public abstract class Firmware {

    private final Set<Chip> field = new LinkedHashSet<>();

    public abstract String protocol();

    public abstract boolean reads(Chip chip);

    public abstract Packing usb();

    public abstract void readContinuously(boolean on);

    /** Returns the frames that report these tags unasked. */
    public abstract List<byte[]> pushed(List<Chip> chips);

    protected abstract Framing framing();

    protected abstract boolean isAddressed(Call call);

    protected abstract boolean isChange(Call call);

    protected abstract boolean reachesOneTag(Call call);

    /** Carries a command out and adds its replies, or throws a {@link Refusal}. */
    protected abstract void answer(Call call);

    protected abstract byte[] refusal(Call call, int status);

    /** Starts from what is stored. */
    protected abstract void boot();

    /** Tells whether a restart on command ends the links, as it does where the reader runs its own network stack. */
    protected boolean restartEndsLinks() {
        return true;
    }

    /** Returns the time between rounds of pushed reads, or nothing if the reader is not in that mode. */
    protected abstract Optional<Duration> pushInterval();

    /** Returns the frames of one round of pushed reads. */
    protected abstract List<byte[]> pushRound();

    /** Does what a powered reader would have done since the last call, which saves it a thread. */
    protected void catchUp(boolean powered) {}

    public void enter(Chip chip) {
        field.add(chip);
    }

    public void leave(Chip chip) {
        if (field.remove(chip)) {
            chip.losePower();
        }
    }

    public final List<Chip> field() {
        return List.copyOf(field);
    }

    public final <C extends Chip> Stream<C> field(Class<C> kind) {
        return field.stream().filter(kind::isInstance).map(kind::cast);
    }
}
