package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * The field type of an endpoint option whose value is a {@link Duration}. The reader gets the value as a number of
 * milliseconds.
 */
record DurationOptionType(Duration least, Duration most) implements FieldType<Duration> {
    @Override
    public String allowed() {
        return "a duration from " + TextUtils.format(least) + " to " + TextUtils.format(most);
    }

    @Override
    public Duration parse(Object given) {
        if (!(given instanceof Duration duration)) {
            throw new IllegalArgumentException("it is " + TextUtils.quoted(given.toString()));
        }
        if (duration.compareTo(least) < 0 || duration.compareTo(most) > 0) {
            throw new IllegalArgumentException("it is " + TextUtils.format(duration));
        }
        return duration;
    }

    @Override
    public byte[] encode(Duration value) {
        return BigEndian.toBytes(value.toMillis(), Integer.BYTES);
    }

    @Override
    public Duration decode(ByteBuffer bytes) {
        return Duration.ofMillis(BigEndian.read(bytes, Integer.BYTES));
    }

    @Override
    public Object toJsonValue(Duration value) {
        return TextUtils.format(value);
    }
}
