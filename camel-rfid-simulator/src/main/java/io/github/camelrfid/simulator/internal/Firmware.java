package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What makes a reader one of its family. It has no threads or links, and runs under the lock of its {@link ReaderEngine}. */
public abstract class Firmware {

    private final Set<TagChip> field = new LinkedHashSet<>();

    public abstract String protocol();

    public abstract boolean canRead(TagChip chip);

    public abstract LinkEncoding usbEncoding();

    public abstract void setContinuousReading(boolean on);

    /** Returns the frames that report these tags unasked. */
    public abstract List<byte[]> encodePushedReads(List<TagChip> chips);

    protected abstract RequestFraming framing();

    protected abstract boolean isForThisReader(RequestContext request);

    protected abstract boolean isChange(RequestContext request);

    protected abstract boolean accessesOneTag(RequestContext request);

    /** Carries a command out and adds its replies, or throws a {@link CommandFailedException}. */
    protected abstract void execute(RequestContext request);

    protected abstract byte[] failureReply(RequestContext request, int status);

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

    public void addToField(TagChip chip) {
        field.add(chip);
    }

    public void removeFromField(TagChip chip) {
        if (field.remove(chip)) {
            chip.losePower();
        }
    }

    public final List<TagChip> field() {
        return List.copyOf(field);
    }

    public final <C extends TagChip> Stream<C> field(Class<C> kind) {
        return field.stream().filter(kind::isInstance).map(kind::cast);
    }
}
