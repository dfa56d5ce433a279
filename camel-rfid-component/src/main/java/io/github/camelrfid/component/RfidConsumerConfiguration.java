package io.github.camelrfid.component;

import io.github.camelrfid.internal.options.BatchOptions;
import io.github.camelrfid.internal.options.ConsumerOptions;
import io.github.camelrfid.internal.options.FilterOptions;
import io.github.camelrfid.internal.options.PresenceOptions;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/**
 * The options that determine which events a consumer produces and how they are buffered. {@link RfidConfiguration}
 * inherits them.
 */
@UriParams
public abstract class RfidConsumerConfiguration extends RfidLinkConfiguration {
    @UriParam(label = "consumer", defaultValue = "inventory", enums = "inventory,database,push")
    private String source = "inventory";

    @UriParam(label = "consumer", defaultValue = "reads", enums = "reads,rounds,presence,passages")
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

    @UriParam(label = "consumer,filter,presence", defaultValue = "epc", enums = "epc,tid")
    private String identifyBy = "epc";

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

    @UriParam(label = "consumer,presence")
    private @Nullable Duration maxDepartAfter;

    @UriParam(label = "consumer,presence", defaultValue = "6")
    private double moveMarginDb = PresenceRules.DEFAULT.moveMarginDb();

    @UriParam(label = "consumer,presence", defaultValue = "1000000")
    private int maxTags = PresenceRules.DEFAULT.maxTags();

    @UriParam(label = "consumer,presence")
    private @Nullable String presenceDirectory;

    @UriParam(label = "consumer,advanced", defaultValue = "10000")
    private int queueSize = 10_000;

    @UriParam(label = "consumer,advanced", defaultValue = "1024")
    private int maxInFlight = 1024;

    @UriParam(label = "consumer,batch")
    private @Nullable Integer batchSize;

    @UriParam(label = "consumer,batch")
    private @Nullable Duration batchInterval;

    @UriParam(label = "consumer,spool")
    private @Nullable String spoolDirectory;

    @UriParam(label = "consumer,spool", defaultValue = "1024")
    private int spoolMaxMegabytes = 1024;

    // These flags record which presence options the user has set. If an option is not set, the tracker adapts its value
    // to how each tag is read. If it is set, even to its default, the tracker uses exactly that value.
    private boolean arriveAfterReadsSet;
    private boolean departAfterSet;
    private boolean moveMarginDbSet;

    ConsumerOptions consumerOptions() {
        PresenceOptions presence = new PresenceOptions(
                getZone(),
                getZones(),
                getPresenceGroup(),
                arriveAfterReadsSet ? getArriveAfterReads() : null,
                departAfterSet ? getDepartAfter() : null,
                getMaxDepartAfter(),
                moveMarginDbSet ? getMoveMarginDb() : null,
                getMaxTags(),
                getPresenceDirectory());
        return new ConsumerOptions(
                getSource(),
                getEmit(),
                isLinkEvents(),
                getQueueSize(),
                getMaxInFlight(),
                new BatchOptions(getBatchSize(), getBatchInterval()),
                getSpoolDirectory(),
                getSpoolMaxMegabytes(),
                filterOptions(),
                presence);
    }

    FilterOptions filterOptions() {
        return new FilterOptions(getAntennas(), getMinRssi(), getIds(), getRepeatAfter(), getIdentifyBy());
    }

    public String getSource() {
        return source;
    }

    /**
     * How the consumer obtains reads. With inventory, each poll asks the reader for the tags in range. With database
     * (soh), each poll fetches the reads that the reader has stored, and then removes them from the reader. With push
     * (llrp, mm, rrhf), the consumer does not poll, and the reader sends its reads unsolicited. A consumer that polls
     * also delivers any reads that the reader pushes. However, if it shares an llrp reader with a consumer that has
     * source=push, it does not receive the reads pushed for that consumer.
     */
    public void setSource(String source) {
        this.source = source;
    }

    public String getEmit() {
        return emit;
    }

    /**
     * The kind of event in each message. With reads, a message holds one tag read. With rounds, it holds all reads of
     * one poll. With presence, it reports that a tag has arrived, moved or departed. With passages, it reports that a
     * tag has crossed from one zone to another, as through a door; the presence options then apply too.
     */
    public void setEmit(String emit) {
        this.emit = emit;
    }

