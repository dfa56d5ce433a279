package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.Headers;
import org.apache.camel.spi.Metadata;

/** The names of the headers. Kafka and JMS strip those that begin with {@code Camel}; the body holds all that they do. */
public final class RfidConstants {
    /** The event's id, the same on each redelivery from the spool. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String EVENT_ID = Headers.EVENT_ID;

    /** The type of the event: read, arrived, moved, departed, round, linkUp or linkDown. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String TYPE = Headers.TYPE;

    /** When the host received the read or noticed the change. */
    @Metadata(label = "consumer", javaType = "java.time.Instant")
    public static final String TIME = Headers.TIME;

    /** The reader's name. */
    @Metadata(javaType = "String")
    public static final String READER = Headers.READER;

    /** The air protocol: gen2, iso15693 or iso14443a. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String TAG_TYPE = Headers.TAG_TYPE;

    /** The EPC or UID, in upper-case hex. A producer sets it, and never chooses the tag by it. If the route has changed it, a request for any other tag is refused. */
    @Metadata(javaType = "String")
    public static final String TAG_ID = Headers.TAG_ID;

    /** The reader's own number of the antenna. */
    @Metadata(label = "consumer", javaType = "Integer")
    public static final String ANTENNA = Headers.ANTENNA;

    /** The strength of the tag's signal, in dBm. */
    @Metadata(label = "consumer", javaType = "Integer")
    public static final String RSSI_DBM = Headers.RSSI_DBM;

    /** Where the tag is, or was when it departed. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String ZONE = Headers.ZONE;

    /** Where a tag that moved was before. */
    @Metadata(label = "consumer", javaType = "String")
    public static final String FROM_ZONE = Headers.FROM_ZONE;

    /** The operation to run, one of allowedOperations. */
    @Metadata(label = "producer", javaType = "String")
    public static final String OPERATION = Headers.OPERATION;

    /** Hears how much of a firmware image has been sent, from 0 to 1. */
    @Metadata(label = "producer", javaType = "java.util.function.DoubleConsumer")
    public static final String PROGRESS = Headers.PROGRESS;

    /** The reader's name, in a header that reaches brokers, for selectors. */
    @Metadata(javaType = "String")
    public static final String BROKER_READER = Headers.BROKER_READER;

    /** The event's type, or result, in a header that reaches brokers, for selectors. */
    @Metadata(javaType = "String")
    public static final String BROKER_TYPE = Headers.BROKER_TYPE;

    /** For the data type rfid:epcis, the read point: a URI, such as an SGLN's. */
    @Metadata(javaType = "String")
    public static final String READ_POINT = Headers.READ_POINT;

    /** For the data type rfid:epcis, the business step, such as receiving. */
    @Metadata(javaType = "String")
    public static final String BIZ_STEP = Headers.BIZ_STEP;

    /** For the data type rfid:epcis, the disposition, such as in_progress. */
    @Metadata(javaType = "String")
    public static final String DISPOSITION = Headers.DISPOSITION;

    private RfidConstants() {}
}
