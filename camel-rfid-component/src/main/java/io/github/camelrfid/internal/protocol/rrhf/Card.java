package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.TagFields.CARD_ID;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Carrier;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The ISO 14443A card of one operation. Commands reach whichever card is selected, so it selects itself by its UID. */
final class Card {
    /** A card that is still selected takes the next call for an error, and only falls idle. */
    private static final int CALLS = 3;

    static final byte CASCADE_TAG = (byte) 0x88;
    private static final int PART_BYTES = 4;

    /** Its text is the value in a result. */
    enum Kind {
        CLASSIC_MINI("mifareClassicMini", 20),
        CLASSIC_1K("mifareClassic1k", 64),
        CLASSIC_4K("mifareClassic4k", 256),
        /** A Classic of unknown size. All sizes share one layout, and a block past the end fails its authentication. */
        CLASSIC("mifareClassic", 256),
        ULTRALIGHT("ultralight", 0),
        OTHER("other", 0);

        /** Zero for a kind that is no Classic. */
        final int classicBlocks;

        private final String word;

        Kind(String word, int classicBlocks) {
            this.word = word;
            this.classicBlocks = classicBlocks;
        }

        @Override
        public String toString() {
            return word;
        }
    }

    /** The byte with which a card acknowledges a level of its selection. */
    record Sak(int bits) {
        boolean uidGoesOn() {
            return (bits & 0x04) != 0;
        }

        Kind kind() {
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

    private Card(RrhfDriver driver, CommandChannel channel, TagId id) {
        this.driver = driver;
        this.channel = channel;
        this.id = id;
    }

    /** The named card, selected. For a change, the reader selects no other until the operation ends. */
    static Card find(OnTag.Visit visit) {
        Card card = new Card(visit.driver(), visit.channel(), visit.arguments().get(CARD_ID));
        card.select();
        if (visit.changing() && visit.driver().housekeeping.pauseCardSearch(visit.channel(), card)) {
            card.select();
        }
        return card;
    }

    /** A command for the selected card. The meaning is that of its refusal. */
    static Command<Card> row(int code, String name, Harm harm, String description, String meaning) {
        Carrier<Card> carrier = new Carrier<>() {
            @Override
            public Frame carry(Card card, CommandChannel channel, Request request, String what, Values arguments) {
                Frame reply = channel.send(request);
                if (!RrhfErrors.isOk(reply)) {
                    throw RrhfErrors.refusedOrGone(channel, card, what, meaning, card::answers);
                }
                return reply;
            }

            @Override
            public List<Field<?>> fields() {
                return List.of(CARD_ID);
            }
        };
        return new Command<>(carrier, code, name, harm, description);
    }

    byte[] uid() {
        return id.bytes();
    }

    /** It comes before each access to memory: another card may have been selected since the last. */
    void select() {
        if (!answers()) {
            throw RrhfErrors.notFound(channel, this);
        }
    }

    /** The manual shows 2F02 with four bytes alone. Where it fails, an inventory that finds this card has selected it too. */
    boolean answers() {
        if (!selectedByInventory && answersToItsUid()) {
            return true;
        }
        selectedByInventory = search().filter(id::equals).isPresent();
        return selectedByInventory;
    }

    /** A selected card ignores the first inventory and its reply to the second can be lost, so an empty search is repeated. */
    private Optional<TagId> search() {
        return driver.card(channel).or(() -> driver.card(channel)).map(TagRead::tagId);
    }

    /**
     * Runs a step that changes nothing, and repeats the step if it is refused. The reader reports a missed reply of the card
     * as a refusal. A card is no longer selected after a failure, so the step must begin with {@link #select}.
     */
    static <T> T retrying(Supplier<T> step) {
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

    private boolean answersToItsUid() {
        Request select = Request.of(RrhfWire.SELECT_BY_UID, CARD_ID.type().encode(id));
        return IntStream.range(0, CALLS).anyMatch(call -> succeeds(select).isPresent());
    }

    /**
     * For a command that may look for a card by itself: refuses unless the reader finds only this one. It looks twice, as
     * the card that was just found misses the next call, and leaves that to a neighbour.
     */
    void requireFoundAlone() {
        for (int look = 0; look < 2; look++) {
            TagId found = search().orElseThrow(() -> RrhfErrors.notFound(channel, this));
            if (!found.equals(id)) {
                throw RrhfErrors.unfit(
                        this,
                        "the reader would take the card " + found + " for it. Take the other card out of the field");
            }
        }
    }

    /**
     * Returns the card's SAK, which only the single steps of the ISO 14443A selection report. It is empty if the reader
     * refuses or ignores those steps; see {@link CardKinds}.
     */
    Optional<Sak> identify() {
        // This sends the selected card back to idle. It would miss the wake-up, whose error reply may never end.
        channel.sendIfSupported(CardCommands.REQUEST.encode(Values.NONE));
        for (int call = 0; call < CALLS; call++) {
            Optional<Sak> sak =
                    succeeds(CardCommands.WAKE_UP.encode(Values.NONE)).flatMap(woken -> cascade());
            if (sak.isPresent()) {
                return sak;
            }
        }
        return Optional.empty();
    }

    /** Each level is given this card's own part of the UID, whatever another card answers to the anticollision. */
    private Optional<Sak> cascade() {
        byte[] uid = id.bytes();
        for (int level = 1, from = 0; ; level++, from += PART_BYTES - 1) {
            boolean last = uid.length - from == PART_BYTES;
            byte[] part = last
                    ? Arrays.copyOfRange(uid, from, uid.length)
                    : new byte[] {CASCADE_TAG, uid[from], uid[from + 1], uid[from + 2]};
            Values step = Values.of(CardCommands.LEVEL, level).with(CardCommands.UID_PART, part);
            channel.sendIfSupported(CardCommands.ANTICOLLISION.encode(step));
            Optional<Sak> sak = succeeds(CardCommands.SELECT_LEVEL.encode(step))
                    .filter(reply -> reply.data().length > 0)
                    .map(reply -> new Sak(reply.dataByte(0)))
                    .filter(told -> told.uidGoesOn() != last);
            if (last || sak.isEmpty()) {
                return sak;
            }
        }
    }

    private Optional<Frame> succeeds(Request request) {
        return channel.sendIfSupported(request).filter(RrhfErrors::isOk);
    }

    @Override
    public String toString() {
        return id.toString();
    }
}
