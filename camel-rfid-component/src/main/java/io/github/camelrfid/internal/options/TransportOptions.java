package io.github.camelrfid.internal.options;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.link.serial.ModemLines;
import io.github.camelrfid.internal.link.serial.SerialSettings;
import io.github.camelrfid.internal.link.serial.SerialSpec;
import io.github.camelrfid.internal.link.sim.SimulatedLinkSpec;
import io.github.camelrfid.internal.link.tcp.HostAndPort;
import io.github.camelrfid.internal.link.tcp.IpAddressRange;
import io.github.camelrfid.internal.link.tcp.ListenSpec;
import io.github.camelrfid.internal.link.tcp.TcpSpec;
import io.github.camelrfid.internal.link.usb.UsbDeviceProfile;
import io.github.camelrfid.internal.link.usb.UsbLinkSpec;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.apache.camel.CamelContext;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.jspecify.annotations.Nullable;

/** The options that belong to a transport: TLS, the serial port's settings, and those of a listening port. */
public record TransportOptions(
        @Nullable SSLContextParameters sslContextParameters,
        @Nullable EventLoopGroup workerGroup,
        @Nullable Integer baudRate,
        int dataBits,
        int stopBits,
        String parity,
        String rts,
        boolean dtr,
        @Nullable String allowedPeers,
        @Nullable String readerNames,
        int maxConnections) {
    /** Detects a list whose IP addresses are separated by semicolons, bars or spaces instead of commas. */
    private static final Pattern NEXT_ADDRESS =
            Pattern.compile("[;|\\s]([\\d.]{7,15}[:=]|\\[?[\\p{XDigit}:]{3,39}\\]?=)");

    ConnectionTarget toTarget(EndpointPath path, Duration linkTimeout, CamelContext context) {
        ProtocolProfile profile = path.protocol().profile();
        return switch (path.transport()) {
            case TCP -> new ConnectionTarget.Outgoing(tcp(path, profile, linkTimeout, context));
            case SERIAL -> new ConnectionTarget.Outgoing(serial(path, profile));
            case USB -> new ConnectionTarget.Outgoing(usb(path, profile));
            case LISTEN -> new ConnectionTarget.Listening(listen(path, profile));
            case SIM -> new ConnectionTarget.Outgoing(new SimulatedLinkSpec(profile.name(), path.address()));
        };
    }

    private TcpSpec tcp(EndpointPath path, ProtocolProfile profile, Duration linkTimeout, CamelContext context) {
        SSLContextParameters tls = sslContextParameters;
        int usualPort = tls == null ? profile.tcpPort() : path.protocol().tlsPort();
        HostAndPort address = HostAndPort.parse(path.requireAddress("192.168.1.20"), usualPort);
        return new TcpSpec(
                address,
                address.port() == usualPort ? address.host() : address.toString(),
                linkTimeout,
                tls == null ? null : sslContext(tls, context),
                workerGroup,
                Map.of(
                        "sslContextParameters", Objects.requireNonNullElse(tls, "none"),
                        "workerGroup", Objects.requireNonNullElse(workerGroup, "none")));
    }

    private static SSLContext sslContext(SSLContextParameters tls, CamelContext context) {
        try {
            return tls.createSSLContext(context);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException("sslContextParameters cannot be used: " + e.getMessage(), e);
        }
    }

    private SerialSpec serial(EndpointPath path, ProtocolProfile profile) {
        SerialSettings defaults = profile.serial();
        if (defaults == null) {
            throw new IllegalArgumentException("The protocol " + profile.name()
                    + " has no transport serial, because its readers have no serial port. Choose from "
                    + String.join(", ", Transport.namesFor(profile)));
        }
        return new SerialSpec(
                path.requireAddress("/dev/ttyUSB0"),
                new SerialSettings(
                        requireNonNullElse(baudRate, defaults.baudRate()),
                        dataBits,
                        stopBits,
                        NameSuggestions.parseEnum("parity", parity, SerialSettings.Parity.class)),
                new ModemLines(NameSuggestions.parseEnum("rts", rts, ModemLines.Rts.class), dtr));
    }

    private static UsbLinkSpec usb(EndpointPath path, ProtocolProfile profile) {
        UsbDeviceProfile model = profile.usb();
        if (model == null) {
            throw new IllegalArgumentException("The protocol " + profile.name()
                    + " has no transport usb. For a USB serial adapter, choose the transport serial");
        }
        return UsbLinkSpec.of(model, path.address());
    }

    private ListenSpec listen(EndpointPath path, ProtocolProfile profile) {
        String text = path.requireAddress("0.0.0.0:4001?allowedPeers=192.168.1.0/24");
        if (text.matches("\\d+")) {
            throw new IllegalArgumentException("The transport listen needs an address as well as the port: 127.0.0.1:"
                    + text + ", or 0.0.0.0:" + text + " for all interfaces");
        }
        HostAndPort address = HostAndPort.parse(text, profile.tcpPort());
        if (maxConnections < 1) {
            throw new IllegalArgumentException("maxConnections must be at least 1, not " + maxConnections);
        }
        return new ListenSpec(
                new InetSocketAddress(address.host(), address.port()),
                Set.copyOf(parseList("allowedPeers", allowedPeers, IpAddressRange::parse)),
                parseReaderNames(),
                maxConnections,
                workerGroup);
    }

    private Map<InetAddress, String> parseReaderNames() {
        Map<InetAddress, String> names = new HashMap<>();
        for (Map.Entry<InetAddress, String> entry :
                parseList("readerNames", readerNames, TransportOptions::parseAddressAndName)) {
            if (names.containsValue(entry.getValue()) || names.put(entry.getKey(), entry.getValue()) != null) {
                throw new IllegalArgumentException("In readerNames, the name " + TextUtils.quoted(entry.getValue())
                        + " or its address is listed twice. Each reader needs its own name and address");
            }
        }
        return Map.copyOf(names);
    }

    private static Map.Entry<InetAddress, String> parseAddressAndName(String item) {
        int separator = item.contains("=") ? item.indexOf('=') : item.lastIndexOf(':');
        if (NEXT_ADDRESS.matcher(item).find()) {
            throw new IllegalArgumentException(
                    TextUtils.quoted(item) + " has several addresses. Separate the items with commas");
        }
        if (separator < 0 || item.substring(separator + 1).isBlank()) {
            throw new IllegalArgumentException(
                    TextUtils.quoted(item) + " is not in the form address:name, such as 192.168.1.20:dock-1");
        }
        return Map.entry(
                IpAddressRange.parseAddress(item.substring(0, separator).strip()),
                item.substring(separator + 1).strip());
    }

    private static <T> List<T> parseList(String option, @Nullable String list, Function<String, T> parse) {
        try {
            return OptionValidator.splitList(list).stream().map(parse).toList();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("In " + option + ", " + e.getMessage(), e);
        }
    }
}
