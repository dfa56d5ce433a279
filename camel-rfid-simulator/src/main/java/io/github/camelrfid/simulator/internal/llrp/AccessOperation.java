package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.RefusalException.inRange;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.gen2.Gen2AccessException;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import java.util.List;
import java.util.Set;

/** One operation of an AccessSpec: a read, a write, a lock or a kill. */
final class AccessOperation {
    static final Set<Integer> TYPES = Set.of(
            ParameterType.READ, ParameterType.WRITE, ParameterType.KILL, ParameterType.LOCK, ParameterType.BLOCK_WRITE);

    /** The two Gen2 lock bits for each LLRP privilege: lock, lock permanently, unlock permanently and unlock. */
    private static final List<Integer> LOCK_BITS = List.of(0b10, 0b11, 0b01, 0b00);

    private static final int ZERO_KILL_PASSWORD = 1;
    private static final int WRITE_OVERRUN = 1;
    private static final int WRITE_LOCKED = 2;

    /**
     * The kinds of tag operation. In LLRP, each kind has its own type of result parameter, and the same error can have
     * a different result code in each kind.
     */
    private enum Kind {
        READ(ParameterType.READ_RESULT, 1, 2),
        WRITE(ParameterType.WRITE_RESULT, 4, 5),
        BLOCK_WRITE(ParameterType.BLOCK_WRITE_RESULT, 4, 5),
        KILL(ParameterType.KILL_RESULT, 3, 4),
        LOCK(ParameterType.LOCK_RESULT, 2, 3);

        final int resultType;
        final int tagError;
        final int noAnswer;

        Kind(int resultType, int tagError, int noAnswer) {
            this.resultType = resultType;
            this.tagError = tagError;
            this.noAnswer = noAnswer;
        }
    }

    /** The outcome of an operation, with its result parameter in hex. */
    record Result(boolean success, String parameter) {}

    private final Kind kind;
    private final boolean impinj;
    private final int id;
    private final byte[] password;
    private Gen2Chip.Bank bank = Gen2Chip.Bank.RESERVED;
    private int word;
    private int words;
    private byte[] data = new byte[0];
    private int lockPayload;

    private AccessOperation(Kind kind, LlrpFieldParser in, SimulatedLlrpHardware model) {
        this.kind = kind;
        this.impinj = model.isImpinj();
        this.id = in.u16();
        this.password = in.bytes(4);
    }

    static AccessOperation parse(LlrpFieldParser in, SimulatedLlrpHardware model) {
        Kind kind = switch (in.type()) {
            case ParameterType.READ -> Kind.READ;
            case ParameterType.WRITE -> Kind.WRITE;
            case ParameterType.BLOCK_WRITE -> Kind.BLOCK_WRITE;
            case ParameterType.KILL -> Kind.KILL;
            default -> Kind.LOCK;
        };
        AccessOperation operation = new AccessOperation(kind, in, model);
        if (kind == Kind.LOCK) {
            operation.lockPayload = in.oneOrMore(ParameterType.LOCK_ITEM, AccessOperation::parseLockItem).stream()
                    .reduce(0, (first, second) -> first | second);
        } else if (kind != Kind.KILL) {
            operation.parseMemoryRange(in);
        }
        return operation;
    }

    private void parseMemoryRange(LlrpFieldParser in) {
        bank = Gen2Chip.bank(in.u8() >> 6);
        word = in.u16();
        if (kind == Kind.READ) {
            words = inRange("WordCount", in.u16(), impinj ? 1 : 0, impinj ? 60 : 255);
        } else {
            words = inRange("The number of words to write", in.u16(), 1, impinj ? 32 : 255);
            data = in.bytes(2 * words);
        }
    }

    /**
     * Parses the LLRP lock request for one memory area, and converts it to a Gen2 lock payload. The payload changes the
     * area's permalock bit only if a permanent lock or unlock is requested.
     */
    private static int parseLockItem(LlrpFieldParser in) {
        int bits = LOCK_BITS.get(inRange("Privilege", in.u8(), 0, 3));
        int shift = 8 - 2 * inRange("DataField", in.u8(), 0, 4);
        return ((0b10 | (bits & 1)) << (shift + 10)) | (bits << shift);
    }

    boolean isChange() {
        return kind != Kind.READ;
    }

    int blockWrittenWords() {
        return kind == Kind.BLOCK_WRITE ? words : 0;
    }

    /**
     * Runs the operation on the tag.
     *
     * @param request the ADD_ACCESSSPEC request that contained this operation. A test may have attached a fault to that
     *     request, such as "the tag leaves the field". This method then simulates that fault
     */
    Result run(Gen2Chip chip, RequestContext request) {
        if (kind == Kind.KILL && Bytes.isZero(password)) {
            return failure(ZERO_KILL_PASSWORD);
        }
        if (chip.isKilled() || (request.isTagLeaving() && !isWrite())) {
            return failure(lostTagCode());
        }
        try {
            byte[] read = access(chip, request);
            return request.isTagLeaving() ? result(lostTagCode(), read, words / 2) : result(0, read, words);
        } catch (Gen2AccessException refused) {
            return failure(
                    switch (refused.reason()) {
                        // A tag stays silent after a wrong password, so the reader reports that the tag did not
                        // respond.
                        case WRONG_PASSWORD -> lostTagCode();
                        case OVERRUN -> isWrite() ? WRITE_OVERRUN : kind.tagError;
                        case LOCKED -> isWrite() ? WRITE_LOCKED : kind.tagError;
                    });
        }
    }

    private byte[] access(Gen2Chip chip, RequestContext request) {
        switch (kind) {
            case READ -> {
                return chip.read(password, bank, word, words == 0 ? Math.max(1, chip.wordCount(bank) - word) : words);
            }
            case WRITE, BLOCK_WRITE -> chip.write(request, password, bank, word, data);
            case KILL -> chip.kill(request, password);
            case LOCK -> chip.lock(request, password, lockPayload);
        }
        return Bytes.of();
    }

    private boolean isWrite() {
        return kind == Kind.WRITE || kind == Kind.BLOCK_WRITE;
    }

    private int lostTagCode() {
        return impinj && isChange() ? kind.tagError : kind.noAnswer;
    }

    private Result failure(int code) {
        return result(code, Bytes.of(), 0);
    }

    private Result result(int code, byte[] read, int writtenWords) {
        LlrpFieldWriter result = LlrpFieldWriter.of(kind.resultType).u8(code).u16(id);
        if (kind == Kind.READ) {
            result.words(read);
        } else if (isWrite()) {
            result.u16(writtenWords);
        }
        return new Result(code == 0, Bytes.hex(result.toParameter()));
    }
}
