package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.Headers;
import org.apache.camel.spi.Metadata;

/** The names of the headers. Kafka and JMS strip those that begin with {@code Camel}; the body holds all that they do. */
public final class RfidConstants {
    @Metadata(
            label = "consumer",
            javaType = "String",
            description = "The event's id, the same on each redelivery from the spool")
    public static final String EVENT_ID = Headers.EVENT_ID;

    @Metadata(
            label = "consumer",
            javaType = "String",
            description = "read, arrived, moved, departed, round, linkUp or linkDown")
    public static final String TYPE = Headers.TYPE;

    @Metadata(label = "consumer", javaType = "java.time.Instant", description = "When the host received the read")
    public static final String TIME = Headers.TIME;

    @Metadata(javaType = "String", description = "The reader's name")
    public static final String READER = Headers.READER;

    @Metadata(label = "consumer", javaType = "String", description = "gen2, iso15693 or iso14443a")
    public static final String TAG_TYPE = Headers.TAG_TYPE;

    @Metadata(label = "consumer", javaType = "String", description = "The EPC or UID, in upper-case hex")
    public static final String TAG_ID = Headers.TAG_ID;

    @Metadata(label = "consumer", javaType = "Integer", description = "The reader's own number of the antenna")
    public static final String ANTENNA = Headers.ANTENNA;

    @Metadata(label = "consumer", javaType = "Integer", description = "The strength of the tag's signal, in dBm")
    public static final String RSSI_DBM = Headers.RSSI_DBM;

    @Metadata(label = "consumer", javaType = "String", description = "Where the tag is, or was when it departed")
    public static final String ZONE = Headers.ZONE;

    @Metadata(label = "consumer", javaType = "String", description = "Where a tag that moved was before")
    public static final String FROM_ZONE = Headers.FROM_ZONE;

    @Metadata(label = "producer", javaType = "String", description = "The operation to run, one of allowedOperations")
    public static final String OPERATION = Headers.OPERATION;

    @Metadata(
            label = "producer",
            javaType = "java.util.function.DoubleConsumer",
            description = "Hears how much of a firmware image has been sent, from 0 to 1")
    public static final String PROGRESS = Headers.PROGRESS;

    @Metadata(javaType = "String", description = "The reader's name, in a header that reaches brokers, for selectors")
    public static final String BROKER_READER = Headers.BROKER_READER;

    @Metadata(
            javaType = "String",
            description = "The event's type, or result, in a header that reaches brokers, for selectors")
    public static final String BROKER_TYPE = Headers.BROKER_TYPE;

    @Metadata(
            javaType = "String",
            description = "For the data type rfid:epcis, the read point: a URI, such as an SGLN's")
    public static final String READ_POINT = Headers.READ_POINT;

    @Metadata(javaType = "String", description = "For the data type rfid:epcis, the business step, such as receiving")
    public static final String BIZ_STEP = Headers.BIZ_STEP;

    @Metadata(javaType = "String", description = "For the data type rfid:epcis, the disposition, such as in_progress")
    public static final String DISPOSITION = Headers.DISPOSITION;

    private RfidConstants() {}
}
