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

/** The blocks of an ISO 15693 label. Frames fit a USB report on every link: no longer one is known to work. */
public final class Iso15693Memory implements BlockMemory {
    /** A request also holds length, code, flags, UID, three bytes about the blocks, and CRC. */
    static final int MAX_WRITE_BYTES = HidReportCodec.REPORT_BYTES - 17;
    /** A reply also holds length, code, status, flags and CRC. */
    private static final int MAX_READ_BYTES = HidReportCodec.REPORT_BYTES - 8;

    private static final List<Integer> USUAL_BLOCK_BYTES = List.of(4, 8, 1, 2, 16, 32);

    /** With the numbers of those that are locked, where that was asked. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Blocks(byte[] data, Optional<List<Integer>> locked) {}

    private final Iso15693Access tag;
    final CommandChannel channel;
    private final int blockBytes;
    private final FieldValues writeOptions;
    private int blockCount = HfTagFields.MAX_BLOCKS;

    /** Of the arguments it heeds the option flag, for changes. */
    Iso15693Memory(Iso15693Access tag, CommandChannel channel, int blockBytes, FieldValues arguments) {
        this.tag = tag;
        this.channel = channel;
        this.blockBytes = blockBytes;
        this.writeOptions = arguments
                .find(OPTION_FLAG)
                .map(flag -> FieldValues.of(OPTION_FLAG, flag))
                .orElse(FieldValues.NONE);
    }

    /** Asks the label for its size. One that does not tell is tried with the usual sizes of a block. */
    public static Iso15693Memory detect(Iso15693Access tag, CommandChannel channel, FieldValues arguments) {
        FieldValues told = Iso15693SystemInformation.query(tag);
        int size = told.find(Iso15693SystemInformation.BLOCK_BYTES)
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
        told.find(Iso15693SystemInformation.BLOCKS).ifPresent(count -> memory.blockCount = count.intValue());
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
        int told = queryLockStatus(first, count, locked);
        Optional<Integer> lockedBlock =
                locked.stream().findFirst().or(() -> findFirstLocked(first + told, first + count));
        if (lockedBlock.isPresent()) {
            throw RrhfErrors.notSent(channel, tag, "block " + lockedBlock.get() + " is locked for good");
        }
    }

    /** By the blocks' own lock bytes, as far as the label gives them: one that does not may still take a write. */
    private Optional<Integer> findFirstLocked(int from, int end) {
        for (int block = from; block < end; block++) {
            byte[] came = tag.sendOptional(READ_BLOCK.encode(blockAddress(block)), true)
                    .orElse(new byte[0]);
            if (came.length != 1 + blockBytes) {
                break;
            }
            if ((came[0] & 1) != 0) {
                return Optional.of(block);
            }
        }
        return Optional.empty();
    }

    @Override
    public byte[] read(int first, int count) {
        return read(first, count, false).data();
    }

    /** A reply may lack its last block, and a label may lack the command for several. */
    Blocks read(int first, int count, boolean withLocks) {
        int stride = blockBytes + (withLocks ? 1 : 0);
        ByteBuffer data = ByteBuffer.allocate(count * blockBytes);
        List<Integer> locked = new ArrayList<>();
        boolean readsSeveral = true;
        while (data.hasRemaining()) {
            int block = first + data.position() / blockBytes;
            int wanted = Math.min(data.remaining() / blockBytes, MAX_READ_BYTES / stride);
            // So many blocks without their lock bytes would be as long as one less with them.
            wanted -= withLocks && wanted == stride ? 1 : 0;
            byte[] came = readsSeveral && wanted > 1 ? readMultiple(block, wanted, withLocks, stride) : new byte[0];
            if (came.length == 0) {
                readsSeveral = false;
                came = readSingle(block, withLocks);
            }
            for (int at = 0; at < came.length; at += stride) {
                if (withLocks && (came[at] & 1) != 0) {
                    locked.add(block + at / stride);
                }
                data.put(came, at + stride - blockBytes, blockBytes);
            }
        }
        return new Blocks(data.array(), withLocks ? Optional.of(locked) : Optional.empty());
    }

    /** Nothing if it is refused, or has a length that leaves its layout in doubt. */
    private byte[] readMultiple(int block, int wanted, boolean withLocks, int stride) {
        return tag.sendOptional(READ_BLOCKS.encode(blockAddress(block).with(COUNT, wanted)), withLocks)
                .filter(came -> came.length % stride == 0 && came.length <= wanted * stride)
                .filter(came -> !withLocks || came.length >= (wanted - 1) * stride)
                .orElse(new byte[0]);
    }

    /** After its lock byte, where that is asked. */
    private byte[] readSingle(int block, boolean withLock) {
        FieldValues reply = READ_BLOCK.send(tag, channel, blockAddress(block).with(OPTION_FLAG, withLock));
        byte[] data = reply.get(ONE_BLOCK);
        if (data.length != blockBytes) {
            throw channel.failure("it gave " + data.length + " bytes for a block of " + blockBytes);
        }
        return withLock
                ? ByteBuffer.allocate(1 + blockBytes)
                        .put((byte) (reply.get(LOCKED) ? 1 : 0))
                        .put(data)
                        .array()
                : data;
    }

    /** The numbers of the locked ones among these blocks. */
    List<Integer> lockedBlocks(int first, int count) {
        List<Integer> locked = new ArrayList<>();
        int told = queryLockStatus(first, count, locked);
        read(first + told, count - told, true).locked().ifPresent(locked::addAll);
        return locked;
    }

    /** Adds what 100F tells, which a label may lack, and gives the number of blocks that it told of. */
    private int queryLockStatus(int first, int count, List<Integer> locked) {
        int told = 0;
        while (told < count) {
            int wanted = Math.min(count - told, MAX_READ_BYTES);
            byte[] came = tag.sendOptional(
                            GET_LOCKS.encode(blockAddress(first + told).with(COUNT, wanted)), false)
                    .orElse(new byte[0]);
            if (came.length == 0 || came.length > wanted) {
                break;
            }
            for (byte status : came) {
                if ((status & 1) != 0) {
                    locked.add(first + told);
                }
                told++;
            }
        }
        return told;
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
        List<Integer> before = lockedBlocks(first, count);
        for (int block = first; block < first + count; block++) {
            try {
                if (!before.contains(block)) {
                    LOCK_BLOCK.send(tag, channel, writeOptions.with(BLOCK, block));
                }
            } catch (RfidException e) {
                throw RfidExceptions.withDetail(
                        count > 1 ? RrhfErrors.withPartialChangeWarning(e) : e,
                        (block - first) + " of " + count + " blocks were locked for certain, and perhaps 1 more");
            }
        }
        if (verify && RfidExceptions.readBack(() -> lockedBlocks(first, count)).size() != count) {
            throw RrhfErrors.verificationFailed(channel, tag, "not all of the blocks are locked");
        }
    }

    @Override
    public VerificationFailedException verificationFailed(int block) {
        return RrhfErrors.verificationFailed(channel, tag, "block " + block + " holds another value");
    }

    private FieldValues blockAddress(int block) {
        return FieldValues.of(BLOCK, block).with(BLOCK_BYTES, blockBytes);
    }
}
