package io.github.camelrfid.internal.protocol.rrhf.tag;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.DATA;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.OFFSET;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Arrays;
import java.util.Map;

/** Writes blocks to the memory of any HF tag, and verifies the blocks by reading them back. */
public final class BlockWriter {
    private BlockWriter() {}

    /**
     * Writes the argument {@code data} at {@code offset}, and returns the operation's result. Each chunk is read back
     * before the next chunk is sent, so that a failure can report how far the write got.
     */
    public static Map<String, Object> write(BlockMemory memory, CommandChannel channel, FieldValues arguments) {
        int blockBytes = memory.blockBytes();
        int dataBytes = arguments.get(DATA).length;
        if (dataBytes % blockBytes != 0) {
            throw new InvalidRequestException("Invalid request: 'data' must be a whole number of blocks. A block has "
                    + blockBytes + " bytes on this tag, but 'data' has " + dataBytes + " bytes");
        }
        byte[] data = HfTagFields.applyByteOrder(arguments.get(DATA), blockBytes, arguments);
        int first = arguments.getInt(OFFSET);
        int count = dataBytes / blockBytes;
        memory.requireWritable(first, count);
        for (int done = 0; done < count; done += memory.blocksPerWrite()) {
            int end = Math.min(count, done + memory.blocksPerWrite());
            byte[] chunk = Arrays.copyOfRange(data, done * blockBytes, end * blockBytes);
            try {
                memory.write(first + done, chunk);
                if (arguments.get(VERIFY)) {
                    verify(memory, first + done, chunk);
                }
            } catch (RfidException e) {
                if (!channel.hasSentChange()) {
                    throw e;
                }
                throw RfidExceptions.withDetail(
                        count > 1 ? RrhfErrors.withPartialChangeWarning(e) : e,
                        done + " of " + count + " blocks were written, and up to " + (end - done)
                                + " more may have been written");
            }
        }
        return ResultMaps.of("blocks", count, "verified", arguments.get(VERIFY));
    }

    /** Reads blocks back, and throws a verification failure for the first block that differs from {@code expected}. */
    public static void verify(BlockMemory memory, int first, byte[] expected) {
        int blockBytes = memory.blockBytes();
        int mismatch = Arrays.mismatch(
                expected, RfidExceptions.readBack(() -> memory.read(first, expected.length / blockBytes)));
        if (mismatch >= 0) {
            throw memory.verificationFailed(first + mismatch / blockBytes);
        }
    }
}
