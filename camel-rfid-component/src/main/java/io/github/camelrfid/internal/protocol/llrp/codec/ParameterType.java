package io.github.camelrfid.internal.protocol.llrp.codec;

/** The type numbers of LLRP parameters. Types below 128 have a value of fixed size (TV), and the others have a length (TLV). */
public final class ParameterType {
    public static final int ANTENNA_ID = 1;
    public static final int FIRST_SEEN_UTC = 2;
    public static final int FIRST_SEEN_UPTIME = 3;
    public static final int LAST_SEEN_UTC = 4;
    public static final int LAST_SEEN_UPTIME = 5;
    public static final int PEAK_RSSI = 6;
    public static final int CHANNEL_INDEX = 7;
    public static final int TAG_SEEN_COUNT = 8;
    public static final int ROSPEC_ID = 9;
    public static final int C1G2_PC = 12;
    public static final int EPC_96 = 13;
    public static final int C1G2_XPC_W1 = 19;
    public static final int C1G2_XPC_W2 = 20;

    public static final int UTC_TIMESTAMP = 128;
    public static final int UPTIME = 129;
    public static final int GENERAL_DEVICE_CAPABILITIES = 137;
    public static final int GPIO_CAPABILITIES = 141;
    public static final int LLRP_CAPABILITIES = 142;
    public static final int REGULATORY_CAPABILITIES = 143;
    public static final int UHF_BAND_CAPABILITIES = 144;
    public static final int TRANSMIT_POWER_LEVEL_TABLE_ENTRY = 145;
    public static final int FREQUENCY_INFORMATION = 146;
    public static final int FREQUENCY_HOP_TABLE = 147;
    public static final int FIXED_FREQUENCY_TABLE = 148;

    public static final int ROSPEC = 177;
    public static final int RO_BOUNDARY_SPEC = 178;
    public static final int ROSPEC_START_TRIGGER = 179;
    public static final int GPI_TRIGGER_VALUE = 181;
    public static final int ROSPEC_STOP_TRIGGER = 182;
    public static final int AISPEC = 183;
    public static final int AISPEC_STOP_TRIGGER = 184;
    public static final int INVENTORY_PARAMETER_SPEC = 186;
    public static final int ACCESS_SPEC = 207;
    public static final int ACCESS_SPEC_STOP_TRIGGER = 208;
    public static final int ACCESS_COMMAND = 209;

    public static final int IDENTIFICATION = 218;
    public static final int GPO_WRITE_DATA = 219;
    public static final int KEEPALIVE_SPEC = 220;
    public static final int ANTENNA_PROPERTIES = 221;
    public static final int ANTENNA_CONFIGURATION = 222;
    public static final int RF_RECEIVER = 223;
    public static final int RF_TRANSMITTER = 224;
    public static final int GPI_PORT_CURRENT_STATE = 225;
    public static final int EVENTS_AND_REPORTS = 226;

    public static final int RO_REPORT_SPEC = 237;
    public static final int TAG_REPORT_CONTENT_SELECTOR = 238;
    public static final int ACCESS_REPORT_SPEC = 239;
    public static final int TAG_REPORT_DATA = 240;
    public static final int EPC_DATA = 241;
    public static final int READER_EVENT_NOTIFICATION_SPEC = 244;
    public static final int EVENT_NOTIFICATION_STATE = 245;
    public static final int READER_EVENT_NOTIFICATION_DATA = 246;
    public static final int GPI_EVENT = 248;
    public static final int ROSPEC_EVENT = 249;
    public static final int REPORT_BUFFER_LEVEL_WARNING_EVENT = 250;
    public static final int REPORT_BUFFER_OVERFLOW_ERROR_EVENT = 251;
    public static final int READER_EXCEPTION_EVENT = 252;
    public static final int ANTENNA_EVENT = 255;
    public static final int CONNECTION_ATTEMPT_EVENT = 256;
    public static final int CONNECTION_CLOSE_EVENT = 257;
    public static final int LLRP_STATUS = 287;
    public static final int FIELD_ERROR = 288;
    public static final int PARAMETER_ERROR = 289;

    public static final int C1G2_LLRP_CAPABILITIES = 327;
    public static final int C1G2_UHF_RF_MODE_TABLE = 328;
    public static final int C1G2_UHF_RF_MODE_TABLE_ENTRY = 329;
    public static final int C1G2_INVENTORY_COMMAND = 330;
    public static final int C1G2_FILTER = 331;
    public static final int C1G2_TAG_INVENTORY_MASK = 332;
    public static final int C1G2_STATE_UNAWARE_FILTER_ACTION = 334;
    public static final int C1G2_RF_CONTROL = 335;
    public static final int C1G2_SINGULATION_CONTROL = 336;
    public static final int C1G2_TAG_SPEC = 338;
    public static final int C1G2_TARGET_TAG = 339;
    public static final int C1G2_READ = 341;
    public static final int C1G2_WRITE = 342;
    public static final int C1G2_KILL = 343;
    public static final int C1G2_LOCK = 344;
    public static final int C1G2_LOCK_PAYLOAD = 345;
    public static final int C1G2_BLOCK_ERASE = 346;
    public static final int C1G2_BLOCK_WRITE = 347;
    public static final int C1G2_EPC_MEMORY_SELECTOR = 348;
    public static final int C1G2_READ_RESULT = 349;
    public static final int C1G2_WRITE_RESULT = 350;
    public static final int C1G2_KILL_RESULT = 351;
    public static final int C1G2_LOCK_RESULT = 352;
    public static final int C1G2_BLOCK_ERASE_RESULT = 353;
    public static final int C1G2_BLOCK_WRITE_RESULT = 354;
    public static final int CUSTOM = 1023;

    /** The size in bytes of each TV parameter's value, by type. */
    private static final byte[] VALUE_BYTES = {0, 2, 8, 8, 8, 8, 1, 2, 2, 4, 2, 2, 2, 12, 2, 2, 4, 2, 4, 2, 2};

    private ParameterType() {}

    /** Returns the size of a TV parameter's value, or 0 if the type is unknown. */
    public static int valueBytes(int type) {
        return type < VALUE_BYTES.length ? VALUE_BYTES[type] : 0;
    }
}
