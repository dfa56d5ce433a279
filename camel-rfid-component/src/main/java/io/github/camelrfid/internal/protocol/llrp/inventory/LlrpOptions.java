package io.github.camelrfid.internal.protocol.llrp.inventory;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.reader.CommonOptions;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of the URI options that are specific to LLRP. If a radio setting is null, the reader's own setting
 * applies.
 */
public record LlrpOptions(
        @Nullable AntennaPower power,
        @Nullable Integer session,
        @Nullable Integer rfMode,
        @Nullable Integer expectedTags,
        @Nullable SearchMode searchMode,
        Duration inventoryTime,
        Duration keepalive,
        boolean readTid,
        boolean inputEvents,
        boolean holdReports,
        @Nullable InputTrigger trigger) {

    private static final FieldSpec<AntennaPower> POWER =
            FieldSpec.of("powerDbm", AntennaPower.TYPE, "The transmit power.").optional();
    private static final FieldSpec<Number> SESSION = FieldSpec.of(
                    "gen2Session", NumberType.of(0, 3), "The Gen2 session.")
            .optional();
    private static final FieldSpec<Number> RF_MODE = FieldSpec.of(
                    "rfMode", NumberType.of(2, 0, 0xFFFF), "The id of the RF mode.")
            .optional();
    private static final FieldSpec<Number> EXPECTED_TAGS = FieldSpec.of(
                    "expectedTags", NumberType.of(2, 1, 0xFFFF), "The usual number of tags in the field.")
            .optional();
    private static final FieldSpec<SearchMode> SEARCH_MODE = FieldSpec.of(
                    "searchMode", EnumType.of(List.of(SearchMode.values())), "Impinj's search mode.")
            .optional();
    private static final FieldSpec<Duration> INVENTORY_TIME = FieldSpec.of(
                    "inventoryTime",
                    new DurationOptionType(Duration.ofMillis(10), Duration.ofMinutes(1)),
                    "The length of a timed inventory.")
            .withDefault(Duration.ofMillis(300));
    private static final FieldSpec<Duration> KEEPALIVE = FieldSpec.of(
                    "keepalive",
                    new DurationOptionType(Duration.ofMillis(100), Duration.ofHours(1)),
                    "The time between keepalives.")
            .withDefault(Duration.ofSeconds(5));
    private static final FieldSpec<Boolean> HOLD_REPORTS = FieldSpec.of(
                    "holdReports", BooleanType.PLAIN, "Whether the reader keeps its reads while the host is away.")
            .withDefault(false);
    private static final FieldSpec<InputLevel> START_INPUT = FieldSpec.of(
                    "startInput", InputLevel.TYPE, "The input level that starts the inventory.")
            .optional();
    private static final FieldSpec<InputLevel> STOP_INPUT = FieldSpec.of(
                    "stopInput", InputLevel.TYPE, "The input level that stops the inventory.")
            .optional();

    /**
     * The options that configure the reader as a whole. If one endpoint sets such an option, it also applies to the
     * other endpoints of the same reader.
     */
    public static final List<FieldSpec<?>> SHARED = List.of(
            POWER, SESSION, RF_MODE, EXPECTED_TAGS, SEARCH_MODE, INVENTORY_TIME, KEEPALIVE, CommonOptions.READ_TID);

    /** The options that have an effect only if a consumer sets them. */
    public static final List<FieldSpec<?>> OF_CONSUMERS = List.of(CommonOptions.INPUT_EVENTS, HOLD_REPORTS);

    /** The options that have an effect only if a consumer with {@code source=push} sets them. */
    public static final List<FieldSpec<?>> OF_PUSH_CONSUMERS = List.of(START_INPUT, STOP_INPUT);

    /**
     * Creates the options from the parsed URI values.
     *
     * @throws IllegalArgumentException if the values contradict each other
     */
    public static LlrpOptions of(FieldValues values) {
        Integer session = values.find(SESSION).map(Number::intValue).orElse(null);
        SearchMode searchMode = values.find(SEARCH_MODE).orElse(null);
        if (searchMode == SearchMode.TAG_FOCUS) {
            if (session != null && session != 1) {
                throw new IllegalArgumentException("searchMode=tagFocus works only with gen2Session=1, not " + session);
            }
            session = 1;
        }
        return new LlrpOptions(
                values.find(POWER).orElse(null),
                session,
                values.find(RF_MODE).map(Number::intValue).orElse(null),
                values.find(EXPECTED_TAGS).map(Number::intValue).orElse(null),
                searchMode,
                values.get(INVENTORY_TIME),
                values.get(KEEPALIVE),
                values.get(CommonOptions.READ_TID),
                values.get(CommonOptions.INPUT_EVENTS),
                values.get(HOLD_REPORTS),
                triggerOf(values));
    }

    /**
     * Returns a copy of these options that uses Gen2 session 0, for the inventories that a producer's operation runs.
     * In session 1, 2 or 3, a tag that has just answered an inventory stays silent for a while. In session 0 it answers
     * again at once.
     */
    public LlrpOptions inSessionZero() {
        return new LlrpOptions(
                power,
                0,
                rfMode,
                requireNonNullElse(expectedTags, ReaderRadioSettings.USUAL.expectedTags()),
                null,
                inventoryTime,
                keepalive,
                readTid,
                inputEvents,
                holdReports,
                trigger);
    }

    private static @Nullable InputTrigger triggerOf(FieldValues values) {
        InputLevel start = values.find(START_INPUT).orElse(null);
        if (start == null) {
            if (values.has(STOP_INPUT)) {
                throw new IllegalArgumentException("stopInput needs startInput, or nothing would start the inventory");
            }
            return null;
        }
        InputLevel stop = values.find(STOP_INPUT).orElse(new InputLevel(start.pin(), !start.high()));
        if (stop.equals(start)) {
            throw new IllegalArgumentException(
                    "startInput and stopInput are both " + start + ". They must differ in the input or in the level");
        }
        return new InputTrigger(start, stop);
    }
}
