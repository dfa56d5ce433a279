package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;

import io.github.camelrfid.internal.reader.command.Dialogue;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.ListOf;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.reader.gen2.Gen2Operations;
import io.github.camelrfid.operation.Harm;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** The operations on a tag: those of every UHF reader, and locks and marking. */
final class MmTagOperations {
    /** From the top of Gen2's lock payload. */
    private static final List<String> AREA_NAMES = List.of("killPassword", "accessPassword", "epc", "tid", "user");

    private static final int NEEDS_PASSWORD = 0b10;
    private static final int FOR_EVER = 0b01;
    private static final int MASK_SHIFT = 10;

    private static final Field<List<String>> AREAS =
            Field.of("areas", ListOf.of(Choice.of(AREA_NAMES), 1, AREA_NAMES.size()), "The banks and passwords.");
    private static final Field<String> STATE = Field.of(
                    "state",
                    Choice.of("locked", "open"),
                    "Whether they can never be written again, or can never be locked.")
            .orElse("locked");

    private MmTagOperations() {}

    static List<Operation<MmDriver>> all() {
        Gen2Operations<MmDriver> gen2 = new Gen2Operations<>(MmMatch::singleOut, 1);
        return List.of(
                gen2.read().sends(MmWire.READ_TAG),
                gen2.write().sends(MmWire.WRITE_TAG),
                gen2.writeEpc().sends(MmWire.WRITE_TAG),
                gen2.setPassword().sends(MmWire.WRITE_TAG),
                locking(
                                "lock",
                                Harm.CHANGES,
                                "Makes a bank need the access password for writing, and a password for reading too."
                                        + " It is never permanent, and protects nothing while that password is zero.",
                                arguments -> payload(arguments, NEEDS_PASSWORD, NEEDS_PASSWORD))
                        .takes(TAG_ID, AREAS, ACCESS_PASSWORD)
                        .example("{'tagId':'3034257BF7194E4000001A86','areas':['epc','accessPassword']}"),
                locking("unlock", Harm.CHANGES, "Undoes lock.", arguments -> payload(arguments, NEEDS_PASSWORD, 0))
                        .takes(TAG_ID, AREAS, ACCESS_PASSWORD)
                        .example("{'tagId':'3034257BF7194E4000001A86','areas':['epc']}"),
                locking(
                                "permalock",
                                Harm.IRREVERSIBLE,
                                "Shuts banks or passwords for ever, or keeps them open for ever.",
                                arguments -> payload(
                                        arguments,
                                        NEEDS_PASSWORD | FOR_EVER,
                                        FOR_EVER | (arguments.get(STATE).equals("locked") ? NEEDS_PASSWORD : 0)))
                        .takes(TAG_ID, AREAS, STATE, ACCESS_PASSWORD)
                        .example("{'tagId':'3034257BF7194E4000001A86','areas':['user']}"),
                mark(),
                gen2.kill().sends(MmWire.KILL_TAG));
    }

    /** Gen2 has no command that reads a lock, so none is verified. */
    private static Procedure<MmDriver> locking(
            String name, Harm harm, String description, ToIntFunction<Values> payload) {
        return new Procedure<MmDriver>(name, harm, description)
                .sends(MmWire.LOCK_TAG)
                .returns("tagId", "verified")
                .plans((arguments, terms) -> unverified(
                        arguments, tag -> tag.lock(arguments.get(ACCESS_PASSWORD), payload.applyAsInt(arguments))));
    }

    /** Only the bits under the mask change, so lock and unlock never touch the bit that makes a state permanent. */
    private static int payload(Values arguments, int mask, int action) {
        int payload = 0;
        for (String area : arguments.get(AREAS)) {
            int shift = 2 * (AREA_NAMES.size() - 1 - AREA_NAMES.indexOf(area));
            payload |= (mask << MASK_SHIFT | action) << shift;
        }
        return payload;
    }

    private static Operation<MmDriver> mark() {
        return new Procedure<MmDriver>(
                        "markTag",
                        Harm.IRREVERSIBLE,
                        "Marks a tag by the scheme that the setting marking chooses. The manual calls it encrypting,"
                                + " and does not say what it writes.")
                .sends(MmWire.MARK_TAG)
                .takes(TAG_ID, ACCESS_PASSWORD)
                .returns("tagId", "verified")
                .example("{'tagId':'3034257BF7194E4000001A85'}")
                .plans((arguments, terms) -> unverified(arguments, tag -> tag.mark(arguments.get(ACCESS_PASSWORD))));
    }

    private static Dialogue<MmDriver> unverified(Values arguments, Consumer<MmTag> change) {
        return (driver, channel) -> {
            change.accept(
                    MmMatch.singleOut(driver, channel, arguments.get(TAG_ID), true, arguments.get(ACCESS_PASSWORD)));
            return Results.of("tagId", arguments.get(TAG_ID).toString(), "verified", false);
        };
    }
}
