package io.github.camelrfid.internal.protocol.llrp.codec;

/** The type numbers of LLRP messages. */
public final class MessageType {
    public static final int GET_READER_CAPABILITIES = 1;
    public static final int GET_READER_CONFIG = 2;
    public static final int SET_READER_CONFIG = 3;
    public static final int CLOSE_CONNECTION_RESPONSE = 4;
    public static final int CLOSE_CONNECTION = 14;
    public static final int ADD_ROSPEC = 20;
    public static final int DELETE_ROSPEC = 21;
    public static final int START_ROSPEC = 22;
    public static final int STOP_ROSPEC = 23;
    public static final int ENABLE_ROSPEC = 24;
    public static final int DISABLE_ROSPEC = 25;
    public static final int GET_ROSPECS = 26;
    public static final int ADD_ACCESSSPEC = 40;
    public static final int DELETE_ACCESSSPEC = 41;
    public static final int ENABLE_ACCESSSPEC = 42;
    public static final int DISABLE_ACCESSSPEC = 43;
    public static final int GET_ACCESSSPECS = 44;
    public static final int GET_ACCESSSPECS_RESPONSE = 54;
    public static final int GET_REPORT = 60;
    public static final int RO_ACCESS_REPORT = 61;
    public static final int KEEPALIVE = 62;
    public static final int READER_EVENT_NOTIFICATION = 63;
    public static final int ENABLE_EVENTS_AND_REPORTS = 64;
    public static final int KEEPALIVE_ACK = 72;
    public static final int ERROR_MESSAGE = 100;
    public static final int CUSTOM_MESSAGE = 1023;

    private MessageType() {}

    /** Returns whether a reader answers a message of this type. */
    public static boolean hasReply(int type) {
        return type != ENABLE_EVENTS_AND_REPORTS && type != KEEPALIVE_ACK && type != ERROR_MESSAGE;
    }

    /** Returns the type of the reply to a request. An {@link #ERROR_MESSAGE} can take the place of any reply. */
    public static int replyTo(int type) {
        return switch (type) {
            case CLOSE_CONNECTION -> CLOSE_CONNECTION_RESPONSE;
            case GET_REPORT -> RO_ACCESS_REPORT;
            case CUSTOM_MESSAGE -> CUSTOM_MESSAGE;
            default -> type + 10;
        };
    }

    /** Returns the name that the LLRP standard gives to a request type, for use in logs and error messages. */
    public static String nameOf(int type) {
        return switch (type) {
            case GET_READER_CAPABILITIES -> "GET_READER_CAPABILITIES";
            case GET_READER_CONFIG -> "GET_READER_CONFIG";
            case SET_READER_CONFIG -> "SET_READER_CONFIG";
            case CLOSE_CONNECTION -> "CLOSE_CONNECTION";
            case ADD_ROSPEC -> "ADD_ROSPEC";
            case DELETE_ROSPEC -> "DELETE_ROSPEC";
            case START_ROSPEC -> "START_ROSPEC";
            case STOP_ROSPEC -> "STOP_ROSPEC";
            case ENABLE_ROSPEC -> "ENABLE_ROSPEC";
            case GET_ROSPECS -> "GET_ROSPECS";
            case ADD_ACCESSSPEC -> "ADD_ACCESSSPEC";
            case DELETE_ACCESSSPEC -> "DELETE_ACCESSSPEC";
            case ENABLE_ACCESSSPEC -> "ENABLE_ACCESSSPEC";
            default -> "the LLRP message " + type;
        };
    }
}
