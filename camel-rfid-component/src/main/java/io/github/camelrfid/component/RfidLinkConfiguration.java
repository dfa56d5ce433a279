package io.github.camelrfid.component;

import io.github.camelrfid.internal.options.ProtocolOptions;
import io.github.camelrfid.internal.options.ReaderOptions;
import io.github.camelrfid.internal.options.TransportOptions;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.jspecify.annotations.Nullable;

/** The options that determine how the component connects to a reader. {@link RfidConfiguration} inherits them. */
@UriParams
public abstract class RfidLinkConfiguration extends RfidRadioConfiguration {
    @UriParam(label = "common")
    private @Nullable String readerName;

    @UriParam(label = "common")
    private @Nullable String readerAddress;

    @UriParam(label = "common", defaultValue = "2s")
    private Duration timeout = Duration.ofSeconds(2);

    @UriParam(label = "common", defaultValue = "10s")
    private Duration linkTimeout = Duration.ofSeconds(10);

    @UriParam(label = "common", defaultValue = "30s")
    private Duration heartbeat = Duration.ofSeconds(30);

    @UriParam(label = "common")
    private @Nullable String config;

    @UriParam(label = "serial")
    private @Nullable Integer baudRate;

    @UriParam(label = "serial", defaultValue = "8")
    private int dataBits = 8;

    @UriParam(label = "serial", defaultValue = "1")
    private int stopBits = 1;

    @UriParam(label = "serial", defaultValue = "none", enums = "none,odd,even")
    private String parity = "none";

    @UriParam(label = "serial", defaultValue = "true", enums = "true,false,whileSending")
    private String rts = "true";

    @UriParam(label = "serial", defaultValue = "true")
    private boolean dtr = true;

    @UriParam(label = "listen")
    private @Nullable String allowedPeers;

    @UriParam(label = "listen")
    private @Nullable String readerNames;

    @UriParam(label = "listen", defaultValue = "1024")
    private int maxConnections = 1024;

    @UriParam(label = "security")
    private @Nullable SSLContextParameters sslContextParameters;

    @UriParam(label = "advanced")
    private @Nullable EventLoopGroup workerGroup;

    @UriParam(label = "advanced", defaultValue = "wrapped", enums = "wrapped,bare")
    private String framing = "wrapped";

    @UriParam(label = "advanced", defaultValue = "true")
    private boolean checkCrc = true;

    @UriParam(label = "advanced")
    private boolean checkTagCrc;

    /** The values of protocol-specific URI options that have no field in this class. */
    private Map<String, Object> undeclaredOptions = Map.of();

    void putUndeclaredOptions(Map<String, Object> values) {
        undeclaredOptions = Map.copyOf(values);
    }

    ReaderOptions readerOptions() {
        TransportOptions transport = new TransportOptions(
                getSslContextParameters(),
                getWorkerGroup(),
                getBaudRate(),
                getDataBits(),
                getStopBits(),
                getParity(),
                getRts(),
                isDtr(),
                getAllowedPeers(),
                getReaderNames(),
                getMaxConnections());
        return new ReaderOptions(
                getReaderName(),
                getReaderAddress(),
                getTimeout(),
                getLinkTimeout(),
                getHeartbeat(),
                getConfig(),
                transport,
                protocolOptions());
    }

    private ProtocolOptions protocolOptions() {
        Map<String, Object> values = new HashMap<>(undeclaredOptions);
        values.putAll(Map.of("framing", framing, "checkCrc", checkCrc, "checkTagCrc", checkTagCrc));
        radioOptions().forEach((name, value) -> {
            if (value != null) {
                values.put(name, value);
            }
        });
        return new ProtocolOptions(values, RfidProtocol.implementations());
    }

    public @Nullable String getReaderName() {
        return readerName;
    }

    /**
     * The name that identifies the reader in events, logs and metrics. By default, it is derived from the address in
     * the URI. With the transport listen, this option instead selects one of the connected readers, by its IP address
     * or its name in readerNames.
     */
    public void setReaderName(@Nullable String readerName) {
        this.readerName = readerName;
    }

    public @Nullable String getReaderAddress() {
        return readerAddress;
    }

    /**
     * The reader's device address on an RS-485 bus, in decimal or in hex with the prefix 0x. The default is the
     * broadcast address, which every reader answers. Endpoints with different addresses can share one bus, but then
     * none of them may use the broadcast address.
     */
    public void setReaderAddress(@Nullable String readerAddress) {
        this.readerAddress = readerAddress;
    }

    public Duration getTimeout() {
        return timeout;
    }

    /**
     * How long to wait for a reply to start, and the longest allowed gap within a reply, such as 2s. The time to
     * transmit the request and the reader's inventory time are added automatically.
     */
    public void setTimeout(Duration timeout) {
        this.timeout = timeout;
    }

    public Duration getLinkTimeout() {
        return linkTimeout;
    }

    /**
     * How long to wait for the link to connect, or for other users of the link to release it, such as 10s. The duration
     * of an inventory in progress is added automatically.
     */
    public void setLinkTimeout(Duration linkTimeout) {
        this.linkTimeout = linkTimeout;
    }

