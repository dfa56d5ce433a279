package io.github.camelrfid.simulator.internal.iso14443;

import io.github.camelrfid.simulator.internal.BlockMemory;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The memory and lock bits of a Mifare Ultralight or NTAG card. The last five pages of an NTAG hold the dynamic lock
 * bits, the configuration (two pages), the password and its acknowledgement.
 */
public final class UltralightChip extends Iso14443Chip {

    private static final int PAGE_BYTES = 4;
    private static final int LOCK_PAGE = 2;
    private static final int ONE_TIME_PAGE = 3;
    private static final int BASIC_PAGES = 16;
    private static final int NTAG213_PAGES = 45;
    private static final int READS_NEED_PASSWORD = 0x80;

    /**
     * Each of the three lowest lock bits, once set, prevents changes to a group of other lock bits. Element n of this
     * list is the mask of the group that bit n protects.
     */
    private static final List<Integer> FROZEN_BY_BIT = List.of(0x0008, 0x03F0, 0xFC00);

    private final BlockMemory memory;
    private final boolean ntag;
    private final int dynamicLockPage;

    public UltralightChip(byte[] uid, int pages) {
        super(uid, 0x00);
        memory = new BlockMemory(pages, PAGE_BYTES);
        ntag = pages > BASIC_PAGES;
        dynamicLockPage = pages - 5;
        byte[] firstCheck = Bytes.of(0x88 ^ uid[0] ^ uid[1] ^ uid[2]);
        memory.poke(
                0,
                Bytes.join(
                        Bytes.slice(uid, 0, 3),
                        firstCheck,
                        Bytes.slice(uid, 3, 4),
                        Bytes.of(uid[3] ^ uid[4] ^ uid[5] ^ uid[6], 0x48, 0, 0)));
        if (ntag) {
            memory.poke(dynamicLockPage, Bytes.of("000000BD" + "040000FF" + "00000000" + "FFFFFFFF"));
        }
    }

    /** Reads four pages, wrapping around to page 0 after the last readable page. */
    @Override
    public synchronized byte[] read(int page) {
        boolean readProtected = ntag && (memory.peek(dynamicLockPage + 2, 1)[0] & READS_NEED_PASSWORD) != 0;
        int end = readProtected ? firstProtectedPage() : memory.blockCount();
        CommandFailedException.throwUnless(page < end);
        return Bytes.join(IntStream.range(page, page + 4)
                .mapToObj(each -> visibleContent(each % end))
                .toList());
    }

    private byte[] visibleContent(int page) {
        return ntag && page > dynamicLockPage + 2 ? new byte[PAGE_BYTES] : memory.peek(page, 1);
    }

    @Override
    public synchronized void write(RequestContext request, int page, byte[] data) {
        CommandFailedException.throwUnless(page >= LOCK_PAGE && page < firstProtectedPage() && !isLocked(page));
        byte[] content = Arrays.copyOf(data, PAGE_BYTES);
        if (page == LOCK_PAGE) {
            int bits = u16LittleEndian(content, 2) & ~frozenLockBits();
            Bytes.put(content, 0, Bytes.of(0, 0, bits, bits >> 8));
        }
        if (page <= ONE_TIME_PAGE || (ntag && page == dynamicLockPage)) {
            byte[] before = memory.peek(page, 1);
            for (int at = 0; at < PAGE_BYTES; at++) {
                content[at] |= before[at];
            }
        }
        request.commit(() -> memory.poke(page, content));
    }

    /**
     * Returns the first page that an NTAG's password protects, or the page count if no page is protected. The reader
     * cannot send that password, so the protection always applies.
     */
    private int firstProtectedPage() {
        return ntag
                ? Math.min(memory.blockCount(), Bytes.u8(memory.peek(dynamicLockPage + 1, 1), 3))
                : memory.blockCount();
    }

    private boolean isLocked(int page) {
        if (page < BASIC_PAGES) {
            return page >= ONE_TIME_PAGE && isSet(staticLockBits(), page);
        }
        int pagesPerLockBit = memory.blockCount() == NTAG213_PAGES ? 2 : 16;
        return page < dynamicLockPage
                && isSet(u16LittleEndian(memory.peek(dynamicLockPage, 1), 0), (page - BASIC_PAGES) / pagesPerLockBit);
    }

    private int frozenLockBits() {
        return IntStream.range(0, FROZEN_BY_BIT.size())
                .filter(bit -> isSet(staticLockBits(), bit))
                .map(FROZEN_BY_BIT::get)
                .sum();
    }

    private int staticLockBits() {
        return u16LittleEndian(memory.peek(LOCK_PAGE, 1), 2);
    }

    private static int u16LittleEndian(byte[] bytes, int at) {
        return Bytes.u8(bytes, at) | (Bytes.u8(bytes, at + 1) << 8);
    }

    private static boolean isSet(int bits, int bit) {
        return ((bits >> bit) & 1) == 1;
    }

    public BlockMemory memory() {
        return memory;
    }
}
