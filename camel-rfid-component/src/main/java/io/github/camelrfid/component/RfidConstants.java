package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.HeaderNames;
import org.apache.camel.spi.Metadata;

/**
 * The names of the message headers. Camel's Kafka and JMS components remove the headers that begin with {@code Camel}.
 * No event data is lost by that, because the body contains the same values.
 */
public final class RfidConstants {
    /**
     * The unique id of the event. It stays the same when the spool delivers the event again, so it can be used to
     * detect duplicates.
     */
    @Metadata(label = "consumer", javaType = "String")
    public static final String EVENT_ID = HeaderNames.EVENT_ID;

    /** The type of the event: read, arrived, moved, departed, passed, round, input, linkUp or linkDown. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String TYPE = HeaderNames.TYPE;

    /** The time at which the host received the read or detected the change. */
    @Metadata(label = "consumer", javaType = "java.time.Instant")
    public static final String TIME = HeaderNames.TIME;

    /** The name of the reader that produced the event or ran the operation. */
    @Metadata(javaType = "String")
    public static final String READER = HeaderNames.READER;

    /** The type of the tag: gen2, iso15693 or iso14443a. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String TAG_TYPE = HeaderNames.TAG_TYPE;

    /**
     * The tag's EPC or UID, in upper-case hex. A producer sets this header from its result. The header never selects
     * the tag for an operation: only the request's tagId does. If the route sets this header to one tag, the producer
     * refuses a tag operation that names another tag or no tag.
     */
    @Metadata(javaType = "String")
    public static final String TAG_ID = HeaderNames.TAG_ID;

    /**
     * The tag's TID in upper-case hex. It is absent if the reader did not send the TID. The header never selects the
     * tag for an operation: only the request's tid does. If the route sets this header to one TID, the producer refuses a
     * tag operation that names another TID or no TID.
     */
    @Metadata(javaType = "String")
    public static final String TID = HeaderNames.TID;

    /**
     * The number of the antenna that read the tag, as the reader numbers its antennas. It is absent if the reader does
     * not report it.
     */
    @Metadata(label = "consumer", javaType = "Integer")
    public static final String ANTENNA = HeaderNames.ANTENNA;

    /** The received signal strength (RSSI) of the read, in dBm. It is absent if the reader does not report it. */
    @Metadata(label = "consumer", javaType = "Integer")
    public static final String RSSI_DBM = HeaderNames.RSSI_DBM;

    /** For a presence event, the zone that the tag is in. For a departed event, it is the tag's last zone. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String ZONE = HeaderNames.ZONE;

    /** For a moved or passed event, the zone that the tag was in before. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String FROM_ZONE = HeaderNames.FROM_ZONE;

    /** For an input event, the number of the reader's digital input. */
    @Metadata(label = "consumer", javaType = "Integer")
    public static final String PIN = HeaderNames.PIN;

    /** For an input event, whether the input is now high. */
    @Metadata(label = "consumer", javaType = "Boolean")
    public static final String ON = HeaderNames.ON;

    /**
     * The operation to run for this message. It must be the endpoint's operation, or be listed in allowedOperations.
     * The producer removes this header after a successful operation.
     */
    @Metadata(label = "producer", javaType = "String")
    public static final String OPERATION = HeaderNames.OPERATION;

    /** A callback that receives the fraction of a firmware image that has been sent, from 0 to 1. */
    @Metadata(label = "producer", javaType = "java.util.function.DoubleConsumer")
    public static final String PROGRESS = HeaderNames.PROGRESS;

    /**
     * The name of the reader. Unlike CamelRfidReader, this header is passed on to Kafka and JMS, so message selectors
     * can use it.
     */
    @Metadata(javaType = "String")
    public static final String BROKER_READER = HeaderNames.BROKER_READER;

    /**
     * The type of the event, or the word result for the result of an operation. This header is passed on to Kafka and
     * JMS, so message selectors can use it.
     */
    @Metadata(javaType = "String")
    public static final String BROKER_TYPE = HeaderNames.BROKER_TYPE;

    /** Input for the data type rfid:epcis: the EPCIS read point, as a URI such as that of an SGLN. */
    @Metadata(javaType = "String")
    public static final String READ_POINT = HeaderNames.READ_POINT;

    /** Input for the data type rfid:epcis: whether to list tags by their GS1 Digital Links instead of their EPC URIs. */
    @Metadata(javaType = "Boolean")
    public static final String DIGITAL_LINKS = HeaderNames.DIGITAL_LINKS;

    /** Input for the data type rfid:epcis: the EPCIS business step, such as receiving. */
    @Metadata(javaType = "String")
    public static final String BIZ_STEP = HeaderNames.BIZ_STEP;

    /** Input for the data type rfid:epcis: the EPCIS disposition, such as in_progress. */
    @Metadata(javaType = "String")
    public static final String DISPOSITION = HeaderNames.DISPOSITION;

    /**
     * The exchange property (not a header) with which a route reports that its destination is unavailable. Set it on a
     * failing exchange that came from a spool. The spool then pauses all deliveries for at least the given time. The
     * value is a {@link java.time.Duration}, or the text of the HTTP header Retry-After.
     */
    public static final String RETRY_AFTER = HeaderNames.RETRY_AFTER;

    private RfidConstants() {}
}
