package io.github.camelrfid.internal.reader.field;

import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An IPv4 address, a subnet mask or a MAC address. Host names are not accepted, so no DNS lookup takes place. */
public enum NetworkAddressType implements FieldType<byte[]> {
    /** Any IPv4 address. 0.0.0.0 means that no address is set. */
    IP("an IPv4 address, such as 192.168.1.20"),
    /** An IPv4 address that can be assigned to a device. */
    UNICAST_IP("the IPv4 address of a device, such as 192.168.1.20"),
    SUBNET_MASK("a subnet mask, such as 255.255.255.0"),
    /** A unicast MAC address that is not all zeros. */
    MAC("the MAC address of a device, such as 02:00:5E:10:00:01");

    /** Rejects leading zeros, because some programs read them as octal. */
    private static final Pattern DOTTED = Pattern.compile("((0|[1-9]\\d{0,2})\\.){3}(0|[1-9]\\d{0,2})");

    private static final int LOOPBACK = 127;
    private static final int MULTICAST = 224;

    private final String allowed;

    NetworkAddressType(String allowed) {
        this.allowed = allowed;
    }

    @Override
    public String allowed() {
        return allowed;
    }

    @Override
    public byte[] parse(Object given) {
        byte[] address = this == MAC ? BytesType.of(6).parse(given) : parseIpv4(given);
        int first = address[0] & 0xFF;
        int bits = ByteBuffer.wrap(address).getInt();
        boolean usable = switch (this) {
            case IP -> true;
            case UNICAST_IP -> first != 0 && first != LOOPBACK && first < MULTICAST;
            case SUBNET_MASK -> bits != 0 && Integer.bitCount(bits) + Integer.numberOfTrailingZeros(bits) == 32;
            case MAC -> (first & 1) == 0 && !Arrays.equals(address, new byte[6]);
        };
        if (!usable) {
            throw UntypedValueConverter.invalidValue(given);
        }
        return address;
    }

    private static byte[] parseIpv4(Object given) {
        String text = given instanceof CharSequence ? given.toString().strip() : "";
        if (!DOTTED.matcher(text).matches()) {
            throw UntypedValueConverter.invalidValue(given);
        }
        ByteBuffer address = ByteBuffer.allocate(4);
        for (String part : text.split("\\.", -1)) {
            int number = Integer.parseInt(part);
            if (number > 0xFF) {
                throw UntypedValueConverter.invalidValue(given);
            }
            address.put((byte) number);
        }
        return address.array();
    }

    @Override
    public byte[] encode(byte[] value) {
        return value;
    }

    @Override
    public byte[] decode(ByteBuffer bytes) {
        return BytesType.of(this == MAC ? 6 : 4).decode(bytes);
    }

    @Override
    public Object toJsonValue(byte[] value) {
        return this == MAC
                ? Hex.spaced(value).replace(' ', ':')
                : IntStream.range(0, value.length)
                        .mapToObj(i -> String.valueOf(value[i] & 0xFF))
                        .collect(Collectors.joining("."));
    }
}
