package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;

import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ReaderTask;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.gen2.Gen2Operations;
import io.github.camelrfid.operation.Harm;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * Defines the mm tag operations: the common Gen2 operations, plus the lock operations and {@code markTag}, which the
 * vendor's manual calls encrypting a tag.
 */
final class MmTagOperations {
    /** The lockable areas, in the order of the Gen2 Lock payload from its highest bits. */
    private static final List<String> AREA_NAMES = List.of("killPassword", "accessPassword", "epc", "tid", "user");

    private static final int NEEDS_PASSWORD = 0b10;
    private static final int PERMANENT = 0b01;
    private static final int MASK_SHIFT = 10;

    private static final FieldSpec<List<String>> AREAS = FieldSpec.of(
            "areas",
            ListType.of(EnumType.of(AREA_NAMES), 1, AREA_NAMES.size()),
            "The memory banks and passwords whose lock state changes.");
    private static final FieldSpec<String> STATE = FieldSpec.of(
                    "state",
                    EnumType.of("locked", "open"),
                    "With locked, the areas can never be written again. With open, they can never be locked.")
            .withDefault("locked");

    private MmTagOperations() {}

    static List<Operation<MmDriver>> all() {
        Gen2Operations<MmDriver> gen2 = new Gen2Operations<>(MmTagSelector::select, 1);
        return List.of(
                gen2.read().sends(MmCodec.READ_TAG),
                gen2.write().sends(MmCodec.WRITE_TAG),
                gen2.writeEpc().sends(MmCodec.WRITE_TAG),
                gen2.setPassword().sends(MmCodec.WRITE_TAG),
                lockOperation(
                                "lock",
                                Harm.CHANGES,
                                "Locks banks or passwords. Writing a locked area, or reading a locked password,"
                                        + " requires the access password. The lock is not permanent, and has no effect while the"
                                        + " access password is zero.",
                                arguments -> payload(arguments, NEEDS_PASSWORD, NEEDS_PASSWORD))
                        .takes(TAG_ID, AREAS, ACCESS_PASSWORD)
                        .example("{'tagId':'3034257BF7194E4000001A86','areas':['epc','accessPassword']}"),
                lockOperation(
                                "unlock",
                                Harm.CHANGES,
                                "Unlocks banks or passwords that were locked with lock.",
                                arguments -> payload(arguments, NEEDS_PASSWORD, 0))
                        .takes(TAG_ID, AREAS, ACCESS_PASSWORD)
                        .example("{'tagId':'3034257BF7194E4000001A86','areas':['epc']}"),
                lockOperation(
                                "permalock",
                                Harm.IRREVERSIBLE,
                                "Locks banks or passwords permanently, or makes them permanently writable.",
                                arguments -> payload(
                                        arguments,
                                        NEEDS_PASSWORD | PERMANENT,
                                        PERMANENT | (arguments.get(STATE).equals("locked") ? NEEDS_PASSWORD : 0)))
                        .takes(TAG_ID, AREAS, STATE, ACCESS_PASSWORD)
                        .example("{'tagId':'3034257BF7194E4000001A86','areas':['user']}"),
                mark(),
                gen2.kill().sends(MmCodec.KILL_TAG));
    }

    /** Creates a lock operation. It is never verified, because Gen2 has no command that reads a lock state. */
    private static CompositeOperation<MmDriver> lockOperation(
            String name, Harm harm, String description, ToIntFunction<FieldValues> payload) {
        return new CompositeOperation<MmDriver>(name, harm, description)
                .sends(MmCodec.LOCK_TAG)
                .returns("tagId", "verified")
                .preparedBy((arguments, context) -> unverifiedChange(
                        arguments, tag -> tag.lock(arguments.get(ACCESS_PASSWORD), payload.applyAsInt(arguments))));
    }

    /**
     * Builds the Gen2 Lock payload. Only the bits in the mask change, so lock and unlock never touch the permalock bit.
     */
    private static int payload(FieldValues arguments, int mask, int action) {
        int payload = 0;
        for (String area : arguments.get(AREAS)) {
            int shift = 2 * (AREA_NAMES.size() - 1 - AREA_NAMES.indexOf(area));
            payload |= (mask << MASK_SHIFT | action) << shift;
        }
        return payload;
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
                .preparedBy((arguments, context) ->
                        unverifiedChange(arguments, tag -> tag.mark(arguments.get(ACCESS_PASSWORD))));
    }

    private static ReaderTask<MmDriver> unverifiedChange(FieldValues arguments, Consumer<MmTagAccess> change) {
        return (driver, channel) -> {
            change.accept(
                    MmTagSelector.select(driver, channel, arguments.get(TAG_ID), true, arguments.get(ACCESS_PASSWORD)));
            return ResultMaps.of("tagId", arguments.get(TAG_ID).toString(), "verified", false);
        };
    }
}
