package io.github.camelrfid.component;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/**
 * The options that determine how a reader looks for tags, for the protocols that let the host choose this. {@link
 * RfidConfiguration} inherits them.
 */
@UriParams
public abstract class RfidRadioConfiguration {
    @UriParam(label = "radio")
    private @Nullable String powerDbm;

    @UriParam(label = "radio")
    private @Nullable Integer gen2Session;

    @UriParam(label = "radio")
    private @Nullable Integer rfMode;

    @UriParam(label = "radio")
    private @Nullable Integer expectedTags;

    @UriParam(
            label = "radio",
            enums = "readerSelected,singleTarget,dualTarget,tagFocus,singleTargetReset,dualTargetReset")
    private @Nullable String searchMode;

    @UriParam(label = "radio", defaultValue = "300ms")
    private Duration inventoryTime = Duration.ofMillis(300);

    @UriParam(label = "radio")
    private boolean readTid;

    @UriParam(label = "advanced", defaultValue = "5s")
    private Duration keepalive = Duration.ofSeconds(5);

    @UriParam(label = "consumer")
    private boolean inputEvents;

    @UriParam(label = "consumer")
    private boolean holdReports;

    @UriParam(label = "consumer")
    private @Nullable String startInput;

    @UriParam(label = "consumer")
    private @Nullable String stopInput;

    RfidRadioConfiguration() {}

    /** Returns the values of this class's options, keyed by option name. An option without a value maps to null. */
    Map<String, @Nullable Object> radioOptions() {
        Map<String, @Nullable Object> values = new HashMap<>();
        values.put("powerDbm", powerDbm);
        values.put("gen2Session", gen2Session);
        values.put("rfMode", rfMode);
        values.put("expectedTags", expectedTags);
        values.put("searchMode", searchMode);
        values.put("inventoryTime", inventoryTime);
        values.put("readTid", readTid);
        values.put("keepalive", keepalive);
        values.put("inputEvents", inputEvents);
        values.put("holdReports", holdReports);
        values.put("startInput", startInput);
        values.put("stopInput", stopInput);
        return values;
    }

    public @Nullable String getPowerDbm() {
        return powerDbm;
    }

    /**
     * For the protocol llrp, the transmit power in dBm, such as 27.5, or the power of each antenna, such as 1:30,2:24.
     * The value must be within the reader's range, and is rounded down to one of its power levels. By default, the
     * reader's own setting applies.
     */
    public void setPowerDbm(@Nullable String powerDbm) {
        this.powerDbm = powerDbm;
    }

    public @Nullable Integer getGen2Session() {
        return gen2Session;
    }

    /**
     * For the protocol llrp, the Gen2 session of an inventory, from 0 to 3. A tag answers in session 0 all the time, in
     * session 1 every few seconds, and in sessions 2 and 3 only once while it stays in the field. By default, the
     * reader's own setting applies.
     */
    public void setGen2Session(@Nullable Integer gen2Session) {
        this.gen2Session = gen2Session;
    }

    public @Nullable Integer getRfMode() {
        return rfMode;
    }

    /**
     * For the protocol llrp, the id of the RF mode, which sets the data rate and modulation. The operation info lists a
     * reader's modes. By default, the reader's own setting applies.
     */
    public void setRfMode(@Nullable Integer rfMode) {
        this.rfMode = rfMode;
    }

    public @Nullable Integer getExpectedTags() {
        return expectedTags;
    }

    /**
     * For the protocol llrp, the usual number of tags in the field, from which the reader sizes its inventory rounds.
     * By default, the reader's own setting applies.
     */
    public void setExpectedTags(@Nullable Integer expectedTags) {
        this.expectedTags = expectedTags;
    }

    public @Nullable String getSearchMode() {
        return searchMode;
    }

    /**
     * For the protocol llrp, the search mode of an Impinj reader. With dualTarget, a tag is read again and again in any
     * session. Other makes ignore this option, and a warning is logged.
     */
    public void setSearchMode(@Nullable String searchMode) {
        this.searchMode = searchMode;
    }

    public Duration getInventoryTime() {
        return inventoryTime;
    }

    /**
     * For the protocol llrp, how long the reader looks for tags in each poll, and when an operation lists or searches
     * for tags. It must be from 10 ms to 1 minute.
     */
    public void setInventoryTime(Duration inventoryTime) {
        this.inventoryTime = inventoryTime;
    }

    public boolean isReadTid() {
        return readTid;
    }

    /**
     * For the protocols llrp and mm, whether each read includes the tag's TID, which is the chip's own unchangeable id.
     * Reading the TID lowers the read rate. On mm, this option only checks that the reader is configured to send the
     * TID.
     */
    public void setReadTid(boolean readTid) {
        this.readTid = readTid;
    }

    public Duration getKeepalive() {
        return keepalive;
    }

    /**
     * For the protocol llrp, the time between the keepalive messages that the reader is asked to send. The connection
     * is closed and reopened after three such periods without a message.
     */
    public void setKeepalive(Duration keepalive) {
        this.keepalive = keepalive;
    }

    public boolean isInputEvents() {
        return inputEvents;
    }

    /**
     * For the protocol llrp, whether the route also receives an input event when the level of one of the reader's
     * inputs (GPI ports) changes.
     */
    public void setInputEvents(boolean inputEvents) {
        this.inputEvents = inputEvents;
    }

    public boolean isHoldReports() {
        return holdReports;
    }

    /**
     * For the protocol llrp, whether the reader keeps its reads while the connection is lost, and delivers them after
     * the reconnect. Presence tracking ignores such reads.
     */
    public void setHoldReports(boolean holdReports) {
        this.holdReports = holdReports;
    }

    public @Nullable String getStartInput() {
        return startInput;
    }

    /**
     * For the protocol llrp with source=push, the input (GPI port) and level that start the inventory, such as 1:high
     * or 2:low. The default level is high. Without this option, the inventory runs all the time.
     */
    public void setStartInput(@Nullable String startInput) {
        this.startInput = startInput;
    }

    public @Nullable String getStopInput() {
        return stopInput;
    }

    /**
     * For the protocol llrp, the input and level that stop an inventory that startInput has started. By default, the
     * inventory stops when the start input returns to its other level.
     */
    public void setStopInput(@Nullable String stopInput) {
        this.stopInput = stopInput;
    }
}
