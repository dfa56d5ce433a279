package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.TagFields.BLOCK;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The blocks of a Mifare Classic card, opened with one key. The last block of each sector, its trailer, holds its keys. */
final class ClassicMemory implements TagMemory {
    static final int BLOCK_BYTES = 16;
    static final int KEY_BYTES = 6;
    static final int KEY_B_AT = 10;

    static final Field<byte[]> KEY = key("mifareKeySecret", "A Mifare Classic sector's present key.")
            .orElse("FFFFFFFFFFFF")
            .auxiliary();
    static final Field<String> KEY_TYPE = Field.of(
                    "keyType", Choice.of("A", 0x60).or("B", 0x61), "Which key that is.")
            .orElse("A")
            .auxiliary();
    static final Field<byte[]> DATA = Field.of("data", Octets.of(BLOCK_BYTES), "One block.");

    /** From here on a sector has 16 blocks, not 4. */
    private static final int FIRST_LARGE_BLOCK = 128;

    private static final int SMALL_SECTORS = 32;
    private static final Field<byte[]> UID_END = Field.of("uidEnd", Octets.of(4), "The last four bytes of the UID.");
    private static final String NO_RIGHT =
            "the sector's access bits do not let this key do that. Where they let key B be read, as a new card's do, key B opens nothing";

    private static final Command<Card> AUTHENTICATE = Card.row(
                    RrhfWire.AUTHENTICATE,
                    "the authentication",
                    Harm.NONE,
                    "Opens a sector.",
                    "the sector has another key; check mifareKeySecret and keyType")
            .takes(UID_END, BLOCK, KEY_TYPE, KEY)
            .secretWhen(values -> true);
    private static final Command<Card> READ = Card.row(
                    RrhfWire.CLASSIC_READ, "a read", Harm.NONE, "Reads a block.", NO_RIGHT)
            .takes(BLOCK)
            .returns(DATA)
            .secretWhen(values -> isTrailer(values.number(BLOCK)));
    private static final Command<Card> WRITE = Card.row(
                    RrhfWire.CLASSIC_WRITE, "a write", Harm.CHANGES, "Writes a block.", NO_RIGHT)
            .takes(BLOCK, DATA)
            .secretWhen(values -> isTrailer(values.number(BLOCK)));

    private final Card card;
    private final CommandChannel channel;
    private final Card.Kind kind;
    private final Values key;

    ClassicMemory(Card card, CommandChannel channel, Card.Kind kind, Values arguments) {
        this.card = card;
        this.channel = channel;
        this.kind = kind;
        this.key = Values.of(KEY, arguments.get(KEY)).with(KEY_TYPE, arguments.get(KEY_TYPE));
    }

    /**
     * For an operation that only a Classic has. Without a SAK the card need not be a Classic, but every access begins with an
     * authentication, which any other card fails.
     */
    static ClassicMemory of(Card card, CommandChannel channel, Values arguments) {
        Card.Kind kind = card.identify().map(Card.Sak::kind).orElse(Card.Kind.CLASSIC);
        if (kind.classicBlocks == 0) {
            throw RrhfErrors.unfit(card, "'tagId' must name a Mifare Classic, and this card is of the kind " + kind);
        }
        return new ClassicMemory(card, channel, kind, arguments);
    }

    static Field<byte[]> key(String name, String description) {
        return Field.of(name, Octets.of(KEY_BYTES), description).secret();
    }

    static boolean isTrailer(int block) {
        return (block + 1) % (block < FIRST_LARGE_BLOCK ? 4 : 16) == 0;
    }

    ClassicMemory withKey(String type, byte[] value) {
        return new ClassicMemory(card, channel, kind, Values.of(KEY, value).with(KEY_TYPE, type));
    }

    /** The trailer of a sector that the card has. */
    int trailerOf(int sector) {
        int trailer = sector < SMALL_SECTORS ? 4 * sector + 3 : FIRST_LARGE_BLOCK + 16 * (sector - SMALL_SECTORS) + 15;
        if (trailer >= kind.classicBlocks) {
            throw RrhfErrors.unfit(card, "a card of the kind " + kind + " has no 'sector' " + sector);
        }
        return trailer;
    }

    /** A reader may forget the authentication after one access, so each access has its own. */
    void open(int block) {
        Card.retrying(() -> authenticate(block));
    }

    /** Returns whether the card accepts the key for this block. */
    boolean opens(int block) {
        try {
            open(block);
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }

    private Values authenticate(int block) {
        byte[] uid = card.uid();
        card.select();
        return AUTHENTICATE.send(
                card,
                channel,
                key.with(BLOCK, block).with(UID_END, Arrays.copyOfRange(uid, uid.length - 4, uid.length)));
    }

    /** Call this before a command that writes without an authentication of ours. */
    void requireConfirmedClassic(int block) {
        if (kind == Card.Kind.CLASSIC) {
            open(block);
        }
    }

    @Override
    public int blockBytes() {
        return BLOCK_BYTES;
    }

    @Override
    public void requireReadable(int first, int count) {
        TagMemory.requireWithin(card, first, count, kind.classicBlocks);
    }

    @Override
    public void requireWritable(int first, int count) {
        requireReadable(first, count);
        if (first == 0) {
            throw RrhfErrors.unfit(card, "'offset' must not be 0, as that block holds the UID and is read-only");
        }
        for (int block = first; block < first + count; block++) {
            if (isTrailer(block)) {
                throw RrhfErrors.unfit(
                        card,
                        "from 'offset' it reaches block " + block
                                + ", a sector trailer. Write each sector's data by itself,"
                                + " and change keys with the operation setSectorKeys");
            }
        }
    }

    @Override
    public byte[] read(int first, int count) {
        ByteBuffer data = ByteBuffer.allocate(count * BLOCK_BYTES);
        for (int block = first; block < first + count; block++) {
            data.put(readBlock(block));
        }
        return data.array();
    }

    private byte[] readBlock(int block) {
        return Card.retrying(() -> {
            authenticate(block);
            return READ.send(card, channel, Values.of(BLOCK, block)).get(DATA);
        });
    }

    @Override
    public List<Integer> hideKeys(int first, byte[] blocks) {
        List<Integer> trailers = new ArrayList<>();
        for (int at = 0; at < blocks.length; at += BLOCK_BYTES) {
            if (isTrailer(first + at / BLOCK_BYTES)) {
                Arrays.fill(blocks, at, at + KEY_BYTES, (byte) 0);
                Arrays.fill(blocks, at + KEY_B_AT, at + BLOCK_BYTES, (byte) 0);
                trailers.add(first + at / BLOCK_BYTES);
            }
        }
        return trailers;
    }

    @Override
    public int blocksAtOnce() {
        return 1;
    }

    @Override
    public void write(int block, byte[] data) {
        open(block);
        WRITE.send(card, channel, Values.of(BLOCK, block).with(DATA, data));
    }

    @Override
    public void permalock(int first, int count, boolean verify) {
        throw RrhfErrors.unfit(card, "a Mifare Classic is locked by its access bits. Use the operation setSectorKeys");
    }

    @Override
    public VerificationFailedException differs(int block) {
        return RrhfErrors.differs(channel, card, "block " + block + " holds another value");
    }
}
