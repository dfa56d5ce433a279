package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.TagChip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;
import io.github.camelrfid.simulator.internal.iso14443.MifareClassicChip;
import io.github.camelrfid.simulator.internal.iso14443.UltralightChip;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip;
import org.jspecify.annotations.Nullable;

/** A simulated tag. It keeps its memory when it moves between readers. All methods are thread-safe. */
public abstract sealed class SimulatedTag permits Gen2Tag, Iso15693Tag, MifareClassic, Ultralight, SmartCard {

    SimulatedTag() {}

    static SimulatedTag wrap(TagChip chip) {
        if (chip instanceof Gen2Chip gen2) {
            return new Gen2Tag(gen2);
        }
        if (chip instanceof Iso15693Chip tag) {
            return new Iso15693Tag(tag);
        }
        if (chip instanceof MifareClassicChip classic) {
            return new MifareClassic(classic);
        }
        return chip instanceof UltralightChip ultralight
                ? new Ultralight(ultralight)
                : new SmartCard((Iso14443Chip) chip);
    }

    abstract TagChip chip();

    /** Returns the current EPC or the UID in upper-case hex, as in the {@code tagId} of an event. */
    public final String id() {
        return Bytes.hex(chip().id());
    }

    /** Returns whether both objects represent the same physical tag. Two different tags may have the same id. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof SimulatedTag tag && tag.chip() == chip();
    }

    @Override
    public final int hashCode() {
        return chip().hashCode();
    }

    @Override
    public final String toString() {
        return getClass().getSimpleName() + " " + id();
    }
}