    public boolean isLinkEvents() {
        return linkEvents;
    }

    /**
     * Whether the route also receives a linkUp event when a reader comes online, and a linkDown event when it goes
     * offline.
     */
    public void setLinkEvents(boolean linkEvents) {
        this.linkEvents = linkEvents;
    }

    public @Nullable String getAntennas() {
        return antennas;
    }

    /**
     * A comma-separated list of antenna numbers, as the reader numbers them. Reads from other antennas are discarded.
     * By default, all antennas are accepted.
     */
    public void setAntennas(@Nullable String antennas) {
        this.antennas = antennas;
    }

    public @Nullable Integer getMinRssi() {
        return minRssi;
    }

    /** The minimum signal strength of a read, in dBm, such as -70. Weaker reads are discarded. */
    public void setMinRssi(@Nullable Integer minRssi) {
        this.minRssi = minRssi;
    }

    public @Nullable String getIds() {
        return ids;
    }

    /**
     * A comma-separated list of glob patterns. A read is discarded unless the tag's hex id or EPC URI matches one of
     * the patterns. By default, all tags are accepted.
     */
    public void setIds(@Nullable String ids) {
        this.ids = ids;
    }

    public @Nullable Duration getRepeatAfter() {
        return repeatAfter;
    }

    /**
     * The minimum time between two reports of the same tag by the same reader, such as 5s. The reads in between are
     * discarded as duplicates. By default, every read is reported. This option cannot be combined with emit=presence
     * or emit=passages.
     */
    public void setRepeatAfter(@Nullable Duration repeatAfter) {
        this.repeatAfter = repeatAfter;
    }

    public String getIdentifyBy() {
        return identifyBy;
    }

    /**
     * How presence, passages and repeatAfter tell tags apart. With epc, all tags with the same id count as one tag. With
     * tid, tags that share an EPC are told apart by their TID, and a read without a TID is identified by its EPC alone.
     * The value tid needs an endpoint whose reads include the TID.
     */
    public void setIdentifyBy(String identifyBy) {
        this.identifyBy = identifyBy;
    }

    public @Nullable String getZone() {
        return zone;
    }

    /** With emit=presence, the name of the zone that this reader covers. The default is the reader's name. */
    public void setZone(@Nullable String zone) {
        this.zone = zone;
    }

    public @Nullable String getZones() {
        return zones;
    }

    /**
     * With emit=presence, the zones of individual antennas, as a comma-separated list of antenna:zone, such as
     * 1:dock,2:shelf. An antenna that is not listed belongs to the zone in the option zone.
     */
    public void setZones(@Nullable String zones) {
        this.zones = zones;
    }

    public @Nullable String getPresenceGroup() {
        return presenceGroup;
    }

    /**
     * The name of a presence group. Consumers in the same group track tags together, so that a tag can move from one
     * reader's zone to another's. A producer with operation=present lists the tags of this group.
     */
    public void setPresenceGroup(@Nullable String presenceGroup) {
        this.presenceGroup = presenceGroup;
    }

    public int getArriveAfterReads() {
        return arriveAfterReads;
    }

    /**
     * With emit=presence, the number of reads of a tag that are needed before it is reported as arrived. If this option
     * is not set and there are several zones, the arrived event is delayed by a fraction of a second, so that it names
     * the zone that reads the tag best.
     */
    public void setArriveAfterReads(int arriveAfterReads) {
        this.arriveAfterReads = arriveAfterReads;
        this.arriveAfterReadsSet = true;
    }

    public Duration getDepartAfter() {
        return departAfter;
    }

    /**
     * With emit=presence, the shortest time for which a tag must go unread before it is reported as departed. The time
     * does not advance while the tag's readers are offline or not reading. If this option is set and maxDepartAfter is
     * not, every tag departs after exactly this time.
     */
    public void setDepartAfter(Duration departAfter) {
        this.departAfter = departAfter;
        this.departAfterSet = true;
    }

    public @Nullable Duration getMaxDepartAfter() {
        return maxDepartAfter;
    }

