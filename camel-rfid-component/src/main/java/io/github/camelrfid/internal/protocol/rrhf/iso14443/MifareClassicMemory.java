package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.BLOCK;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockMemory;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The block memory of a Mifare Classic card, accessed with one key. The last block of each sector is the sector
 * trailer, which holds the sector's keys and access bits.
 *
 * @param credentials the arguments of the operation, of which only the key and its type are kept
 */
public record MifareClassicMemory(
        Iso14443Access card, CommandChannel channel, Iso14443Access.Kind kind, FieldValues credentials)
        implements BlockMemory {
    static final int BLOCK_BYTES = 16;
    static final int KEY_BYTES = 6;
    static final int KEY_B_OFFSET = 10;

    public static final FieldSpec<byte[]> KEY = keyField(
                    "mifareKeySecret", "The current key of the Mifare Classic sector.")
            .withDefault("FFFFFFFFFFFF")
            .auxiliary();
    public static final FieldSpec<String> KEY_TYPE = FieldSpec.of(
                    "keyType", EnumType.of("A", 0x60).or("B", 0x61), "Whether mifareKeySecret is key A or key B.")
            .withDefault("A")
            .auxiliary();
    public static final FieldSpec<byte[]> DATA =
            FieldSpec.of("data", BytesType.of(BLOCK_BYTES), "The data of one block.");

    /** Sectors have 4 blocks below this block number, and 16 blocks from this block number on. */
    private static final int FIRST_LARGE_BLOCK = 128;

    private static final int SMALL_SECTORS = 32;
    private static final FieldSpec<byte[]> UID_END =
            FieldSpec.of("uidEnd", BytesType.of(4), "The last four bytes of the UID.");
    private static final String ACCESS_DENIED = "the sector's access bits do not allow this access with this key. If"
            + " key B is readable, as on a new card, key B grants no access";

    private static final SingleCommandOperation<Iso14443Access> AUTHENTICATE = Iso14443Access.command(
                    RrhfCodec.AUTHENTICATE,
                    "the authentication",
                    Harm.NONE,
                    "Authenticates for a sector.",
                    "the sector has a different key; check mifareKeySecret and keyType")
            .takes(UID_END, BLOCK, KEY_TYPE, KEY)
            .secretWhen(values -> true);
    private static final SingleCommandOperation<Iso14443Access> READ = Iso14443Access.command(
                    RrhfCodec.CLASSIC_READ, "a read", Harm.NONE, "Reads a block.", ACCESS_DENIED)
            .takes(BLOCK)
            .returns(DATA)
            .secretWhen(values -> isTrailer(values.getInt(BLOCK)));
    private static final SingleCommandOperation<Iso14443Access> WRITE = Iso14443Access.command(
                    RrhfCodec.CLASSIC_WRITE, "a write", Harm.CHANGES, "Writes a block.", ACCESS_DENIED)
            .takes(BLOCK, DATA)
            .secretWhen(values -> isTrailer(values.getInt(BLOCK)));

    public MifareClassicMemory {
        credentials = FieldValues.of(KEY, credentials.get(KEY)).with(KEY_TYPE, credentials.get(KEY_TYPE));
    }

    /**
     * Returns the card's memory for an operation that needs a Mifare Classic. If the reader does not report the card's
     * type byte (SAK), the card is assumed to be a Mifare Classic. That is safe, because every access begins with an
     * authentication, which other cards fail.
     */
    static MifareClassicMemory of(Iso14443Access card, CommandChannel channel, FieldValues arguments) {
        Iso14443Access.Kind kind = card.readSak().map(Iso14443Access.Sak::kind).orElse(Iso14443Access.Kind.CLASSIC);
        if (kind.classicBlocks == 0) {
            throw RrhfErrors.invalidForTag(
                    card, "'tagId' must name a Mifare Classic, but this card is of the kind " + kind);
        }
        return new MifareClassicMemory(card, channel, kind, arguments);
    }

    public static FieldSpec<byte[]> keyField(String name, String description) {
        return FieldSpec.of(name, BytesType.of(KEY_BYTES), description).secret();
    }

    public static boolean isTrailer(int block) {
        return (block + 1) % (block < FIRST_LARGE_BLOCK ? 4 : 16) == 0;
    }

    MifareClassicMemory withKey(String type, byte[] value) {
        return new MifareClassicMemory(
                card, channel, kind, FieldValues.of(KEY, value).with(KEY_TYPE, type));
    }

    /** Returns the block number of a sector's trailer, and throws if the card does not have that sector. */
    int trailerOf(int sector) {
        int trailer = sector < SMALL_SECTORS ? 4 * sector + 3 : FIRST_LARGE_BLOCK + 16 * (sector - SMALL_SECTORS) + 15;
        if (trailer >= kind.classicBlocks) {
            throw RrhfErrors.invalidForTag(card, "a card of the kind " + kind + " has no 'sector' " + sector);
        }
        return trailer;
    }

    /**
     * Selects the card and authenticates for a block. Every access does this first, because the reader may forget an
     * authentication after one access.
     */
    void authenticate(int block) {
        Iso14443Access.withRetries(() -> authenticateOnce(block));
    }

    /** Returns whether the card accepts the key for this block. */
    boolean acceptsKey(int block) {
        try {
            authenticate(block);
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }

    private FieldValues authenticateOnce(int block) {
        byte[] uid = card.uid();
        card.select();
        return AUTHENTICATE.send(
                card,
                channel,
                credentials.with(BLOCK, block).with(UID_END, Arrays.copyOfRange(uid, uid.length - 4, uid.length)));
    }

    /**
     * Makes sure that the card is a Mifare Classic. If its type byte (SAK) is unknown, this method authenticates, which
     * only a Mifare Classic can do. Call it before a command for which the reader, and not the driver, performs the
     * authentication.
     */
    void requireConfirmedClassic(int block) {
        if (kind == Iso14443Access.Kind.CLASSIC) {
            authenticate(block);
        }
    }

    @Override
    public int blockBytes() {
        return BLOCK_BYTES;
    }

    @Override
    public void requireReadable(int first, int count) {
        BlockMemory.requireWithin(card, first, count, kind.classicBlocks);
    }

    @Override
    public void requireWritable(int first, int count) {
        requireReadable(first, count);
        if (first == 0) {
            throw RrhfErrors.invalidForTag(
                    card, "'offset' must not be 0, because that block holds the UID and is read-only");
        }
        for (int block = first; block < first + count; block++) {
            if (isTrailer(block)) {
                throw RrhfErrors.invalidForTag(
                        card,
                        "the range that starts at 'offset' includes block " + block
                                + ", a sector trailer. Write each sector separately, and"
                                + " change keys with the operation setSectorKeys");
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
        return Iso14443Access.withRetries(() -> {
            authenticateOnce(block);
            return READ.send(card, channel, FieldValues.of(BLOCK, block)).get(DATA);
        });
    }

    @Override
    public List<Integer> hideKeys(int first, byte[] blocks) {
        List<Integer> trailers = new ArrayList<>();
        for (int at = 0; at < blocks.length; at += BLOCK_BYTES) {
            if (isTrailer(first + at / BLOCK_BYTES)) {
                Arrays.fill(blocks, at, at + KEY_BYTES, (byte) 0);
                Arrays.fill(blocks, at + KEY_B_OFFSET, at + BLOCK_BYTES, (byte) 0);
                trailers.add(first + at / BLOCK_BYTES);
            }
        }
        return trailers;
    }

    @Override
    public int blocksPerWrite() {
        return 1;
    }

    @Override
    public void write(int block, byte[] data) {
        authenticate(block);
        WRITE.send(card, channel, FieldValues.of(BLOCK, block).with(DATA, data));
    }

    @Override
    public void permalock(int first, int count, boolean verify) {
        throw RrhfErrors.invalidForTag(
                card, "a Mifare Classic is locked by its access bits. Use the operation setSectorKeys");
    }

    @Override
    public VerificationFailedException verificationFailed(int block) {
        return RrhfErrors.verificationFailed(channel, card, "block " + block + " reads back with different data");
    }
}
