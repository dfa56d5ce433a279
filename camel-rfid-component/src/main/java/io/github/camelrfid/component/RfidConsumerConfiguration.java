package io.github.camelrfid.component;

import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that say what a consumer's route gets. They are a part of {@link RfidConfiguration}. */
@UriParams
public abstract class RfidConsumerConfiguration extends RfidLinkConfiguration {
    @UriParam(label = "consumer", defaultValue = "inventory", enums = "inventory,database,push")
    private String source = "inventory";

    @UriParam(label = "consumer", defaultValue = "reads", enums = "reads,rounds,presence")
    private String emit = "reads";

    @UriParam(label = "consumer")
    private boolean linkEvents;

    @UriParam(label = "common,filter")
    private @Nullable String antennas;

    @UriParam(label = "common,filter")
    private @Nullable Integer minRssi;

    @UriParam(label = "common,filter")
    private @Nullable String ids;

    @UriParam(label = "consumer,filter")
    private @Nullable Duration repeatAfter;

    @UriParam(label = "consumer,presence")
    private @Nullable String zone;

    @UriParam(label = "consumer,presence")
    private @Nullable String zones;

    @UriParam(label = "common,presence")
    private @Nullable String presenceGroup;

    @UriParam(label = "consumer,presence", defaultValue = "1")
    private int arriveAfterReads = PresenceRules.DEFAULT.arriveAfterReads();

    @UriParam(label = "consumer,presence", defaultValue = "3s")
    private Duration departAfter = PresenceRules.DEFAULT.departAfter();

    @UriParam(label = "consumer,presence", defaultValue = "6")
    private double moveMarginDb = PresenceRules.DEFAULT.moveMarginDb();

    @UriParam(label = "consumer,presence", defaultValue = "1000000")
    private int maxTags = PresenceRules.DEFAULT.maxTags();

    @UriParam(label = "consumer,advanced", defaultValue = "10000")
    private int queueSize = 10_000;

    @UriParam(label = "consumer,advanced", defaultValue = "1024")
    private int maxInFlight = 1024;

    @UriParam(label = "consumer,spool")
    private @Nullable String spoolDirectory;

    @UriParam(label = "consumer,spool", defaultValue = "1024")
    private int spoolMaxMegabytes = 1024;

    public String getSource() {
        return source;
    }

    /**
     * Where reads come from: polled inventories, the reader's tag database (soh), or only what the reader pushes
     * (mm, rrhf). Pushed reads are taken in every mode.
     */
    public void setSource(String source) {
        this.source = source;
    }

    public String getEmit() {
        return emit;
    }

    /** What a message is: one read, all reads of one poll, or a tag's arrival, move or departure. */
    public void setEmit(String emit) {
        this.emit = emit;
    }

    public boolean isLinkEvents() {
        return linkEvents;
    }

    /** Whether the route also gets a linkUp or linkDown event when a reader begins to answer or is lost. */
    public void setLinkEvents(boolean linkEvents) {
        this.linkEvents = linkEvents;
    }

    public @Nullable String getAntennas() {
        return antennas;
    }

    /** Passes only reads from these antennas, in the reader's own numbers, separated by commas. */
    public void setAntennas(@Nullable String antennas) {
        this.antennas = antennas;
    }

    public @Nullable Integer getMinRssi() {
        return minRssi;
    }

    /** Passes only reads whose signal is at least this strong, in dBm, such as -70. */
    public void setMinRssi(@Nullable Integer minRssi) {
        this.minRssi = minRssi;
    }

    public @Nullable String getIds() {
        return ids;
    }

    /** Passes only tags whose hex id or EPC URI fits one of these globs, separated by commas. */
    public void setIds(@Nullable String ids) {
        this.ids = ids;
    }

    public @Nullable Duration getRepeatAfter() {
        return repeatAfter;
    }

    /** Reports a tag again only after this long. By default every read is reported. */
    public void setRepeatAfter(@Nullable Duration repeatAfter) {
        this.repeatAfter = repeatAfter;
    }

    public @Nullable String getZone() {
        return zone;
    }

    /** With emit=presence, where the reader stands. By default that is the reader's name. */
    public void setZone(@Nullable String zone) {
        this.zone = zone;
    }

    public @Nullable String getZones() {
        return zones;
    }

    /** With emit=presence, where single antennas stand, as in 1:dock,2:shelf. The others are in zone. */
    public void setZones(@Nullable String zones) {
        this.zones = zones;
    }

    public @Nullable String getPresenceGroup() {
        return presenceGroup;
    }

    /** Endpoints with the same group share one tracker, so that a tag can move between their readers. The operation present asks that tracker. */
    public void setPresenceGroup(@Nullable String presenceGroup) {
        this.presenceGroup = presenceGroup;
    }

    public int getArriveAfterReads() {
        return arriveAfterReads;
    }

    /** A tag arrives at this many reads. */
    public void setArriveAfterReads(int arriveAfterReads) {
        this.arriveAfterReads = arriveAfterReads;
    }

    public Duration getDepartAfter() {
        return departAfter;
    }

    /** A tag departs when its readers have been reading for this long without seeing it. */
    public void setDepartAfter(Duration departAfter) {
        this.departAfter = departAfter;
    }

    public double getMoveMarginDb() {
        return moveMarginDb;
    }

    /** A tag moves to a zone whose mean signal beats that of its own by this many dB. */
    public void setMoveMarginDb(double moveMarginDb) {
        this.moveMarginDb = moveMarginDb;
    }

    public int getMaxTags() {
        return maxTags;
    }

    /** The most tags that presence tracks. Reads of further tags are dropped and reported. */
    public void setMaxTags(int maxTags) {
        this.maxTags = maxTags;
    }

    public int getQueueSize() {
        return queueSize;
    }

    /**
     * From this many events that wait for the route, readers are held back and polls left out. Where a reader cannot
     * be held back, events are dropped and reported from 10,000 more.
     */
    public void setQueueSize(int queueSize) {
        this.queueSize = queueSize;
    }

    public int getMaxInFlight() {
        return maxInFlight;
    }

    /** The most exchanges that an asynchronous route has at once. With 1, each completes before the next starts. */
    public void setMaxInFlight(int maxInFlight) {
        this.maxInFlight = maxInFlight;
    }

    public @Nullable String getSpoolDirectory() {
        return spoolDirectory;
    }

    /**
     * Keeps events in this directory until the route has completed them, and retries those that fail. Each consumer
     * needs its own. It needs org.xerial:sqlite-jdbc.
     */
    public void setSpoolDirectory(@Nullable String spoolDirectory) {
        this.spoolDirectory = spoolDirectory;
    }

    public int getSpoolMaxMegabytes() {
        return spoolMaxMegabytes;
    }

    /** The space, in MiB, from which the spool takes no more events and readers are held back. A MiB holds some 15,000 reads. */
    public void setSpoolMaxMegabytes(int spoolMaxMegabytes) {
        this.spoolMaxMegabytes = spoolMaxMegabytes;
    }

    RfidConsumerConfiguration() {}
}
