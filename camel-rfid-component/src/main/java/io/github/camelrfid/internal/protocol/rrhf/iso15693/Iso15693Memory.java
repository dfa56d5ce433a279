package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.OPTION_FLAG;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.BLOCK_BYTES;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.GET_LOCKS;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.LOCKED;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.LOCK_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.ONE_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.READ_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.READ_BLOCKS;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.WRITE_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations.WRITE_BLOCKS;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.COUNT;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.DATA;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.link.usb.HidReportCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockMemory;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The block memory of an ISO 15693 tag. Requests and replies are kept small enough for one USB report, even on serial
 * and TCP links, because longer frames are not known to work.
 */
public final class Iso15693Memory implements BlockMemory {
    /**
     * The most data bytes in one write request. A request must fit into one USB report, and needs 17 bytes for its
     * length, code, flags, UID, block size, block number, block count and CRC.
     */
    static final int MAX_WRITE_BYTES = HidReportCodec.REPORT_BYTES - 17;
    /**
     * The most data bytes in one reply. A reply must fit into one USB report, and needs 8 bytes for its length, code,
     * status, flags and CRC.
     */
    private static final int MAX_READ_BYTES = HidReportCodec.REPORT_BYTES - 8;

    private static final List<Integer> USUAL_BLOCK_BYTES = List.of(4, 8, 1, 2, 16, 32);

    /** The data of a block range, and the numbers of its locked blocks if those were requested. */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
    record Blocks(byte[] data, Optional<List<Integer>> locked) {}

    private final Iso15693Access tag;
    final CommandChannel channel;
    private final int blockBytes;
    private final FieldValues writeOptions;
    private int blockCount = HfTagFields.MAX_BLOCKS;

    /**
     * Creates the object through which one operation accesses the tag's memory.
     *
     * @param arguments the operation's arguments. Only {@code optionFlag} is used, and only for writes and locks
     */
    Iso15693Memory(Iso15693Access tag, CommandChannel channel, int blockBytes, FieldValues arguments) {
        this.tag = tag;
        this.channel = channel;
        this.blockBytes = blockBytes;
        this.writeOptions = arguments
                .find(OPTION_FLAG)
                .map(flag -> FieldValues.of(OPTION_FLAG, flag))
                .orElse(FieldValues.NONE);
    }

    /**
     * Reads the block size and block count from the tag's system information. If the tag does not report them, finds
     * the block size by reading block 0 with each of the usual sizes.
     */
    public static Iso15693Memory detect(Iso15693Access tag, CommandChannel channel, FieldValues arguments) {
        FieldValues reported = Iso15693SystemInformation.query(tag);
        int size = reported.find(Iso15693SystemInformation.BLOCK_BYTES)
                .map(Number::intValue)
                .orElseGet(() -> USUAL_BLOCK_BYTES.stream()
                        .filter(bytes -> tag.sendOptional(
                                        READ_BLOCK.encode(
                                                FieldValues.of(BLOCK, 0).with(BLOCK_BYTES, bytes)),
                                        false)
                                .filter(data -> data.length == bytes)
                                .isPresent())
                        .findFirst()
                        .orElse(USUAL_BLOCK_BYTES.get(0)));
        Iso15693Memory memory = new Iso15693Memory(tag, channel, size, arguments);
        reported.find(Iso15693SystemInformation.BLOCKS).ifPresent(count -> memory.blockCount = count.intValue());
        return memory;
    }

    @Override
    public int blockBytes() {
        return blockBytes;
    }

    @Override
    public void requireReadable(int first, int count) {
        BlockMemory.requireWithin(tag, first, count, blockCount);
    }

    @Override
    public void requireWritable(int first, int count) {
        requireReadable(first, count);
        List<Integer> locked = new ArrayList<>();
        int reported = queryLockStatus(first, count, locked);
        Optional<Integer> lockedBlock =
                locked.stream().findFirst().or(() -> findFirstLocked(first + reported, first + count));
        if (lockedBlock.isPresent()) {
            throw RrhfErrors.notSent(channel, tag, "block " + lockedBlock.get() + " is permanently locked");
        }
    }

    /**
     * Finds the first locked block by reading each block with its lock byte. The search stops without an error if the
     * tag does not return a lock byte, because such a tag may still accept the write.
     */
    private Optional<Integer> findFirstLocked(int from, int end) {
        for (int block = from; block < end; block++) {
            byte[] received = tag.sendOptional(READ_BLOCK.encode(blockAddress(block)), true)
                    .orElse(new byte[0]);
            if (received.length != 1 + blockBytes) {
                break;
            }
            if ((received[0] & 1) != 0) {
                return Optional.of(block);
            }
        }
        return Optional.empty();
    }

    @Override
    public byte[] read(int first, int count) {
        return read(first, count, false).data();
    }

