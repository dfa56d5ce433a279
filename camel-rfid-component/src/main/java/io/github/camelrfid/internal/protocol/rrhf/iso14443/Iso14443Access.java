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
import io.github.camelrfid.internal.reader.command.CommandSender;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Selects and identifies the ISO 14443A card of one operation. Card commands carry no UID and go to whichever card is
 * selected, so the card must be selected by its UID before each access.
 */
final class Iso14443Access {
    /**
     * How often the driver tries to select a card. One attempt is not enough: a card that is already selected fails the
     * first attempt, which only returns it to its idle state.
     */
    private static final int SELECT_ATTEMPTS = 3;

    static final byte CASCADE_TAG = (byte) 0x88;
    private static final int UID_PART_BYTES = 4;

    /** The kind of a card. {@link #toString()} returns the value used in results. */
    enum Kind {
        CLASSIC_MINI("mifareClassicMini", 20),
        CLASSIC_1K("mifareClassic1k", 64),
        CLASSIC_4K("mifareClassic4k", 256),
        /**
         * A Mifare Classic of unknown size, which is treated as the largest size. That is safe, because all sizes have
         * the same layout, and a smaller card refuses to authenticate a block that it does not have.
         */
        CLASSIC("mifareClassic", 256),
        ULTRALIGHT("ultralight", 0),
        OTHER("other", 0);

        /** The number of Mifare Classic blocks, or 0 if this kind is not a Mifare Classic. */
        final int classicBlocks;

        private final String text;

        Kind(String text, int classicBlocks) {
            this.text = text;
            this.classicBlocks = classicBlocks;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /**
     * The select acknowledge (SAK) byte of a card. A card is selected in up to three steps (cascade levels), depending
     * on the length of its UID, and returns a SAK at each step. The last SAK identifies the card's kind.
     */
    record Sak(int bits) {
        boolean isUidIncomplete() {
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

    private Iso14443Access(RrhfDriver driver, CommandChannel channel, TagId id) {
        this.driver = driver;
        this.channel = channel;
        this.id = id;
    }

    /**
     * Selects the card whose UID is in the operation's arguments. If the operation may change the card, this method
     * also stops the reader from searching for cards by itself (auto inventory) until the operation ends.
     */
    static Iso14443Access find(HfTagOperation.Invocation invocation) {
        Iso14443Access card = new Iso14443Access(
                invocation.driver(),
                invocation.channel(),
                invocation.arguments().get(CARD_ID));
        card.select();
        if (invocation.mayChangeTag()
                && invocation.driver().autoInventory.pauseCardSearch(invocation.channel(), card.id)) {
            card.select();
        }
        return card;
    }

    /**
     * Defines a command for the selected card.
     *
     * @param meaning the likely cause to report if the command is refused
     */
    static SingleCommandOperation<Iso14443Access> command(
            int code, String name, Harm harm, String description, String meaning) {
        CommandSender<Iso14443Access> carrier = new CommandSender<>() {
            @Override
            public Frame send(
                    Iso14443Access card,
                    CommandChannel channel,
                    Request request,
                    String action,
                    FieldValues arguments) {
                Frame reply = channel.send(request);
                if (!RrhfErrors.isOk(reply)) {
                    throw RrhfErrors.refusedOrTagLeft(channel, card, action, meaning, card::trySelect);
                }
                return reply;
            }

            @Override
            public List<FieldSpec<?>> fields() {
                return List.of(CARD_ID);
            }
        };
        return new SingleCommandOperation<>(carrier, code, name, harm, description);
    }

    byte[] uid() {
        return id.bytes();
    }

    /**
     * Selects the card, or throws if it is not in the field. Call this before each memory access, because another card
     * may have been selected in the meantime.
     */
    void select() {
        if (!trySelect()) {
            throw RrhfErrors.tagNotFound(channel, this);
        }
    }

    /**
     * Selects the card, and returns whether it answered. This method first tries the reader's command 2F02 (select by
     * UID). That command may fail for long UIDs, because the vendor's manual shows it only with four-byte UIDs. The
     * fallback is an inventory, which selects the card that it finds.
     */
    boolean trySelect() {
        if (!selectedByInventory && trySelectByUid()) {
            return true;
        }
        selectedByInventory = runInventory().filter(id::equals).isPresent();
        return selectedByInventory;
    }

    /**
     * Returns the UID of the card that an inventory finds. This calls {@code inventoryCard} up to twice, although that
     * method makes two attempts itself. Both attempts can fail for a card in the field: a card that is still selected
     * ignores the first attempt, and its reply to the second can be lost.
     */
    private Optional<TagId> runInventory() {
        return driver.inventoryCard(channel)
                .or(() -> driver.inventoryCard(channel))
                .map(TagRead::tagId);
    }

    /**
     * Runs a step that does not change the card, and retries it if the reader reports a failure. A retry can help,
     * because the reader may just have missed the card's reply. The step must begin with {@link #select}, because a
     * failure deselects the card.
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
                .anyMatch(attempt -> sendOptional(select).isPresent());
    }

    /**
     * Throws if the reader finds a card other than this one, or does not find this one. Call this before a command that
     * the reader might send to any card in the field.
     *
     * <p>An inventory finds only one card, so two inventories are run. The card that answered the first inventory
     * ignores the second, which lets another card answer.
     */
    void requireOnlyCardInField() {
        for (int attempt = 0; attempt < 2; attempt++) {
            TagId found = runInventory().orElseThrow(() -> RrhfErrors.tagNotFound(channel, this));
            if (!found.equals(id)) {
                throw RrhfErrors.invalidForTag(
                        this,
                        "the card " + found
                                + " is also in the field and could be changed instead. Remove that card from the field");
            }
        }
    }

    /**
     * Returns the card's select acknowledge (SAK) byte, which identifies the card's kind. The reader reports the SAK
     * only in reply to its low-level ISO 14443A selection commands. If the reader refuses or ignores those commands,
     * the result is empty, and {@link CardKindDetector} has to find the card's kind.
     */
    Optional<Sak> readSak() {
        // A card that is still selected would ignore the wake-up command below, and the reader's error reply to that is
        // sometimes truncated. So first send the ISO 14443A command REQA, which makes a selected card idle.
        channel.sendIfSupported(Iso14443Operations.REQUEST.encode(FieldValues.NONE));
        for (int attempt = 0; attempt < SELECT_ATTEMPTS; attempt++) {
            Optional<Sak> sak = sendOptional(Iso14443Operations.WAKE_UP.encode(FieldValues.NONE))
                    .flatMap(reply -> selectByCascade());
            if (sak.isPresent()) {
                return sak;
            }
        }
        return Optional.empty();
    }

    /**
     * Selects the card by sending its UID in up to three parts (the cascade levels of ISO 14443A). Each part is
     * preceded by an anticollision command. The reply to that command is ignored, because it may come from another
     * card.
     */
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
                    .filter(candidate -> candidate.isUidIncomplete() != last);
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
