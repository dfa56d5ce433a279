package io.github.camelrfid.internal.camel;

/** The names of the headers. {@code RfidConstants} describes them. */
public final class Headers {
    public static final String EVENT_ID = "CamelRfidEventId";
    public static final String TYPE = "CamelRfidType";
    public static final String TIME = "CamelRfidTime";
    public static final String READER = "CamelRfidReader";
    public static final String TAG_TYPE = "CamelRfidTagType";
    public static final String TAG_ID = "CamelRfidTagId";
    public static final String ANTENNA = "CamelRfidAntenna";
    public static final String RSSI_DBM = "CamelRfidRssiDbm";
    public static final String ZONE = "CamelRfidZone";
    public static final String FROM_ZONE = "CamelRfidFromZone";
    public static final String READ_POINT = "CamelRfidReadPoint";
    public static final String BIZ_STEP = "CamelRfidBizStep";
    public static final String DISPOSITION = "CamelRfidDisposition";
    public static final String OPERATION = "CamelRfidOperation";
    public static final String PROGRESS = "CamelRfidProgress";
    public static final String BROKER_READER = "rfidReader";
    public static final String BROKER_TYPE = "rfidType";

    /** The value that the component last gave to {@link #TAG_ID}. See {@link TagIdHeader}. */
    static final String REPORTED_TAG_ID = "CamelRfidReportedTagId";

    public static final String JMS_MESSAGE_TYPE = "CamelJmsMessageType";
    public static final String JMS_TEXT = "Text";

    private Headers() {}
}