    public Duration getHeartbeat() {
        return heartbeat;
    }

    /**
     * How long a link may be idle before a read-only probe command is sent, such as 30s. If the reader does not answer
     * the probe, the link is closed and reopened. 0 disables the heartbeat.
     */
    public void setHeartbeat(Duration heartbeat) {
        this.heartbeat = heartbeat;
    }

    public @Nullable String getConfig() {
        return config;
    }

    /**
     * The location of a JSON document with reader settings, in the format of the operation setConfig, such as
     * file:dock.json. The settings are applied each time the reader connects. A document that several readers share
     * must not set a reader's own addresses, such as its IP address.
     */
    public void setConfig(@Nullable String config) {
        this.config = config;
    }

    public @Nullable Integer getBaudRate() {
        return baudRate;
    }

    /**
     * The baud rate of the serial port. The default is the reader's factory setting: 19200 for soh, and 57600 for mm.
     */
    public void setBaudRate(@Nullable Integer baudRate) {
        this.baudRate = baudRate;
    }

    public int getDataBits() {
        return dataBits;
    }

    /** The number of data bits of the serial port: 7 or 8. */
    public void setDataBits(int dataBits) {
        this.dataBits = dataBits;
    }

    public int getStopBits() {
        return stopBits;
    }

    /** The number of stop bits of the serial port: 1 or 2. */
    public void setStopBits(int stopBits) {
        this.stopBits = stopBits;
    }

    public String getParity() {
        return parity;
    }

    /** The parity of the serial port: none, odd or even. */
    public void setParity(String parity) {
        this.parity = parity;
    }

    public String getRts() {
        return rts;
    }

    /**
     * The state of the serial port's RTS line: true holds it on, and false holds it off. whileSending raises it only
     * while a request is sent, for an RS-485 adapter that switches its transmitter with RTS.
     */
    public void setRts(String rts) {
        this.rts = rts;
    }

    public boolean isDtr() {
        return dtr;
    }

    /** The state of the serial port's DTR line: true holds it on, and false holds it off. Some adapters draw power from it. */
    public void setDtr(boolean dtr) {
        this.dtr = dtr;
    }

    public @Nullable String getAllowedPeers() {
        return allowedPeers;
    }

    /**
     * With the transport listen, a comma-separated list of the IP addresses and CIDR ranges from which readers may
     * connect. Other connections are closed. This option is required unless the endpoint listens on a loopback address.
     */
    public void setAllowedPeers(@Nullable String allowedPeers) {
        this.allowedPeers = allowedPeers;
    }

    public @Nullable String getReaderNames() {
        return readerNames;
    }

    /**
     * With the transport listen, names for the readers that connect, as a comma-separated list of address:name, such as
     * 192.168.1.20:dock-1. A reader that is not listed is named after its IP address.
     */
    public void setReaderNames(@Nullable String readerNames) {
        this.readerNames = readerNames;
    }

    public int getMaxConnections() {
        return maxConnections;
    }

    /**
     * With the transport listen, the maximum number of readers that can be connected at the same time. At this limit, a
     * new reader replaces one that has disconnected or that no endpoint uses, and is otherwise refused.
     */
    public void setMaxConnections(int maxConnections) {
        this.maxConnections = maxConnections;
    }

    public @Nullable SSLContextParameters getSslContextParameters() {
        return sslContextParameters;
    }

    /**
     * The TLS settings for the transport tcp, for an llrp reader or a serial gateway that supports TLS. The host name
     * is verified against the device's certificate. By default, the connection is not encrypted.
     */
    public void setSslContextParameters(@Nullable SSLContextParameters sslContextParameters) {
        this.sslContextParameters = sslContextParameters;
    }

    public @Nullable EventLoopGroup getWorkerGroup() {
        return workerGroup;
    }

    /**
     * A Netty NIO event loop group for the transports tcp and listen, such as one built with camel-netty's
     * NettyWorkerPoolBuilder. By default, the component creates its own group.
     */
    public void setWorkerGroup(@Nullable EventLoopGroup workerGroup) {
        this.workerGroup = workerGroup;
    }

    public String getFraming() {
        return framing;
    }

    /**
     * For the protocol soh, the frame format. With wrapped, each command is enclosed in an SOH frame. With bare, it is
     * sent with only its length in front. Try bare if a serial reader does not answer.
     */
    public void setFraming(String framing) {
        this.framing = framing;
    }

    public boolean isCheckCrc() {
        return checkCrc;
    }

    /** For the protocol rrhf, whether a reply with a wrong CRC is discarded. */
    public void setCheckCrc(boolean checkCrc) {
        this.checkCrc = checkCrc;
    }

    public boolean isCheckTagCrc() {
        return checkTagCrc;
    }

    /**
     * For the protocol soh, whether a read with a wrong tag CRC is discarded. By default, such a read is delivered and
     * counted in the metric badTagCrcs, and a warning is logged once.
     */
    public void setCheckTagCrc(boolean checkTagCrc) {
        this.checkTagCrc = checkTagCrc;
    }

    RfidLinkConfiguration() {}
}
