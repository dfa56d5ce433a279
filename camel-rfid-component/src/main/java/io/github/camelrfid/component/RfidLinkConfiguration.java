package io.github.camelrfid.component;

import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.jspecify.annotations.Nullable;

/** The options that say how a reader is reached. They are a part of {@link RfidConfiguration}. */
@UriParams
public abstract class RfidLinkConfiguration {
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

    private Map<String, Object> undeclared = Map.of();

    /** The values of the options that belong to one reader family or another, by name. */
    Map<String, Object> protocolOptions() {
        Map<String, Object> values = new HashMap<>(undeclared);
        values.putAll(Map.of("framing", framing, "checkCrc", checkCrc, "checkTagCrc", checkTagCrc));
        return values;
    }

    /** Those of a family that have no field here. */
    void undeclared(Map<String, Object> values) {
        undeclared = Map.copyOf(values);
    }

    public @Nullable String getReaderName() {
        return readerName;
    }

    /**
     * The reader of each event. The default comes from the address. With the transport listen, it chooses one reader
     * by its IP address or its name in readerNames.
     */
    public void setReaderName(@Nullable String readerName) {
        this.readerName = readerName;
    }

    public @Nullable String getReaderAddress() {
        return readerAddress;
    }

    /**
     * The reader's device address on the link, in decimal or with 0x. The default is the public address. Endpoints
     * with different addresses share one RS-485 bus, and then none may use the public one.
     */
    public void setReaderAddress(@Nullable String readerAddress) {
        this.readerAddress = readerAddress;
    }

    public Duration getTimeout() {
        return timeout;
    }

    /**
     * The longest wait for a reply to begin, and the longest gap inside it. The request's time on the wire and the
     * reader's inventory time come on top.
     */
    public void setTimeout(Duration timeout) {
        this.timeout = timeout;
    }

    public Duration getLinkTimeout() {
        return linkTimeout;
    }

    /** The longest wait for the link to open or come free, on top of a running inventory. */
    public void setLinkTimeout(Duration linkTimeout) {
        this.linkTimeout = linkTimeout;
    }

    public Duration getHeartbeat() {
        return heartbeat;
    }

    /** A quiet link is probed this often, and reopened when the probe fails. 0 turns that off. */
    public void setHeartbeat(Duration heartbeat) {
        this.heartbeat = heartbeat;
    }

    public @Nullable String getConfig() {
        return config;
    }

    /**
     * A resource with a setConfig document, such as file:dock.json, which is applied at each connect. One that
     * several readers share may not hold a reader's own addresses.
     */
    public void setConfig(@Nullable String config) {
        this.config = config;
    }

    public @Nullable Integer getBaudRate() {
        return baudRate;
    }

    /** The speed of the serial line. The default is the reader's factory setting: 19200 for soh, 57600 for mm. */
    public void setBaudRate(@Nullable Integer baudRate) {
        this.baudRate = baudRate;
    }

    public int getDataBits() {
        return dataBits;
    }

    /** The data bits of the serial line: 7 or 8. */
    public void setDataBits(int dataBits) {
        this.dataBits = dataBits;
    }

    public int getStopBits() {
        return stopBits;
    }

    /** The stop bits of the serial line: 1 or 2. */
    public void setStopBits(int stopBits) {
        this.stopBits = stopBits;
    }

    public String getParity() {
        return parity;
    }

    /** The parity of the serial line. */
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

    /** The IP addresses and CIDR ranges, separated by commas, from which readers may dial in. Needed off loopback. */
    public void setAllowedPeers(@Nullable String allowedPeers) {
        this.allowedPeers = allowedPeers;
    }

    public @Nullable String getReaderNames() {
        return readerNames;
    }

    /**
     * Names for readers that dial in, as address:name, separated by commas. A reader that is not listed is named by
     * its IP address.
     */
    public void setReaderNames(@Nullable String readerNames) {
        this.readerNames = readerNames;
    }

    public int getMaxConnections() {
        return maxConnections;
    }

    /** The most readers that may be dialled in at once. */
    public void setMaxConnections(int maxConnections) {
        this.maxConnections = maxConnections;
    }

    public @Nullable SSLContextParameters getSslContextParameters() {
        return sslContextParameters;
    }

    /** Speaks TLS to a serial gateway over the transport tcp, and checks its host name. */
    public void setSslContextParameters(@Nullable SSLContextParameters sslContextParameters) {
        this.sslContextParameters = sslContextParameters;
    }

    public @Nullable EventLoopGroup getWorkerGroup() {
        return workerGroup;
    }

    /**
     * A Netty NIO event loop group to share, such as one from camel-netty's NettyWorkerPoolBuilder. By default the
     * component has its own.
     */
    public void setWorkerGroup(@Nullable EventLoopGroup workerGroup) {
        this.workerGroup = workerGroup;
    }

    public String getFraming() {
        return framing;
    }

    /** For soh: whether commands are wrapped in SOH frames, or sent bare with their length alone. */
    public void setFraming(String framing) {
        this.framing = framing;
    }

    public boolean isCheckCrc() {
        return checkCrc;
    }

    /** For rrhf: whether a reply with a wrong CRC is skipped. */
    public void setCheckCrc(boolean checkCrc) {
        this.checkCrc = checkCrc;
    }

    public boolean isCheckTagCrc() {
        return checkTagCrc;
    }

    /** For soh: whether a read with a wrong tag CRC is dropped. By default it is kept, counted and warned of once. */
    public void setCheckTagCrc(boolean checkTagCrc) {
        this.checkTagCrc = checkTagCrc;
    }

    RfidLinkConfiguration() {}
}
