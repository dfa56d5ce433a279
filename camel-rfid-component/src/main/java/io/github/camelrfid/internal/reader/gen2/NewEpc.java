package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Type;
import java.nio.ByteBuffer;

/**
 * What {@code writeEpc} is to write.
 *
 * @param meantAsGs1 whether it was given as a GS1 identity, and so must read back as one
 */
record NewEpc(TagId id, boolean meantAsGs1) {
    static final Field<NewEpc> FIELD = Field.of(Gen2Fields.EPC.name(), new Given(), Gen2Fields.EPC.description());

    /** A write keeps the PC's flags, so a tag that is ISO-numbered stays so. */
    TagId toWrite(Transfer transfer) {
        if (meantAsGs1
                && transfer.tag().seenBefore().stream()
                        .anyMatch(read -> read.tagId().equals(transfer.id()) && Gen2.isIsoNumbered(read))) {
            throw new InvalidRequestException("The tag " + transfer.id() + " at the " + transfer.station()
                    + " is ISO-numbered, so a GS1 tag URI in 'epc' would not read back as one. Use another tag, or give"
                    + " the hex " + id + " to write these bits all the same");
        }
        int maxBytes = TagId.MAX_BYTES - Gen2.MAX_XPC_BYTES;
        if (id.length() > maxBytes
                && transfer.tag().seenBefore().stream()
                        .anyMatch(read -> read.tagId().equals(transfer.id()) && read.xpc() != null)) {
            throw new InvalidRequestException("The tag " + transfer.id() + " at the " + transfer.station()
                    + " sends XPC words, which leave room for an EPC of " + maxBytes / 2
                    + " words. Give a shorter 'epc'");
        }
        return id;
    }

    private static final class Given implements Type<NewEpc> {
        @Override
        public String allowed() {
            return EpcType.INSTANCE.allowed();
        }

        @Override
        public NewEpc parse(Object given) {
            return new NewEpc(EpcType.INSTANCE.parse(given), given instanceof Epc || EpcType.isUri(given));
        }

        @Override
        public byte[] encode(NewEpc value) {
            return value.id().bytes();
        }

        @Override
        public NewEpc decode(ByteBuffer bytes) {
            return new NewEpc(EpcType.INSTANCE.decode(bytes), false);
        }

        @Override
        public Object show(NewEpc value) {
            return value.id().toString();
        }
    }
}
