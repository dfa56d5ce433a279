package io.github.camelrfid.component;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.link.serial.ModemLines;
import io.github.camelrfid.internal.link.serial.SerialSettings;
import io.github.camelrfid.internal.link.serial.SerialSpec;
import io.github.camelrfid.internal.link.sim.SimSpec;
import io.github.camelrfid.internal.link.tcp.HostAndPort;
import io.github.camelrfid.internal.link.tcp.IpAddressRange;
import io.github.camelrfid.internal.link.tcp.ListenSpec;
import io.github.camelrfid.internal.link.tcp.TcpSpec;
import io.github.camelrfid.internal.link.usb.UsbModel;
import io.github.camelrfid.internal.link.usb.UsbSpec;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.apache.camel.CamelContext;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.jspecify.annotations.Nullable;

/** Checks a URI's transport with its address and options. */
final class Places {
    private final EndpointPath path;
    private final RfidLinkConfiguration options;
    private final ProtocolProfile profile;
    private final CamelContext context;

    Places(EndpointPath path, RfidLinkConfiguration options, CamelContext context) {
        this.path = path;
        this.options = options;
        this.profile = path.protocol().implementation().profile();
        this.context = context;
    }

    ConnectionTarget place() {
        return switch (path.transport()) {
            case TCP -> new ConnectionTarget.Outgoing(tcp());
            case SERIAL -> new ConnectionTarget.Outgoing(serial());
            case USB -> new ConnectionTarget.Outgoing(usb());
            case LISTEN -> new ConnectionTarget.Listening(listen());
            case SIM -> new ConnectionTarget.Outgoing(new SimSpec(profile.name(), path.address()));
        };
    }

    private TcpSpec tcp() {
        HostAndPort address = HostAndPort.parse(path.requireAddress("192.168.1.20"), profile.tcpPort());
        SSLContextParameters tls = options.getSslContextParameters();
        return new TcpSpec(
                address,
                address.port() == profile.tcpPort() ? address.host() : address.toString(),
                options.getLinkTimeout(),
                tls == null ? null : sslContext(tls),
                options.getWorkerGroup(),
                Map.of(
                        "sslContextParameters", Objects.requireNonNullElse(tls, "none"),
                        "workerGroup", Objects.requireNonNullElse(options.getWorkerGroup(), "none")));
    }

    private SSLContext sslContext(SSLContextParameters tls) {
        try {
            return tls.createSSLContext(context);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException("sslContextParameters cannot be used: " + e.getMessage(), e);
        }
    }

    private SerialSpec serial() {
        SerialSettings factory = profile.serial();
        if (factory == null) {
            throw new IllegalArgumentException("The protocol " + profile.name()
                    + " has no transport serial, as its readers have no such port. Choose from "
                    + String.join(", ", path.protocol().transports()));
        }
        return new SerialSpec(
                path.requireAddress("/dev/ttyUSB0"),
                new SerialSettings(
                        requireNonNullElse(options.getBaudRate(), factory.baudRate()),
                        options.getDataBits(),
                        options.getStopBits(),
                        NameSuggestions.parseEnum("parity", options.getParity(), SerialSettings.Parity.class)),
                new ModemLines(
                        NameSuggestions.parseEnum("rts", options.getRts(), ModemLines.Rts.class), options.isDtr()));
    }

    private UsbSpec usb() {
        UsbModel model = profile.usb();
        if (model == null) {
            throw new IllegalArgumentException("The protocol " + profile.name()
                    + " has no transport usb. For a USB serial adapter, choose the transport serial");
        }
        return UsbSpec.of(model, path.address());
    }

    private ListenSpec listen() {
        String given = path.requireAddress("0.0.0.0:4001?allowedPeers=192.168.1.0/24");
        if (given.matches("\\d+")) {
            throw new IllegalArgumentException("The transport listen needs an address beside the port: 127.0.0.1:"
                    + given + ", or 0.0.0.0:" + given + " for all interfaces");
        }
        HostAndPort address = HostAndPort.parse(given, profile.tcpPort());
        if (options.getMaxConnections() < 1) {
            throw new IllegalArgumentException("maxConnections must be at least 1, not " + options.getMaxConnections());
        }
        return new ListenSpec(
                new InetSocketAddress(address.host(), address.port()),
                Set.copyOf(each("allowedPeers", options.getAllowedPeers(), IpAddressRange::parse)),
                readerNames(),
                options.getMaxConnections(),
                options.getWorkerGroup());
    }

    private Map<InetAddress, String> readerNames() {
        Map<InetAddress, String> names = new HashMap<>();
        for (Map.Entry<InetAddress, String> named :
                each("readerNames", options.getReaderNames(), Places::addressAndName)) {
            if (names.containsValue(named.getValue()) || names.put(named.getKey(), named.getValue()) != null) {
                throw new IllegalArgumentException("In readerNames, the name " + TextUtils.quoted(named.getValue())
                        + " or its address stands twice. Each reader needs its own");
            }
        }
        return Map.copyOf(names);
    }

    private static Map.Entry<InetAddress, String> addressAndName(String item) {
        int split = item.contains("=") ? item.indexOf('=') : item.lastIndexOf(':');
        if (split < 0 || item.substring(split + 1).isBlank()) {
            throw new IllegalArgumentException(
                    TextUtils.quoted(item) + " is no address:name, such as 192.168.1.20:dock-1");
        }
        return Map.entry(
                IpAddressRange.parseAddress(item.substring(0, split).strip()),
                item.substring(split + 1).strip());
    }

    private static <T> List<T> each(String option, @Nullable String list, Function<String, T> parse) {
        try {
            return GivenOptions.items(list).stream().map(parse).toList();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("In " + option + ", " + e.getMessage(), e);
        }
    }
}
