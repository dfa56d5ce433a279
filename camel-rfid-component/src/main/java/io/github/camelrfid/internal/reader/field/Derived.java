package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** Bytes of a request that no one field holds. A reply has so many in their place, which are passed over. */
record Derived(List<Field<?>> fields, Function<Values, byte[]> encoder, int replyBytes) implements Part {
    @Override
    public byte[] encode(Values values) {
        return encoder.apply(values);
    }

    @Override
    public Values read(ByteBuffer bytes, Values known) {
        bytes.get(new byte[replyBytes]);
        return known;
    }
}
