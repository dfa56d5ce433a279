package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Bits;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import java.nio.ByteBuffer;
import java.util.List;

/** What follows the flags in the reply to 100E. The manual has no layout; this is ISO 15693's. */
final class SystemInformation implements Part {
    static final Field<byte[]> UID = Field.of("uid", Octets.of(UidOrder.UID_BYTES), "As the reader gives it.");
    static final Field<byte[]> DSFID = Field.of("dsfid", Octets.of(1), "The data storage format identifier.");
    static final Field<byte[]> AFI = Field.of("afi", Octets.of(1), "The application family identifier.");
    static final Field<Number> BLOCKS = Field.of("blocks", Amount.of(1, 256).countedFrom(1), "How many it has.");
    static final Field<Number> BLOCK_BYTES =
            Field.of("blockBytes", Amount.of(1, 32).countedFrom(1), "A block's size.");

    /** Each is there if its bit of the first byte is set. */
    private static final List<Part> FLAGGED = List.of(
            DSFID,
            AFI,
            Layout.of(BLOCKS, Bits.of(1, BLOCK_BYTES.bits(0, 5))),
            Field.of("icReference", Octets.of(1), "The maker's code for the chip."));

    /** Nothing if the label lacks the command, or the answer is cut short or another label's, as that to a probe can be. */
    static Values of(Label label) {
        return label.tryAsk(Request.of(RrhfWire.SYSTEM_INFORMATION), false)
                .flatMap(data -> Layout.of(new SystemInformation()).decode(data, Values.NONE))
                .filter(told -> label.has(told.get(UID)))
                .orElse(Values.NONE);
    }

    @Override
    public List<Field<?>> fields() {
        return new Layout(FLAGGED).fields();
    }

    @Override
    public byte[] encode(Values values) {
        throw new UnsupportedOperationException("Only a reply holds it");
    }

    @Override
    public Values read(ByteBuffer bytes, Values known) {
        int flags = bytes.get();
        Values values = UID.read(bytes, known);
        for (int bit = 0; bit < FLAGGED.size(); bit++) {
            values = (flags >> bit & 1) == 0 ? values : FLAGGED.get(bit).read(bytes, values);
        }
        return values;
    }
}
