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

/** What follows the flags in the reply to 100E. The manual has no layout; this is ISO 15693's. */
final class Iso15693SystemInformation implements MessageSegment {
    static final FieldSpec<byte[]> UID =
            FieldSpec.of("uid", BytesType.of(UidByteOrder.UID_BYTES), "As the reader gives it.");
    static final FieldSpec<byte[]> DSFID =
            FieldSpec.of("dsfid", BytesType.of(1), "The data storage format identifier.");
    static final FieldSpec<byte[]> AFI = FieldSpec.of("afi", BytesType.of(1), "The application family identifier.");
    static final FieldSpec<Number> BLOCKS =
            FieldSpec.of("blocks", NumberType.of(1, 256).zeroMeans(1), "How many it has.");
    static final FieldSpec<Number> BLOCK_BYTES =
            FieldSpec.of("blockBytes", NumberType.of(1, 32).zeroMeans(1), "A block's size.");

    /** Each is there if its bit of the first byte is set. */
    private static final List<MessageSegment> OPTIONAL_PARTS = List.of(
            DSFID,
            AFI,
            MessageLayout.of(BLOCKS, BitFields.of(1, BLOCK_BYTES.bits(0, 5))),
            FieldSpec.of("icReference", BytesType.of(1), "The maker's code for the chip."));

    /** Nothing if the label lacks the command, or the answer is cut short or another label's, as that to a probe can be. */
    static FieldValues query(Iso15693Access tag) {
        return tag.sendOptional(Request.of(RrhfCodec.SYSTEM_INFORMATION), false)
                .flatMap(data ->
                        MessageLayout.of(new Iso15693SystemInformation()).decode(data, FieldValues.NONE))
                .filter(told -> tag.matchesUid(told.get(UID)))
                .orElse(FieldValues.NONE);
    }

    @Override
    public List<FieldSpec<?>> fields() {
        return new MessageLayout(OPTIONAL_PARTS).fields();
    }

    @Override
    public byte[] encode(FieldValues values) {
        throw new UnsupportedOperationException("Only a reply holds it");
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
