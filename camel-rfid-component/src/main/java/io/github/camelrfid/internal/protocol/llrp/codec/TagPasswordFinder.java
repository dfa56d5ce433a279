package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.reader.field.BigEndian;
import java.util.BitSet;

/** Finds the bytes of a message that hold a tag's passwords, so that they can be masked in traces and recordings. */
final class TagPasswordFinder {
    private static final int PASSWORD_BYTES = 4;

    /** The size of an AccessSpec's fixed fields: its id, antenna, air protocol, state and ROSpec id. */
    private static final int ACCESS_SPEC_FIELD_BYTES = 12;

    private final BitSet secrets = new BitSet();

    private TagPasswordFinder() {}

    /**
     * Returns the indexes of the frame's bytes that hold passwords. If a message of a type that can hold passwords is
     * malformed, its whole body is included.
     */
    static BitSet find(byte[] frame) {
        TagPasswordFinder finder = new TagPasswordFinder();
        LlrpFieldDecoder body = new LlrpFieldDecoder(frame, LlrpFrameDecoder.HEADER_BYTES, frame.length);
        try {
            switch (BigEndian.word(frame, 0) & 0x3FF) {
                case MessageType.ADD_ACCESSSPEC, MessageType.GET_ACCESSSPECS_RESPONSE ->
                    body.parameters().all().forEach(finder::searchAccessSpec);
                case MessageType.RO_ACCESS_REPORT ->
                    body.parameters().all(ParameterType.TAG_REPORT_DATA).forEach(finder::searchTagEntry);
                case MessageType.CUSTOM_MESSAGE -> finder.searchCustomMessage(body);
                default -> {}
            }
        } catch (MalformedMessageException e) {
            finder.secrets.set(LlrpFrameDecoder.HEADER_BYTES, frame.length);
        }
        return finder.secrets;
    }

    /**
     * Masks the content of a vendor-specific message, because it could hold a password. Two subtypes are known to hold
     * no secret, and stay visible. Subtype 21 enables Impinj's extensions, and subtype 22 is the reply to it.
     */
    private void searchCustomMessage(LlrpFieldDecoder body) {
        int subtype = body.skip(4).u8();
        if (subtype != 21 && subtype != 22) {
            mask(body, body.remaining());
        }
    }

    private void searchAccessSpec(LlrpParameter spec) {
        if (spec.type() == ParameterType.ACCESS_SPEC) {
            for (LlrpParameter child :
                    spec.fields().skip(ACCESS_SPEC_FIELD_BYTES).parameters().all()) {
                if (child.type() == ParameterType.ACCESS_COMMAND) {
                    child.fields().parameters().all().forEach(this::searchOperation);
                } else if (child.type() != ParameterType.ACCESS_SPEC_STOP_TRIGGER
                        && child.type() != ParameterType.ACCESS_REPORT_SPEC) {
                    maskAll(child);
                }
            }
        } else if (spec.type() != ParameterType.LLRP_STATUS) {
            maskAll(spec);
        }
    }

    private void searchOperation(LlrpParameter operation) {
        LlrpFieldDecoder fields = operation.fields();
        switch (operation.type()) {
            case ParameterType.C1G2_TAG_SPEC -> fields.parameters().all().forEach(this::searchTarget);
            case ParameterType.C1G2_READ,
                    ParameterType.C1G2_KILL,
                    ParameterType.C1G2_LOCK,
                    ParameterType.C1G2_BLOCK_ERASE -> mask(fields.skip(2), PASSWORD_BYTES);
            case ParameterType.C1G2_WRITE, ParameterType.C1G2_BLOCK_WRITE -> {
                mask(fields.skip(2), PASSWORD_BYTES);
                if (isReservedBank(fields.u8())) {
                    mask(fields.skip(4), fields.remaining());
                }
            }
            default -> maskAll(operation);
        }
    }

    private void searchTarget(LlrpParameter target) {
        LlrpFieldDecoder fields = target.fields();
        if (isReservedBank(fields.u8())) {
            mask(fields, fields.remaining());
        }
    }

    private void searchTagEntry(LlrpParameter entry) {
        LlrpFieldDecoder content = entry.fields();
        for (LlrpParameter result : content.parameters().all(ParameterType.C1G2_READ_RESULT)) {
            LlrpFieldDecoder fields = result.fields().skip(1);
            if (TagOperationIds.mayReadPasswords(fields.u16())) {
                mask(fields.skip(2), fields.remaining());
            }
        }
        // Mask any bytes that could not be parsed, because they may contain a password that was read from the tag. Such
        // bytes remain after a parameter that has an unknown type and no length field.
        mask(content, content.remaining());
    }

    /** The memory bank is in the top two bits of its byte, and bank 0 holds the passwords. */
    private static boolean isReservedBank(int bankByte) {
        return bankByte >> 6 == 0;
    }

    private void maskAll(LlrpParameter unknown) {
        LlrpFieldDecoder fields = unknown.fields();
        mask(fields, fields.remaining());
    }

    private void mask(LlrpFieldDecoder fields, int count) {
        secrets.set(fields.position(), fields.skip(count).position());
    }
}
