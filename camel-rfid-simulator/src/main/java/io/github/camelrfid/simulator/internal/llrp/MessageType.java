package io.github.camelrfid.simulator.internal.llrp;

/** The type numbers of LLRP messages. */
final class MessageType {
    static final int GET_READER_CAPABILITIES = 1;
    static final int GET_READER_CONFIG = 2;
    static final int SET_READER_CONFIG = 3;
    static final int CLOSE_CONNECTION_RESPONSE = 4;
    static final int CLOSE_CONNECTION = 14;
    static final int ADD_ROSPEC = 20;
    static final int DELETE_ROSPEC = 21;
    static final int START_ROSPEC = 22;
    static final int STOP_ROSPEC = 23;
    static final int ENABLE_ROSPEC = 24;
    static final int DISABLE_ROSPEC = 25;
    static final int GET_ROSPECS = 26;
    static final int ADD_ACCESSSPEC = 40;
    static final int DELETE_ACCESSSPEC = 41;
    static final int ENABLE_ACCESSSPEC = 42;
    static final int DISABLE_ACCESSSPEC = 43;
    static final int GET_ACCESSSPECS = 44;
    static final int GET_REPORT = 60;
    static final int RO_ACCESS_REPORT = 61;
    static final int KEEPALIVE = 62;
    static final int READER_EVENT_NOTIFICATION = 63;
    static final int ENABLE_EVENTS_AND_REPORTS = 64;
    static final int KEEPALIVE_ACK = 72;
    static final int ERROR_MESSAGE = 100;
    static final int CUSTOM_MESSAGE = 1023;

    private MessageType() {}

    /** Returns the message type with which the reader reports the success or failure of the given request type. */
    static int statusReplyTo(int request) {
        boolean hasOwnReply = (request >= GET_READER_CAPABILITIES && request <= SET_READER_CONFIG)
                || (request >= ADD_ROSPEC && request <= GET_ROSPECS)
                || (request >= ADD_ACCESSSPEC && request <= GET_ACCESSSPECS);
        if (hasOwnReply) {
            return request + 10;
        }
        return request == CLOSE_CONNECTION ? CLOSE_CONNECTION_RESPONSE : ERROR_MESSAGE;
    }
}
