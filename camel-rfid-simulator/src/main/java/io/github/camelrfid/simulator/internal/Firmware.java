package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The protocol-specific behaviour of a simulated reader. A firmware has no threads or links of its own, and runs only
 * under the lock of its {@link ReaderEngine}.
 */
public abstract class Firmware {

    private final Set<TagChip> field = new LinkedHashSet<>();

    public abstract String protocol();

    public abstract boolean canRead(TagChip chip);

    public abstract LinkEncoding usbEncoding();

    public abstract void setContinuousReading(boolean on);

    /** Returns the unsolicited frames that report the given tags. */
    public abstract List<byte[]> encodePushedReads(List<TagChip> chips);

    protected abstract RequestFraming framing();

    protected abstract boolean isForThisReader(RequestContext request);

    protected abstract boolean isChange(RequestContext request);

    protected abstract boolean accessesOneTag(RequestContext request);

    /** Executes a command and adds its replies to the request, or throws {@link CommandFailedException}. */
    protected abstract void execute(RequestContext request);

    protected abstract byte[] failureReply(RequestContext request, int status);

    /** Resets the volatile state and loads the saved settings, as after a restart. */
    protected abstract void boot();

    /**
     * Returns whether the restart command closes the connections to the host. That is true of a reader with a built-in
     * network interface.
     */
    protected boolean restartEndsLinks() {
        return true;
    }

    /** Returns the time between rounds of pushed reads, or empty if the reader is not pushing. */
    protected abstract Optional<Duration> pushInterval();

    /** Returns the frames of one round of pushed reads. */
    protected abstract List<byte[]> pushRound();

    /**
     * Simulates the background work that a real reader would have done since the previous call, such as storing reads
     * in its tag database. A simulated reader therefore needs no background thread.
     */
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
