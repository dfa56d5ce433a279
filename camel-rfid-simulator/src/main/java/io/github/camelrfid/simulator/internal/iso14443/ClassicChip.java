package io.github.camelrfid.simulator.internal.iso14443;

import io.github.camelrfid.simulator.internal.Blocks;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.iso14443.AccessBits.Right;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/** The sectors of a Mifare Classic card. A trailer is key A, three bytes of access bits, a free byte, and key B. */
public final class ClassicChip extends CardChip {

    public static final String FACTORY_KEY = "FFFFFFFFFFFF";

    private static final int BLOCK_BYTES = 16;
    private static final int FIRST_BLOCK_OF_LARGE_SECTORS = 128;
    private static final int SMALL_SECTORS = 32;
    private static final int KEY_BYTES = 6;
    private static final int ACCESS_BITS = 6;
    private static final int KEY_B = 10;
    private static final int NONE = -1;

    private final Blocks memory;
    private int openTrailer = NONE;
    private boolean openedByKeyB;

    public ClassicChip(byte[] uid, int blocks) {
        super(uid, sak(blocks));
        memory = new Blocks(blocks, BLOCK_BYTES);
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
        Refusal.unless(opens(block, keyB, key));
        openTrailer = trailerOf(block);
        openedByKeyB = keyB;
    }

    /** Tells whether this key reads this data in the block, and leaves the card's state alone. */
    public boolean holds(int block, boolean keyB, byte[] key, byte[] data) {
        return opens(block, keyB, key) && Arrays.equals(memory.peek(block, 1), data);
    }

    private boolean opens(int block, boolean keyB, byte[] key) {
        return block < memory.blocks()
                && accessBits(block).isPresent()
                && Arrays.equals(key, Bytes.slice(memory.peek(trailerOf(block), 1), keyB ? KEY_B : 0, KEY_BYTES));
    }

    @Override
    public synchronized void forgetAuthentication() {
        openTrailer = NONE;
    }

    @Override
    public synchronized byte[] read(int block) {
        Predicate<Right> may = rights(block);
        byte[] content = memory.peek(block, 1);
        if (block != openTrailer) {
            Refusal.unless(may.test(Right.READ_DATA));
            return content;
        }
        Arrays.fill(content, 0, KEY_BYTES, (byte) 0);
        if (!may.test(Right.READ_KEY_B)) {
            Arrays.fill(content, KEY_B, BLOCK_BYTES, (byte) 0);
        }
        return content;
    }

    /** Of a trailer, writes the parts that the key may write, and does not look at the new access bits. */
    @Override
    public synchronized void write(Call call, int block, byte[] data) {
        Predicate<Right> may = rights(block);
        byte[] content = data.clone();
        if (block == openTrailer) {
            Refusal.unless(may.test(Right.WRITE_KEYS) || may.test(Right.WRITE_ACCESS_BITS));
            byte[] before = memory.peek(block, 1);
            for (int at = 0; at < BLOCK_BYTES; at++) {
                if (!may.test(at >= ACCESS_BITS && at < KEY_B ? Right.WRITE_ACCESS_BITS : Right.WRITE_KEYS)) {
                    content[at] = before[at];
                }
            }
        } else {
            Refusal.unless(block != 0 && may.test(Right.WRITE_DATA));
        }
        call.commit(() -> memory.poke(block, content));
    }

    /** Where key B can be read it is only data: it passes authentication, and then opens nothing. */
    private Predicate<Right> rights(int block) {
        Refusal.unless(trailerOf(block) == openTrailer);
        AccessBits bits = accessBits(block).orElseThrow(Refusal::general);
        Refusal.unless(!openedByKeyB || !bits.grants(Right.READ_KEY_B, AccessBits.TRAILER, false));
        int group = block < FIRST_BLOCK_OF_LARGE_SECTORS ? block % 4 : block % 16 / 5;
        return right -> bits.grants(right, group, openedByKeyB);
    }

    private Optional<AccessBits> accessBits(int block) {
        return AccessBits.parse(Bytes.slice(memory.peek(trailerOf(block), 1), ACCESS_BITS, 3));
    }

    public void keys(int sector, byte[] keyA, byte[] accessBits, byte[] keyB) {
        Bytes.inRange("sector", sector, 0, memory.blocks() > FIRST_BLOCK_OF_LARGE_SECTORS ? 39 : 15);
        int block = sector < SMALL_SECTORS ? 4 * sector : FIRST_BLOCK_OF_LARGE_SECTORS + 16 * (sector - SMALL_SECTORS);
        memory.poke(trailerOf(block), trailer(keyA, accessBits, keyB));
    }

    public Blocks memory() {
        return memory;
    }
}
