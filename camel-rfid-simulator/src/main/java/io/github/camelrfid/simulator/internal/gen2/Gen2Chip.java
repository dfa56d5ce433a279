package io.github.camelrfid.simulator.internal.gen2;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.TagChip;
import io.github.camelrfid.simulator.internal.gen2.Gen2AccessException.Reason;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory, passwords and locks of a Gen2 tag. Commands check the password and the locks, and then apply their change
 * through {@link RequestContext#commit}. The {@code peek} and {@code poke} methods bypass those checks for tests.
 */
public final class Gen2Chip implements TagChip {

    /**
     * The memory banks of a tag. Each constant's ordinal is its Gen2 bank number. The public API has the same constants
     * in {@code Gen2Tag.Bank}.
     */
    public enum Bank {
        RESERVED,
        EPC,
        TID,
        USER
    }

    /**
     * The lockable parts of a tag's memory, in the order in which the Gen2 Lock command lists them. The public API has
     * the same constants in {@code Gen2Tag.Area}.
     */
    public enum Area {
        KILL_PASSWORD,
        ACCESS_PASSWORD,
        EPC,
        TID,
        USER
    }

    /**
     * The lock states of a memory area. Each constant's ordinal is the value of the two Gen2 lock bits. The public API
     * has the same states in {@code Gen2Tag.Lock}.
     */
    public enum Lock {
        OPEN,
        OPEN_FOR_EVER,
        LOCKED,
        LOCKED_FOR_EVER
    }

    private static final int MAX_EPC_WORDS = 31;
    private static final int HEADER_WORDS = 2;
    private static final int PC_XI = 0x0200;
    private static final List<Bank> BANKS = List.of(Bank.values());
    private static final List<Lock> LOCKS = List.of(Lock.values());
    private static final AtomicLong SERIALS = new AtomicLong();

    private final Map<Bank, byte[]> banks = new EnumMap<>(Bank.class);
    private final Map<Area, Lock> locks = new EnumMap<>(Area.class);
    private byte[] xpc = new byte[0];
    private volatile int antenna = 1;
    private volatile int rssiDbm = -55;
    private volatile boolean wrongCrc;
    private volatile boolean killed;
    private volatile boolean marked;

    public Gen2Chip(byte[] epc) {
        int words = Bytes.inRange("The number of words in epc", epc.length / 2, 0, MAX_EPC_WORDS);
        banks.put(Bank.RESERVED, new byte[8]);
        banks.put(
                Bank.EPC,
                Arrays.copyOf(Bytes.join(Bytes.of(0, 0, words << 3, 0), epc), 2 * (HEADER_WORDS + MAX_EPC_WORDS)));
        banks.put(
                Bank.TID,
                ByteBuffer.allocate(12)
                        .putInt(0xE2806894)
                        .putLong((0x2000L << 48) | SERIALS.incrementAndGet())
                        .array());
        banks.put(Bank.USER, new byte[512]);
        locks.put(Area.TID, Lock.LOCKED_FOR_EVER);
    }

    /** Consumes the next byte of the request, which is a bank number, and returns that memory bank. */
    public static Bank bank(RequestContext request) {
        return bank(request.readU8(0, BANKS.size() - 1));
    }

    public static Bank bank(int number) {
        return BANKS.get(number % BANKS.size());
    }

    @Override
    public synchronized byte[] id() {
        return Bytes.slice(memory(Bank.EPC), 2 * HEADER_WORDS, 2 * epcWords());
    }

    /** Returns what the tag sends in an inventory before its CRC: the PC, any XPC words, and the EPC. */
    public synchronized byte[] pcAndEpc() {
        if (xpc.length == 0) {
            return storedPcAndEpc();
        }
        int pc = (Bytes.u16(memory(Bank.EPC), 2) + ((xpc.length / 2) << 11)) | PC_XI;
        return Bytes.join(Bytes.u16(pc), xpc, id());
    }

    private byte[] storedPcAndEpc() {
        return Bytes.slice(memory(Bank.EPC), 2, 2 + 2 * epcWords());
    }

    public synchronized void xpc(byte[] words) {
        if (words.length > 0 && words.length != (words[0] < 0 ? 4 : 2)) {
            throw new IllegalArgumentException("xpc must be two words if its top bit is set, and otherwise one word");
        }
        Bytes.inRange("The number of words in xpc and epc", words.length / 2 + epcWords(), 0, MAX_EPC_WORDS);
        xpc = words;
    }

    /** Returns the CRC that the tag sends, which also covers any XPC words. */
    public byte[] crc() {
        return crcOf(pcAndEpc());
    }

    private byte[] crcOf(byte[] bytes) {
        byte[] crc = Bytes.crc16(bytes, Byte.SIZE);
        return wrongCrc ? Bytes.u16(~Bytes.u16(crc, 0)) : crc;
    }

    public synchronized byte[] read(byte[] password, Bank bank, long word, int words) {
        boolean secured = checkPassword(password);
        checkFits(bank, word, words);
        if (bank == Bank.RESERVED) {
            checkUnlocked(bank, word, words, secured);
        }
        return peek(bank, (int) word, words);
    }

    /** Writes words. A tag that is leaving the field stores only the first half of them. */
    public synchronized void write(RequestContext request, byte[] password, Bank bank, long word, byte[] data) {
        boolean secured = checkPassword(password);
        int words = data.length / 2;
        checkFits(bank, word, words);
        checkUnlocked(bank, word, words, secured);
        if (bank == Bank.EPC && word <= 1 && word + words > 1) {
            int epcWords = Bytes.u8(data, 2 * (1 - (int) word)) >> 3;
            checkFits(bank, HEADER_WORDS, epcWords);
            require(epcWords + xpc.length / 2 <= MAX_EPC_WORDS, Reason.OVERRUN);
        }
        byte[] written = request.isTagLeaving() ? Arrays.copyOf(data, 2 * (words / 2)) : data;
        request.commit(() -> Bytes.put(memory(bank), 2 * (int) word, written));
    }

    /** Writes an EPC and updates the length in the PC word. The PC's other bits stay unchanged. */
    public synchronized void writeEpc(RequestContext request, byte[] password, byte[] epc) {
        CommandFailedException.throwUnless(epc.length % 2 == 0 && epc.length / 2 <= MAX_EPC_WORDS);
        int pc = ((epc.length / 2) << 11) | (Bytes.u16(memory(Bank.EPC), 2) & 0x7FF);
        write(request, password, Bank.EPC, 1, Bytes.join(Bytes.u16(pc), epc));
    }

    /** Applies the 20-bit Gen2 lock payload: two mask bits for each area, followed by two action bits for each area. */
    public synchronized void lock(RequestContext request, byte[] password, int payload) {
        require(checkPassword(password), Reason.WRONG_PASSWORD);
        Map<Area, Lock> next = new EnumMap<>(Area.class);
        int shift = 10;
        for (Area area : Area.values()) {
            shift -= 2;
            int mask = (payload >> (shift + 10)) & 3;
            int before = LOCKS.indexOf(lockState(area));
            int after = (before & ~mask) | ((payload >> shift) & mask);
            require(after == before || (before & 1) == 0, Reason.LOCKED);
            next.put(area, LOCKS.get(after));
        }
        request.commit(() -> locks.putAll(next));
    }

    public synchronized void kill(RequestContext request, byte[] password) {
        require(!Bytes.isZero(password) && Bytes.startsWith(memory(Bank.RESERVED), password), Reason.WRONG_PASSWORD);
        request.commit(() -> killed = true);
    }

    public synchronized void mark(RequestContext request, byte[] password) {
        checkUnlocked(Bank.EPC, 0, 1, checkPassword(password));
        request.commit(() -> marked = true);
    }

    /**
     * Returns whether the access password is correct, which puts the tag into the Gen2 secured state. A wrong password
     * causes an exception, unless it is zero. Zero means that the reader sends no password at all, so a tag that has a
     * password stays in the open state and the result is false.
     */
    private boolean checkPassword(byte[] password) {
        boolean correct = Arrays.equals(password, peek(Bank.RESERVED, 2, 2));
        require(correct || Bytes.isZero(password), Reason.WRONG_PASSWORD);
        return correct;
    }

    private void checkFits(Bank bank, long word, int words) {
        require(word + words <= wordCount(bank), Reason.OVERRUN);
    }

    private void checkUnlocked(Bank bank, long word, int words, boolean secured) {
        for (long at : new long[] {word, word + words - 1}) {
            Lock lock = lockState(
                    switch (bank) {
                        case RESERVED -> at < 2 ? Area.KILL_PASSWORD : Area.ACCESS_PASSWORD;
                        case EPC -> Area.EPC;
                        case TID -> Area.TID;
                        case USER -> Area.USER;
                    });
            require(lock != Lock.LOCKED_FOR_EVER && (secured || lock != Lock.LOCKED), Reason.LOCKED);
        }
    }

    private static void require(boolean condition, Reason reason) {
        if (!condition) {
            throw new Gen2AccessException(reason);
        }
    }

    private byte[] memory(Bank bank) {
        return Objects.requireNonNull(banks.get(bank));
    }

    private int epcWords() {
        return Bytes.u8(memory(Bank.EPC), 2) >> 3;
    }

    public synchronized int wordCount(Bank bank) {
        return memory(bank).length / 2;
    }

    public synchronized byte[] peek(Bank bank, int word, int words) {
        Objects.checkFromIndexSize(word, words, wordCount(bank));
        if (bank == Bank.EPC) {
            Bytes.put(memory(bank), 0, crcOf(storedPcAndEpc()));
        }
        return Bytes.slice(memory(bank), 2 * word, 2 * words);
    }

    public synchronized void poke(Bank bank, int word, byte[] data) {
        Objects.checkFromIndexSize(word, data.length / 2, wordCount(bank));
        Bytes.put(memory(bank), 2 * word, data);
    }

    public synchronized void resize(Bank bank, int words) {
        if (bank == Bank.RESERVED) {
            throw new IllegalArgumentException("The reserved bank always has 4 words");
        }
        Bytes.inRange("words", words, bank == Bank.EPC ? HEADER_WORDS + epcWords() : 0, 1 << 16);
        banks.put(bank, Arrays.copyOf(memory(bank), 2 * words));
    }

    public synchronized void setPcFlags(int flags) {
        poke(Bank.EPC, 1, Bytes.u16((epcWords() << 11) | flags));
    }

    public synchronized Lock lockState(Area area) {
        return locks.getOrDefault(area, Lock.OPEN);
    }

    public synchronized void lockState(Area area, Lock lock) {
        locks.put(area, lock);
    }

    public int antenna() {
        return antenna;
    }

    public void antenna(int number) {
        antenna = number;
    }

    public int rssiDbm() {
        return rssiDbm;
    }

    public void rssiDbm(int value) {
        rssiDbm = value;
    }

    public void reportWrongCrc() {
        wrongCrc = true;
    }

    public boolean isKilled() {
        return killed;
    }

    public boolean isMarked() {
        return marked;
    }
}
