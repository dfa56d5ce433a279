package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import java.nio.ByteBuffer;

/**
 * The new EPC of a {@code writeEpc} request.
 *
 * @param meantAsGs1 whether the EPC was given as a GS1 tag URI or an {@link Epc}, and so must decode as a GS1 EPC
 *     afterwards
 */
record EpcArgument(TagId id, boolean meantAsGs1) {
    static final FieldSpec<EpcArgument> FIELD =
            FieldSpec.of(Gen2Fields.EPC.name(), new ArgumentType(), Gen2Fields.EPC.description());

    /**
     * Returns the EPC after checking that it suits the tag. A write keeps the flags in the tag's PC word. If those
     * flags mark the id as an ISO identifier, a GS1 EPC would not be decoded as GS1 afterwards, so it is rejected. An
     * EPC that leaves no room for the tag's XPC words is rejected too.
     */
    TagId validateFor(TagMemoryTransfer transfer) {
        if (meantAsGs1
                && transfer.tag().searchReads().stream()
                        .anyMatch(read -> read.tagId().equals(transfer.id()) && Gen2Encoding.isIsoNumbered(read))) {
            throw new InvalidRequestException("The tag " + transfer.id() + " at the " + transfer.session()
                    + " is ISO-numbered, so a GS1 tag URI in 'epc' would not be decoded as a GS1 EPC"
                    + " afterwards. Use another tag, or give"
                    + " the hex " + id + " to write these bits anyway");
        }
        int maxBytes = TagId.MAX_BYTES - Gen2Encoding.MAX_XPC_BYTES;
        if (id.length() > maxBytes
                && transfer.tag().searchReads().stream()
                        .anyMatch(read -> read.tagId().equals(transfer.id()) && read.xpc() != null)) {
            throw new InvalidRequestException("The tag " + transfer.id() + " at the " + transfer.session()
                    + " sends XPC words, which leave room for an EPC of " + maxBytes / 2
                    + " words. Give a shorter 'epc'");
        }
        return id;
    }

    private static final class ArgumentType implements FieldType<EpcArgument> {
        @Override
        public String allowed() {
            return EpcType.NON_EMPTY.allowed();
        }

        @Override
        public EpcArgument parse(Object given) {
            return new EpcArgument(EpcType.NON_EMPTY.parse(given), given instanceof Epc || EpcType.isUri(given));
        }

        @Override
        public byte[] encode(EpcArgument value) {
            return value.id().bytes();
        }

        @Override
        public EpcArgument decode(ByteBuffer bytes) {
            return new EpcArgument(EpcType.NON_EMPTY.decode(bytes), false);
        }

        @Override
        public Object toJsonValue(EpcArgument value) {
            return value.id().toString();
        }
    }
}