    /**
     * Reads a block range. Blocks that a reply omits are requested again, and blocks are read one at a time if the
     * multi-block read fails.
     */
    Blocks read(int first, int count, boolean withLocks) {
        int stride = blockBytes + (withLocks ? 1 : 0);
        ByteBuffer data = ByteBuffer.allocate(count * blockBytes);
        List<Integer> locked = new ArrayList<>();
        boolean useMultiBlockRead = true;
        while (data.hasRemaining()) {
            int block = first + data.position() / blockBytes;
            int wanted = Math.min(data.remaining() / blockBytes, MAX_READ_BYTES / stride);
            // If a reply is shorter than requested, its length must show what is missing. That fails for one block
            // count, so request one block fewer. For example, 5 blocks of 4 bytes with a lock byte each take 25 bytes.
            // A reply of 20 bytes could hold either 4 blocks with lock bytes, or 5 blocks without them.
            wanted -= withLocks && wanted == stride ? 1 : 0;
            byte[] received =
                    useMultiBlockRead && wanted > 1 ? readMultiple(block, wanted, withLocks, stride) : new byte[0];
            if (received.length == 0) {
                useMultiBlockRead = false;
                received = readSingle(block, withLocks);
            }
            for (int at = 0; at < received.length; at += stride) {
                if (withLocks && (received[at] & 1) != 0) {
                    locked.add(block + at / stride);
                }
                data.put(received, at + stride - blockBytes, blockBytes);
            }
        }
        return new Blocks(data.array(), withLocks ? Optional.of(locked) : Optional.empty());
    }

    /**
     * Reads several blocks with one command. Returns no bytes if the command is refused or the reply's length does not
     * match the expected layout.
     */
    private byte[] readMultiple(int block, int wanted, boolean withLocks, int stride) {
        return tag.sendOptional(READ_BLOCKS.encode(blockAddress(block).with(COUNT, wanted)), withLocks)
                .filter(received -> received.length % stride == 0 && received.length <= wanted * stride)
                .filter(received -> !withLocks || received.length >= (wanted - 1) * stride)
                .orElse(new byte[0]);
    }

    /** Reads one block. If {@code withLock} is set, the result begins with the block's lock byte. */
    private byte[] readSingle(int block, boolean withLock) {
        FieldValues reply = READ_BLOCK.send(tag, channel, blockAddress(block).with(OPTION_FLAG, withLock));
        byte[] data = reply.get(ONE_BLOCK);
        if (data.length != blockBytes) {
            throw channel.failure("it returned " + data.length + " bytes for a block of " + blockBytes);
        }
        return withLock
                ? ByteBuffer.allocate(1 + blockBytes)
                        .put((byte) (reply.get(LOCKED) ? 1 : 0))
                        .put(data)
                        .array()
                : data;
    }

    /** Returns the numbers of the locked blocks in a range. */
    List<Integer> lockedBlocks(int first, int count) {
        List<Integer> locked = new ArrayList<>();
        int reported = queryLockStatus(first, count, locked);
        read(first + reported, count - reported, true).locked().ifPresent(locked::addAll);
        return locked;
    }

    /**
     * Asks the tag which of the blocks are locked, and adds their numbers to {@code locked}. Returns how many blocks
     * the tag reported on. That can be fewer than {@code count}, because some tags do not support the command (100F,
     * get multiple block security status).
     */
    private int queryLockStatus(int first, int count, List<Integer> locked) {
        int reported = 0;
        while (reported < count) {
            int wanted = Math.min(count - reported, MAX_READ_BYTES);
            byte[] received = tag.sendOptional(
                            GET_LOCKS.encode(blockAddress(first + reported).with(COUNT, wanted)), false)
                    .orElse(new byte[0]);
            if (received.length == 0 || received.length > wanted) {
                break;
            }
            for (byte status : received) {
                if ((status & 1) != 0) {
                    locked.add(first + reported);
                }
                reported++;
            }
        }
        return reported;
    }

    @Override
    public int blocksPerWrite() {
        return MAX_WRITE_BYTES / blockBytes;
    }

    @Override
    public void write(int first, byte[] data) {
        FieldValues values =
                writeOptions.with(BLOCK, first).with(BLOCK_BYTES, blockBytes).with(DATA, data);
        (data.length == blockBytes ? WRITE_BLOCK : WRITE_BLOCKS).send(tag, channel, values);
    }

    @Override
    public void permalock(int first, int count, boolean verify) {
        requireReadable(first, count);
        List<Integer> alreadyLocked = lockedBlocks(first, count);
        for (int block = first; block < first + count; block++) {
            try {
                if (!alreadyLocked.contains(block)) {
                    LOCK_BLOCK.send(tag, channel, writeOptions.with(BLOCK, block));
                }
            } catch (RfidException e) {
                throw RfidExceptions.withDetail(
                        count > 1 ? RrhfErrors.withPartialChangeWarning(e) : e,
                        (block - first) + " of " + count + " blocks were locked, and 1 more may have been locked");
            }
        }
        if (verify && RfidExceptions.readBack(() -> lockedBlocks(first, count)).size() != count) {
            throw RrhfErrors.verificationFailed(channel, tag, "not all of the blocks are locked");
        }
    }

    @Override
    public VerificationFailedException verificationFailed(int block) {
        return RrhfErrors.verificationFailed(channel, tag, "block " + block + " reads back with different data");
    }

    private FieldValues blockAddress(int block) {
        return FieldValues.of(BLOCK, block).with(BLOCK_BYTES, blockBytes);
    }
}
