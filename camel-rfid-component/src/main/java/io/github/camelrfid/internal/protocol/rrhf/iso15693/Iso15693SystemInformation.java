package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.UidByteOrder;
import io.github.camelrfid.internal.reader.field.BitFields;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Decodes the reply to 100E (get system information) after the response flags. The vendor's manual gives no layout, so
 * the layout is taken from ISO 15693.
 */
final class Iso15693SystemInformation implements MessageSegment {
    static final FieldSpec<byte[]> UID =
            FieldSpec.of("uid", BytesType.of(UidByteOrder.UID_BYTES), "The UID, in the reader's byte order.");
    static final FieldSpec<byte[]> DSFID =
            FieldSpec.of("dsfid", BytesType.of(1), "The data storage format identifier.");
    static final FieldSpec<byte[]> AFI = FieldSpec.of("afi", BytesType.of(1), "The application family identifier.");
    static final FieldSpec<Number> BLOCKS =
            FieldSpec.of("blocks", NumberType.of(1, 256).zeroMeans(1), "The number of blocks.");
    static final FieldSpec<Number> BLOCK_BYTES =
            FieldSpec.of("blockBytes", NumberType.of(1, 32).zeroMeans(1), "The block size in bytes.");

    /** The optional parts. Part n is present if bit n of the information flags (the first byte) is set. */
    private static final List<MessageSegment> OPTIONAL_PARTS = List.of(
            DSFID,
            AFI,
            MessageLayout.of(BLOCKS, BitFields.of(1, BLOCK_BYTES.bits(0, 5))),
            FieldSpec.of("icReference", BytesType.of(1), "The manufacturer's code for the chip type."));

    /**
     * Reads a tag's system information. Returns no values if the tag does not support the command, or if the reply is
     * truncated or comes from another tag.
     *
     * <p>A reply from another tag is possible because the driver also sends this command without a UID, to test whether
     * the reader is online. Any tag may answer that test, and a late answer can arrive during this query.
     */
    static FieldValues query(Iso15693Access tag) {
        return tag.sendOptional(Request.of(RrhfCodec.SYSTEM_INFORMATION), false)
                .flatMap(data ->
                        MessageLayout.of(new Iso15693SystemInformation()).decode(data, FieldValues.NONE))
                .filter(info -> tag.matchesUid(info.get(UID)))
                .orElse(FieldValues.NONE);
    }

    @Override
    public List<FieldSpec<?>> fields() {
        return new MessageLayout(OPTIONAL_PARTS).fields();
    }

    @Override
    public byte[] encode(FieldValues values) {
        throw new UnsupportedOperationException("System information occurs only in replies");
    }

    @Override
    public FieldValues read(ByteBuffer bytes, FieldValues known) {
        int flags = bytes.get();
        FieldValues values = UID.read(bytes, known);
        for (int bit = 0; bit < OPTIONAL_PARTS.size(); bit++) {
            values = (flags >> bit & 1) == 0 ? values : OPTIONAL_PARTS.get(bit).read(bytes, values);
        }
        return values;
    }
}
