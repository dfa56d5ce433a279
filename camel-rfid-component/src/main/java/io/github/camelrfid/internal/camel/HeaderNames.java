package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.text.TextUtils;

/**
 * The names of the message headers and exchange properties. {@code RfidConstants} documents those that are public API.
 */
public final class HeaderNames {
    public static final String EVENT_ID = "CamelRfidEventId";
    public static final String TYPE = "CamelRfidType";
    public static final String TIME = "CamelRfidTime";
    public static final String READER = "CamelRfidReader";
    public static final String TAG_TYPE = "CamelRfidTagType";
    public static final String TAG_ID = "CamelRfidTagId";
    public static final String TID = "CamelRfidTid";
    public static final String ANTENNA = "CamelRfidAntenna";
    public static final String RSSI_DBM = "CamelRfidRssiDbm";
    public static final String ZONE = "CamelRfidZone";
    public static final String FROM_ZONE = "CamelRfidFromZone";
    public static final String PIN = "CamelRfidPin";
    public static final String ON = "CamelRfidOn";
    public static final String READ_POINT = "CamelRfidReadPoint";
    public static final String BIZ_STEP = "CamelRfidBizStep";
    public static final String DISPOSITION = "CamelRfidDisposition";
    public static final String DIGITAL_LINKS = "CamelRfidDigitalLinks";
    public static final String OPERATION = "CamelRfidOperation";
    public static final String PROGRESS = "CamelRfidProgress";
    public static final String BROKER_READER = "rfidReader";
    public static final String BROKER_TYPE = "rfidType";

    /**
     * A copy of the header {@link #TAG_ID}, written by the component. If the two differ, the route has changed the tag
     * id. See {@link TagIdHeader}.
     */
    static final String REPORTED_TAG_ID = "CamelRfidReportedTagId";

    /**
     * A copy of the header {@link #TID}, written by the component. If the two differ, the route has changed the TID.
     */
    static final String REPORTED_TID = "CamelRfidReportedTid";

    /**
     * The exchange property that holds a {@code ChangeJournal.Attempt}. A producer records there each change that it
     * makes to a tag or a reader, so that the change is not repeated if the event is delivered again. Copies of the
     * exchange inherit the property.
     */
    public static final String CHANGE_JOURNAL = "CamelRfidChangeJournal";

    /** The exchange property with which a route reports that its destination is unavailable. */
    public static final String RETRY_AFTER = "CamelRfidRetryAfter";

    /** Tells camel-jms to send the body as JSON text, and not as a serialized object or a map. */
    public static final String JMS_MESSAGE_TYPE = "CamelJmsMessageType";

    public static final String JMS_TEXT = "Text";

    private HeaderNames() {}

    /**
     * Returns the name of a reader or zone as a header value. Control characters are escaped, because in HTTP or mail a
     * line break would start another header.
     */
    public static String valueOf(String name) {
        return TextUtils.hasControlCharacter(name) ? TextUtils.printable(name) : name;
    }
}
