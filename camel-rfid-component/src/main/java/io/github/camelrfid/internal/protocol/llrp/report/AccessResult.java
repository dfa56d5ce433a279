package io.github.camelrfid.internal.protocol.llrp.report;

import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;

/**
 * The reader's report on one tag operation, such as a read or a write. LLRP calls a list of such operations an
 * AccessSpec.
 *
 * @param type the LLRP parameter type of this result. Each kind of operation has its own type
 * @param code 0 for success. The meaning of the other codes depends on the type
 * @param data the words that a read returned
 */
@SuppressWarnings("ArrayRecordComponent")
public record AccessResult(int type, int code, int operationId, byte[] data, int wordsWritten) {
    static AccessResult parse(int type, LlrpFieldDecoder fields) {
        int code = fields.u8();
        int operationId = fields.u16();
        byte[] data = type == ParameterType.C1G2_READ_RESULT ? fields.words() : new byte[0];
        boolean write = type == ParameterType.C1G2_WRITE_RESULT || type == ParameterType.C1G2_BLOCK_WRITE_RESULT;
        return new AccessResult(type, code, operationId, data, write ? fields.u16() : 0);
    }

    /** Leaves out the data, which may be a password. */
    @Override
    public String toString() {
        return "result " + code + " of type " + type + " for operation " + operationId;
    }
}
