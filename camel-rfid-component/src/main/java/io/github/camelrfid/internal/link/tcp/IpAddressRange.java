package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.text.TextUtils;
import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;

/** An IP address or a CIDR range, as listed in the option {@code allowedPeers}. */
public record IpAddressRange(InetAddress first, int prefixBits) {

    /**
     * Parses an address or a CIDR range. Host names are rejected, because whoever controls the DNS entry could then
     * choose the allowed peers.
     */
    public static IpAddressRange parse(String text) {
        int slash = text.indexOf('/');
        InetAddress address = parseAddress(slash < 0 ? text : text.substring(0, slash));
        int allBits = address.getAddress().length * 8;
        String prefix = slash < 0 ? Integer.toString(allBits) : text.substring(slash + 1);
        if (!prefix.matches("\\d{1,3}") || Integer.parseInt(prefix) > allBits) {
            throw new IllegalArgumentException(TextUtils.quoted(text) + " needs a prefix length from 0 to " + allBits);
        }
        return new IpAddressRange(address, Integer.parseInt(prefix));
    }

    public static InetAddress parseAddress(String literal) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(literal);
        if (address == null) {
            throw new IllegalArgumentException(TextUtils.quoted(literal) + " is not an IP address");
        }
        return address;
    }

    boolean contains(InetAddress address) {
        byte[] own = first.getAddress();
        byte[] other = address.getAddress();
        return own.length == other.length
                && new BigInteger(1, own).xor(new BigInteger(1, other)).bitLength() <= own.length * 8 - prefixBits;
    }

    @Override
    public String toString() {
        return first.getHostAddress() + "/" + prefixBits;
    }
}
