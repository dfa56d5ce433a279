package io.github.camelrfid.simulator.internal.iso14443;

import io.github.camelrfid.simulator.internal.BlockMemory;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.iso14443.AccessBits.Right;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The memory and authentication of a Mifare Classic card. The last block of each sector is its trailer, which holds key
 * A, three bytes of access bits, a general-purpose byte and key B.
 */
public final class MifareClassicChip extends Iso14443Chip {

    public static final String FACTORY_KEY = "FFFFFFFFFFFF";

    private static final int BLOCK_BYTES = 16;
    private static final int FIRST_BLOCK_OF_LARGE_SECTORS = 128;
    private static final int SMALL_SECTORS = 32;
    private static final int KEY_BYTES = 6;
    private static final int ACCESS_BITS_OFFSET = 6;
    private static final int KEY_B_OFFSET = 10;
    private static final int NONE = -1;

    private final BlockMemory memory;
    private int authenticatedTrailer = NONE;
    private boolean authenticatedWithKeyB;

    public MifareClassicChip(byte[] uid, int blocks) {
        super(uid, sak(blocks));
        memory = new BlockMemory(blocks, BLOCK_BYTES);
        byte[] check = uid.length == 4 ? Bytes.of(uid[0] ^ uid[1] ^ uid[2] ^ uid[3]) : Bytes.of();
        memory.poke(0, Arrays.copyOf(Bytes.join(uid, check, Bytes.of(sak(blocks)), atqa()), BLOCK_BYTES));
        for (int block = 0; block < blocks; block = trailerOf(block) + 1) {
            memory.poke(trailerOf(block), trailer(Bytes.of(FACTORY_KEY), Bytes.of("FF0780"), Bytes.of(FACTORY_KEY)));
        }
    }

    private static int sak(int blocks) {
        return blocks > FIRST_BLOCK_OF_LARGE_SECTORS ? 0x18 : 0x08;
    }

    public static int trailerOf(int block) {
        return block | (block < FIRST_BLOCK_OF_LARGE_SECTORS ? 3 : 15);
    }

    public static byte[] trailer(byte[] keyA, byte[] accessBits, byte[] keyB) {
        return Bytes.join(keyA, accessBits, Bytes.of(0x69), keyB);
    }

    @Override
    public synchronized void authenticate(int block, boolean keyB, byte[] key) {
        CommandFailedException.throwUnless(isKeyValid(block, keyB, key));
        authenticatedTrailer = trailerOf(block);
        authenticatedWithKeyB = keyB;
    }

    /**
     * Returns whether the key is valid for the block and the block contains the data. The card's state is unchanged.
     */
    public boolean blockMatches(int block, boolean keyB, byte[] key, byte[] data) {
        return isKeyValid(block, keyB, key) && Arrays.equals(memory.peek(block, 1), data);
    }

    private boolean isKeyValid(int block, boolean keyB, byte[] key) {
        return block < memory.blockCount()
                && accessBits(block).isPresent()
                && Arrays.equals(
                        key, Bytes.slice(memory.peek(trailerOf(block), 1), keyB ? KEY_B_OFFSET : 0, KEY_BYTES));
    }

    @Override
    public synchronized void forgetAuthentication() {
        authenticatedTrailer = NONE;
    }

    @Override
    public synchronized byte[] read(int block) {
        Predicate<Right> isAllowed = rights(block);
        byte[] content = memory.peek(block, 1);
        if (block != authenticatedTrailer) {
            CommandFailedException.throwUnless(isAllowed.test(Right.READ_DATA));
            return content;
        }
        Arrays.fill(content, 0, KEY_BYTES, (byte) 0);
        if (!isAllowed.test(Right.READ_KEY_B)) {
            Arrays.fill(content, KEY_B_OFFSET, BLOCK_BYTES, (byte) 0);
        }
        return content;
    }

    /**
     * Writes a block. In a trailer, only the parts that the current key may write are changed. New access bits are not
     * validated.
     */
    @Override
    public synchronized void write(RequestContext request, int block, byte[] data) {
        Predicate<Right> isAllowed = rights(block);
        byte[] content = data.clone();
        if (block == authenticatedTrailer) {
            CommandFailedException.throwUnless(
                    isAllowed.test(Right.WRITE_KEYS) || isAllowed.test(Right.WRITE_ACCESS_BITS));
            byte[] before = memory.peek(block, 1);
            for (int at = 0; at < BLOCK_BYTES; at++) {
                if (!isAllowed.test(
                        at >= ACCESS_BITS_OFFSET && at < KEY_B_OFFSET ? Right.WRITE_ACCESS_BITS : Right.WRITE_KEYS)) {
                    content[at] = before[at];
                }
            }
        } else {
            CommandFailedException.throwUnless(block != 0 && isAllowed.test(Right.WRITE_DATA));
        }
        request.commit(() -> memory.poke(block, content));
    }

    /**
     * Returns what the key of the current authentication may do with a block. Key B has a special rule. If the sector's
     * access bits allow key B to be read, the card accepts an authentication with key B, but refuses every access
     * afterwards.
     */
    private Predicate<Right> rights(int block) {
        CommandFailedException.throwUnless(trailerOf(block) == authenticatedTrailer);
        AccessBits bits = accessBits(block).orElseThrow(CommandFailedException::generalFailure);
        CommandFailedException.throwUnless(
                !authenticatedWithKeyB || !bits.grants(Right.READ_KEY_B, AccessBits.TRAILER, false));
        int group = block < FIRST_BLOCK_OF_LARGE_SECTORS ? block % 4 : block % 16 / 5;
        return right -> bits.grants(right, group, authenticatedWithKeyB);
    }

    private Optional<AccessBits> accessBits(int block) {
        return AccessBits.parse(Bytes.slice(memory.peek(trailerOf(block), 1), ACCESS_BITS_OFFSET, 3));
    }

    public void setKeys(int sector, byte[] keyA, byte[] accessBits, byte[] keyB) {
        Bytes.inRange("sector", sector, 0, memory.blockCount() > FIRST_BLOCK_OF_LARGE_SECTORS ? 39 : 15);
        int block = sector < SMALL_SECTORS ? 4 * sector : FIRST_BLOCK_OF_LARGE_SECTORS + 16 * (sector - SMALL_SECTORS);
        memory.poke(trailerOf(block), trailer(keyA, accessBits, keyB));
    }

    public BlockMemory memory() {
        return memory;
    }
}
