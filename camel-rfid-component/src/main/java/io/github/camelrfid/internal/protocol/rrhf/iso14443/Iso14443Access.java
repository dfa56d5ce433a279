package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.CARD_ID;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CommandOperation;
import io.github.camelrfid.internal.reader.command.CommandSender;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The ISO 14443A card of one operation. Commands reach whichever card is selected, so it selects itself by its UID. */
public final class Iso14443Access {
    /** A card that is still selected takes the next call for an error, and only falls idle. */
    private static final int SELECT_ATTEMPTS = 3;

    static final byte CASCADE_TAG = (byte) 0x88;
    private static final int UID_PART_BYTES = 4;

    /** Its text is the value in a result. */
    public enum Kind {
        CLASSIC_MINI("mifareClassicMini", 20),
        CLASSIC_1K("mifareClassic1k", 64),
        CLASSIC_4K("mifareClassic4k", 256),
        /** A Classic of unknown size. All sizes share one layout, and a block past the end fails its authentication. */
        CLASSIC("mifareClassic", 256),
        ULTRALIGHT("ultralight", 0),
        OTHER("other", 0);

        /** Zero for a kind that is no Classic. */
        final int classicBlocks;

        private final String text;

        Kind(String word, int classicBlocks) {
            this.text = word;
            this.classicBlocks = classicBlocks;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** The byte with which a card acknowledges a level of its selection. */
    public record Sak(int bits) {
        boolean isUidIncomplete() {
            return (bits & 0x04) != 0;
        }

        public Kind kind() {
            if ((bits & 0x08) == 0) {
                return bits == 0 ? Kind.ULTRALIGHT : Kind.OTHER;
            }
            return bits == 0x09 ? Kind.CLASSIC_MINI : (bits & 0x10) != 0 ? Kind.CLASSIC_4K : Kind.CLASSIC_1K;
        }
    }

    private final RrhfDriver driver;
    private final CommandChannel channel;
    private final TagId id;
    private boolean selectedByInventory;

    private Iso14443Access(RrhfDriver driver, CommandChannel channel, TagId id) {
        this.driver = driver;
        this.channel = channel;
        this.id = id;
    }

    /** The named card, selected. For a change, the reader selects no other until the operation ends. */
    public static Iso14443Access find(HfTagOperation.Invocation invocation) {
        Iso14443Access card = new Iso14443Access(
                invocation.driver(),
                invocation.channel(),
                invocation.arguments().get(CARD_ID));
        card.select();
        if (invocation.mayChangeTag()
                && invocation.driver().autoInventory.pauseCardSearch(invocation.channel(), card)) {
            card.select();
        }
        return card;
    }

    /** A command for the selected card. The meaning is that of its refusal. */
    static CommandOperation<Iso14443Access> command(
            int code, String name, Harm harm, String description, String meaning) {
        CommandSender<Iso14443Access> carrier = new CommandSender<>() {
            @Override
            public Frame send(
                    Iso14443Access card, CommandChannel channel, Request request, String what, FieldValues arguments) {
                Frame reply = channel.send(request);
                if (!RrhfErrors.isOk(reply)) {
                    throw RrhfErrors.refusedOrTagLeft(channel, card, what, meaning, card::trySelect);
                }
                return reply;
            }

            @Override
            public List<FieldSpec<?>> fields() {
                return List.of(CARD_ID);
            }
        };
        return new CommandOperation<>(carrier, code, name, harm, description);
    }

    byte[] uid() {
        return id.bytes();
    }

    /** It comes before each access to memory: another card may have been selected since the last. */
    void select() {
        if (!trySelect()) {
            throw RrhfErrors.tagNotFound(channel, this);
        }
    }

    /** The manual shows 2F02 with four bytes alone. Where it fails, an inventory that finds this card has selected it too. */
    boolean trySelect() {
        if (!selectedByInventory && trySelectByUid()) {
            return true;
        }
        selectedByInventory = runInventory().filter(id::equals).isPresent();
        return selectedByInventory;
    }

    /** A selected card ignores the first inventory and its reply to the second can be lost, so an empty search is repeated. */
    private Optional<TagId> runInventory() {
        return driver.inventoryCard(channel)
                .or(() -> driver.inventoryCard(channel))
                .map(TagRead::tagId);
    }

    /**
     * Runs a step that changes nothing, and repeats the step if it is refused. The reader reports a missed reply of the card
     * as a refusal. A card is no longer selected after a failure, so the step must begin with {@link #select}.
     */
    static <T> T withRetries(Supplier<T> step) {
        for (int attempt = 1; ; attempt++) {
            try {
                return step.get();
            } catch (RefusedException e) {
                if (attempt == RrhfErrors.READ_ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    private boolean trySelectByUid() {
        Request select = Request.of(RrhfCodec.SELECT_BY_UID, CARD_ID.type().encode(id));
        return IntStream.range(0, SELECT_ATTEMPTS)
                .anyMatch(call -> sendOptional(select).isPresent());
    }

    /**
     * For a command that may look for a card by itself: refuses unless the reader finds only this one. It looks twice, as
     * the card that was just found misses the next call, and leaves that to a neighbour.
     */
    void requireOnlyCardInField() {
        for (int look = 0; look < 2; look++) {
            TagId found = runInventory().orElseThrow(() -> RrhfErrors.tagNotFound(channel, this));
            if (!found.equals(id)) {
                throw RrhfErrors.invalidForTag(
                        this,
                        "the reader would take the card " + found + " for it. Take the other card out of the field");
            }
        }
    }

    /**
     * Returns the card's SAK, which only the single steps of the ISO 14443A selection report. It is empty if the reader
     * refuses or ignores those steps; see {@link CardKindDetector}.
     */
    public Optional<Sak> readSak() {
        // This sends the selected card back to idle. It would miss the wake-up, whose error reply may never end.
        channel.sendIfSupported(Iso14443Operations.REQUEST.encode(FieldValues.NONE));
        for (int call = 0; call < SELECT_ATTEMPTS; call++) {
            Optional<Sak> sak = sendOptional(Iso14443Operations.WAKE_UP.encode(FieldValues.NONE))
                    .flatMap(woken -> selectByCascade());
            if (sak.isPresent()) {
                return sak;
            }
        }
        return Optional.empty();
    }

    /** Each level is given this card's own part of the UID, whatever another card answers to the anticollision. */
    private Optional<Sak> selectByCascade() {
        byte[] uid = id.bytes();
        for (int level = 1, from = 0; ; level++, from += UID_PART_BYTES - 1) {
            boolean last = uid.length - from == UID_PART_BYTES;
            byte[] part = last
                    ? Arrays.copyOfRange(uid, from, uid.length)
                    : new byte[] {CASCADE_TAG, uid[from], uid[from + 1], uid[from + 2]};
            FieldValues step = FieldValues.of(Iso14443Operations.LEVEL, level).with(Iso14443Operations.UID_PART, part);
            channel.sendIfSupported(Iso14443Operations.ANTICOLLISION.encode(step));
            Optional<Sak> sak = sendOptional(Iso14443Operations.SELECT_LEVEL.encode(step))
                    .filter(reply -> reply.data().length > 0)
                    .map(reply -> new Sak(reply.dataByte(0)))
                    .filter(told -> told.isUidIncomplete() != last);
            if (last || sak.isEmpty()) {
                return sak;
            }
        }
    }

    private Optional<Frame> sendOptional(Request request) {
        return channel.sendIfSupported(request).filter(RrhfErrors::isOk);
    }

    @Override
    public String toString() {
        return id.toString();
    }
}
