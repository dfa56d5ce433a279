package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.OPTION_FLAG;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.BLOCK_BYTES;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.GET_LOCKS;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.LOCKED;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.LOCK_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.ONE_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.READ_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.READ_BLOCKS;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.WRITE_BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCommands.WRITE_BLOCKS;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.COUNT;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.DATA;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.link.ReportFormat;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The blocks of an ISO 15693 label. Frames fit a USB report on every link: no longer one is known to work. */
final class LabelMemory implements TagMemory {
    /** A request also holds length, code, flags, UID, three bytes about the blocks, and CRC. */
    static final int WRITE_ROOM = ReportFormat.REPORT_BYTES - 17;
    /** A reply also holds length, code, status, flags and CRC. */
    private static final int READ_ROOM = ReportFormat.REPORT_BYTES - 8;

    private static final List<Integer> USUAL_BLOCK_BYTES = List.of(4, 8, 1, 2, 16, 32);

    /** With the numbers of those that are locked, where that was asked. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Blocks(byte[] data, Optional<List<Integer>> locked) {}

    private final Label label;
    final CommandChannel channel;
    private final int blockBytes;
    private final Values forChanges;
    private int blocks = TagFields.MAX_BLOCKS;

    /** Of the arguments it heeds the option flag, for changes. */
    LabelMemory(Label label, CommandChannel channel, int blockBytes, Values arguments) {
        this.label = label;
        this.channel = channel;
        this.blockBytes = blockBytes;
        this.forChanges = arguments
                .find(OPTION_FLAG)
                .map(flag -> Values.of(OPTION_FLAG, flag))
                .orElse(Values.NONE);
    }

    /** Asks the label for its size. One that does not tell is tried with the usual sizes of a block. */
    static LabelMemory of(Label label, CommandChannel channel, Values arguments) {
        Values told = SystemInformation.of(label);
        int size = told.find(SystemInformation.BLOCK_BYTES)
                .map(Number::intValue)
                .orElseGet(() -> USUAL_BLOCK_BYTES.stream()
                        .filter(bytes -> label.tryAsk(
                                        READ_BLOCK.encode(Values.of(BLOCK, 0).with(BLOCK_BYTES, bytes)), false)
                                .filter(data -> data.length == bytes)
                                .isPresent())
                        .findFirst()
                        .orElse(USUAL_BLOCK_BYTES.get(0)));
        LabelMemory memory = new LabelMemory(label, channel, size, arguments);
        told.find(SystemInformation.BLOCKS).ifPresent(count -> memory.blocks = count.intValue());
        return memory;
    }

    @Override
    public int blockBytes() {
        return blockBytes;
    }

    @Override
    public void requireReadable(int first, int count) {
        TagMemory.requireWithin(label, first, count, blocks);
    }

    @Override
    public void requireWritable(int first, int count) {
        requireReadable(first, count);
        List<Integer> locked = new ArrayList<>();
        int told = toldLocks(first, count, locked);
        Optional<Integer> lockedBlock = locked.stream().findFirst().or(() -> firstLocked(first + told, first + count));
        if (lockedBlock.isPresent()) {
            throw RrhfErrors.wouldRefuse(channel, label, "block " + lockedBlock.get() + " is locked for good");
        }
    }

    /** By the blocks' own lock bytes, as far as the label gives them: one that does not may still take a write. */
    private Optional<Integer> firstLocked(int from, int end) {
        for (int block = from; block < end; block++) {
            byte[] came = label.tryAsk(READ_BLOCK.encode(at(block)), true).orElse(new byte[0]);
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
            int wanted = Math.min(data.remaining() / blockBytes, READ_ROOM / stride);
            // So many blocks without their lock bytes would be as long as one less with them.
            wanted -= withLocks && wanted == stride ? 1 : 0;
            byte[] came = readsSeveral && wanted > 1 ? several(block, wanted, withLocks, stride) : new byte[0];
            if (came.length == 0) {
                readsSeveral = false;
                came = one(block, withLocks);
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
    private byte[] several(int block, int wanted, boolean withLocks, int stride) {
        return label.tryAsk(READ_BLOCKS.encode(at(block).with(COUNT, wanted)), withLocks)
                .filter(came -> came.length % stride == 0 && came.length <= wanted * stride)
                .filter(came -> !withLocks || came.length >= (wanted - 1) * stride)
                .orElse(new byte[0]);
    }

    /** After its lock byte, where that is asked. */
    private byte[] one(int block, boolean withLock) {
        Values reply = READ_BLOCK.send(label, channel, at(block).with(OPTION_FLAG, withLock));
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
    List<Integer> locked(int first, int count) {
        List<Integer> locked = new ArrayList<>();
        int told = toldLocks(first, count, locked);
        read(first + told, count - told, true).locked().ifPresent(locked::addAll);
        return locked;
    }

    /** Adds what 100F tells, which a label may lack, and gives the number of blocks that it told of. */
    private int toldLocks(int first, int count, List<Integer> locked) {
        int told = 0;
        while (told < count) {
            int wanted = Math.min(count - told, READ_ROOM);
            byte[] came = label.tryAsk(GET_LOCKS.encode(at(first + told).with(COUNT, wanted)), false)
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
    public int blocksAtOnce() {
        return WRITE_ROOM / blockBytes;
    }

    @Override
    public void write(int first, byte[] data) {
        Values values =
                forChanges.with(BLOCK, first).with(BLOCK_BYTES, blockBytes).with(DATA, data);
        (data.length == blockBytes ? WRITE_BLOCK : WRITE_BLOCKS).send(label, channel, values);
    }

    @Override
    public void permalock(int first, int count, boolean verify) {
        requireReadable(first, count);
        List<Integer> before = locked(first, count);
        for (int block = first; block < first + count; block++) {
            try {
                if (!before.contains(block)) {
                    LOCK_BLOCK.send(label, channel, forChanges.with(BLOCK, block));
                }
            } catch (RfidException e) {
                throw Failures.adding(
                        count > 1 ? RrhfErrors.partlyChanged(e) : e,
                        (block - first) + " of " + count + " blocks were locked for certain, and perhaps 1 more");
            }
        }
        if (verify && Failures.readingBack(() -> locked(first, count)).size() != count) {
            throw RrhfErrors.differs(channel, label, "not all of the blocks are locked");
        }
    }

    @Override
    public VerificationFailedException differs(int block) {
        return RrhfErrors.differs(channel, label, "block " + block + " holds another value");
    }

    private Values at(int block) {
        return Values.of(BLOCK, block).with(BLOCK_BYTES, blockBytes);
    }
}