    /**
     * With emit=presence, the longest time for which a tag can go unread before it is reported as departed. Each tag
     * gets its own timeout between departAfter and this limit. The timeout is longer for a tag that is read rarely or
     * irregularly. The default is 20s. If departAfter is set, the default is the value of departAfter.
     */
    public void setMaxDepartAfter(@Nullable Duration maxDepartAfter) {
        this.maxDepartAfter = maxDepartAfter;
    }

    public double getMoveMarginDb() {
        return moveMarginDb;
    }

    /**
     * With emit=presence, the margin in dB by which a tag's mean signal in another zone must exceed that in its current
     * zone before it is reported as moved. If this option is not set, the margin adapts to the noise in each tag's
     * signal.
     */
    public void setMoveMarginDb(double moveMarginDb) {
        this.moveMarginDb = moveMarginDb;
        this.moveMarginDbSet = true;
    }

    public int getMaxTags() {
        return maxTags;
    }

    /**
     * With emit=presence, the maximum number of tags that are tracked at the same time. At this limit, reads of new
     * tags are dropped and reported to the exception handler. A small heap lowers the limit.
     */
    public void setMaxTags(int maxTags) {
        this.maxTags = maxTags;
    }

    public @Nullable String getPresenceDirectory() {
        return presenceDirectory;
    }

    /**
     * With emit=presence, the directory in which the present tags are stored. After a restart, only the tags that have
     * arrived, moved or departed in the meantime are reported. All endpoints of a presenceGroup name the same directory,
     * and each group needs its own. This option requires the dependency org.xerial:sqlite-jdbc. By default, the tags are
     * kept in memory only.
     */
    public void setPresenceDirectory(@Nullable String presenceDirectory) {
        this.presenceDirectory = presenceDirectory;
    }

    public int getQueueSize() {
        return queueSize;
    }

    /**
     * The number of queued events at which back pressure starts: polls are skipped, and TCP links are no longer read.
     * On an llrp reader, the inventory is stopped instead. If a link cannot be paused (serial or USB), the queue
     * accepts 10,000 more events. After that, new events are dropped and reported to the exception handler.
     */
    public void setQueueSize(int queueSize) {
        this.queueSize = queueSize;
    }

    public int getMaxInFlight() {
        return maxInFlight;
    }

    /**
     * The maximum number of exchanges that an asynchronous route processes at the same time. With 1, each exchange
     * completes before the next one starts.
     */
    public void setMaxInFlight(int maxInFlight) {
        this.maxInFlight = maxInFlight;
    }

    public @Nullable Integer getBatchSize() {
        return batchSize;
    }

    /**
     * The maximum number of events in one exchange. If this option is set, the body is a list of events. By default,
     * each exchange carries one event.
     */
    public void setBatchSize(@Nullable Integer batchSize) {
        this.batchSize = batchSize;
    }

    public @Nullable Duration getBatchInterval() {
        return batchInterval;
    }

    /**
     * How long a batch that is not full waits for more events, such as 200ms. By default, a batch holds the events that
     * are waiting, and is sent at once. This option requires batchSize.
     */
    public void setBatchInterval(@Nullable Duration batchInterval) {
        this.batchInterval = batchInterval;
    }

    public @Nullable String getSpoolDirectory() {
        return spoolDirectory;
    }

    /**
     * The directory of the spool, which stores events on disk until the route has processed them successfully. Failed
     * events are retried, also after a restart. Each consumer needs its own directory. This option requires the
     * dependency org.xerial:sqlite-jdbc. By default, events are queued in memory only.
     */
    public void setSpoolDirectory(@Nullable String spoolDirectory) {
        this.spoolDirectory = spoolDirectory;
    }

    public int getSpoolMaxMegabytes() {
        return spoolMaxMegabytes;
    }

    /**
     * The size limit of the spool, in MiB. At this limit, the spool accepts no more events and back pressure starts.
     * One MiB holds about 15,000 reads.
     */
    public void setSpoolMaxMegabytes(int spoolMaxMegabytes) {
        this.spoolMaxMegabytes = spoolMaxMegabytes;
    }

    RfidConsumerConfiguration() {}
}
