package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;

import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.gen2.Gen2LockOperations;
import io.github.camelrfid.internal.reader.gen2.Gen2Operations;
import io.github.camelrfid.internal.reader.gen2.TagSelection;
import io.github.camelrfid.operation.Harm;
import java.util.List;

/**
 * Defines the mm tag operations: the common Gen2 operations, plus {@code markTag}, which the
 * vendor's manual calls encrypting a tag.
 */
final class MmTagOperations {
    private MmTagOperations() {}

    static List<Operation<MmDriver>> all() {
        TagSelection<MmDriver, MmTagAccess> selection = TagSelection.byEpc(MmTagSelector::select);
        Gen2Operations<MmDriver> gen2 = new Gen2Operations<>(selection, 1);
        Gen2LockOperations<MmDriver, MmTagAccess> locks = new Gen2LockOperations<>(selection, MmTagAccess::lock);
        return List.of(
                gen2.read().sends(MmCodec.READ_TAG),
                gen2.write().sends(MmCodec.WRITE_TAG),
                gen2.writeEpc().sends(MmCodec.WRITE_TAG),
                gen2.setPassword().sends(MmCodec.WRITE_TAG),
                locks.lock().sends(MmCodec.LOCK_TAG),
                locks.unlock().sends(MmCodec.LOCK_TAG),
                locks.permalock().sends(MmCodec.LOCK_TAG),
                mark(),
                gen2.kill().sends(MmCodec.KILL_TAG));
    }

    private static Operation<MmDriver> mark() {
        return new CompositeOperation<MmDriver>(
                        "markTag",
                        Harm.IRREVERSIBLE,
                        "Marks a tag with the scheme in the setting marking.scheme. The vendor's manual calls"
                                + " this encrypting, and does not say what is written to the tag.")
                .sends(MmCodec.MARK_TAG)
                .takes(TAG_ID, ACCESS_PASSWORD)
                .returns("tagId", "verified")
                .example("{'tagId':'3034257BF7194E4000001A85'}")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    byte[] password = arguments.get(ACCESS_PASSWORD);
                    MmTagSelector.select(driver, channel, arguments.get(TAG_ID), true, password)
                            .mark(password);
                    return ResultMaps.of("tagId", arguments.get(TAG_ID).toString(), "verified", false);
                });
    }
}
