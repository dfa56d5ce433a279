package io.github.camelrfid.simulator.internal.rrhf;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The 84 commands: the part of the reader that serves each, and whether it changes a tag, a setting or an output. */
enum RrhfCommand {
    SINGLE_SLOT_INVENTORY(0x1001, Part.INVENTORY, Effect.NONE),
    SIXTEEN_SLOT_INVENTORY(0x1002, Part.INVENTORY, Effect.NONE),
    FULL_INVENTORY(0x1F01, Part.INVENTORY, Effect.NONE),
    ADDITIONAL_FRAME(0xF002, Part.INVENTORY, Effect.NONE),

    SELECT(0x1003, Part.LABEL, Effect.NONE),
    QUIET(0x1004, Part.LABEL, Effect.NONE),
    RESET_TO_READY(0x1005, Part.LABEL, Effect.NONE),
    READ_BLOCK(0x1006, Part.LABEL, Effect.NONE),
    WRITE_BLOCK(0x1007, Part.LABEL, Effect.CHANGE),
    LOCK_BLOCK(0x1008, Part.LABEL, Effect.CHANGE),
    READ_BLOCKS(0x1009, Part.LABEL, Effect.NONE),
    WRITE_AFI(0x100A, Part.LABEL, Effect.CHANGE),
    LOCK_AFI(0x100B, Part.LABEL, Effect.CHANGE),
    WRITE_DSFID(0x100C, Part.LABEL, Effect.CHANGE),
    LOCK_DSFID(0x100D, Part.LABEL, Effect.CHANGE),
    SYSTEM_INFORMATION(0x100E, Part.LABEL, Effect.NONE),
    SECURITY_STATUS(0x100F, Part.LABEL, Effect.NONE),
    WRITE_BLOCKS(0x1F02, Part.LABEL, Effect.CHANGE),

    READ_EAS(0x1101, Part.ICODE, Effect.NONE),
    SET_EAS(0x1102, Part.ICODE, Effect.CHANGE),
    RESET_EAS(0x1103, Part.ICODE, Effect.CHANGE),
    LOCK_EAS(0x1104, Part.ICODE, Effect.CHANGE),
    RANDOM_NUMBER(0x1105, Part.ICODE, Effect.NONE),
    PRESENT_PASSWORD(0x1106, Part.ICODE, Effect.NONE),
    WRITE_PASSWORD(0x1107, Part.ICODE, Effect.CHANGE),
    LOCK_PASSWORD(0x1108, Part.ICODE, Effect.CHANGE),
    REQUIRE_BOTH_PASSWORDS(0x1109, Part.ICODE, Effect.CHANGE),
    PROTECT_PAGES(0x110A, Part.ICODE, Effect.CHANGE),
    LOCK_PAGE_PROTECTION(0x110B, Part.ICODE, Effect.CHANGE),
    DESTROY(0x110C, Part.ICODE, Effect.CHANGE),
    ENABLE_PRIVACY(0x110D, Part.ICODE, Effect.CHANGE),
    PROTECT_EAS_OR_AFI(0x1110, Part.ICODE, Effect.CHANGE),
    WRITE_EAS_ID(0x1111, Part.ICODE, Effect.CHANGE),
    NXP_SYSTEM_INFORMATION(0x1112, Part.ICODE, Effect.NONE),
    QUIET_PERSISTENT(0x1113, Part.ICODE, Effect.NONE),
    READ_SIGNATURE(0x1114, Part.ICODE, Effect.NONE),

    WRITE_TWO_BLOCKS(0x1201, Part.TAG_IT, Effect.CHANGE),
    LOCK_TWO_BLOCKS(0x1202, Part.TAG_IT, Effect.CHANGE),

    REQUEST(0x2001, Part.CARD, Effect.NONE),
    WAKE_UP(0x2002, Part.CARD, Effect.NONE),
    ANTICOLLISION(0x2006, Part.CARD, Effect.NONE),
    SELECT_LEVEL(0x2004, Part.CARD, Effect.NONE),
    HALT(0x2005, Part.CARD, Effect.NONE),
    CARD_INVENTORY(0x2F01, Part.CARD, Effect.NONE),
    SELECT_CARD(0x2F02, Part.CARD, Effect.NONE),
    SELECT_ANY_CARD(0x2F03, Part.CARD, Effect.NONE),

    AUTHENTICATE(0x2101, Part.CARD_MEMORY, Effect.NONE),
    CLASSIC_READ(0x2102, Part.CARD_MEMORY, Effect.NONE),
    CLASSIC_WRITE(0x2103, Part.CARD_MEMORY, Effect.CHANGE),
    ULTRALIGHT_READ(0x2201, Part.CARD_MEMORY, Effect.NONE),
    ULTRALIGHT_WRITE(0x2202, Part.CARD_MEMORY, Effect.CHANGE),
    REGISTER_CARD(0xF025, Part.CARD_MEMORY, Effect.CHANGE),

    LOW_POWER(0x0001, Part.SYSTEM, Effect.CHANGE),
    NORMAL_POWER(0x0002, Part.SYSTEM, Effect.CHANGE),
    RADIO_ON(0x0004, Part.SYSTEM, Effect.CHANGE),
    RADIO_OFF(0x0005, Part.SYSTEM, Effect.CHANGE),
    READER_INFORMATION(0xF000, Part.SYSTEM, Effect.NONE),
    RESTART(0xFF03, Part.SYSTEM, Effect.CHANGE),
    AUTO_LABELS(0xF007, Part.SYSTEM, Effect.CHANGE),
    AUTO_CARDS(0xF008, Part.SYSTEM, Effect.CHANGE),
    AUTO_OFF(0xF009, Part.SYSTEM, Effect.CHANGE),

    BEEP(0xF001, Part.OUTPUTS, Effect.CHANGE),
    BUZZER_OFF(0xF015, Part.OUTPUTS, Effect.CHANGE),
    BUZZER_ON(0xF016, Part.OUTPUTS, Effect.CHANGE),
    SWITCH_RELAY(0xF019, Part.OUTPUTS, Effect.CHANGE),
    PULSE_RELAY(0xF022, Part.OUTPUTS, Effect.CHANGE),

    SET_POWER(0x0003, Part.SETTINGS, Effect.CHANGE),
    GET_POWER(0xF024, Part.SETTINGS, Effect.NONE),
    SET_AUTO_INVENTORY(0xF021, Part.SETTINGS, Effect.CHANGE),
    GET_AUTO_INVENTORY(0xF023, Part.SETTINGS, Effect.NONE),
    SET_IP_ADDRESS(0xF00A, Part.SETTINGS, Effect.CHANGE),
    SET_PORT(0xF00B, Part.SETTINGS, Effect.CHANGE),
    SET_HOST_ADDRESS(0xF00C, Part.SETTINGS, Effect.CHANGE),
    SET_HOST_PORT(0xF00D, Part.SETTINGS, Effect.CHANGE),
    SET_GATEWAY(0xF00E, Part.SETTINGS, Effect.CHANGE),
    SET_PRIMARY_DNS(0xF00F, Part.SETTINGS, Effect.CHANGE),
    SET_SECONDARY_DNS(0xF010, Part.SETTINGS, Effect.CHANGE),
    SET_MAC_ADDRESS(0xF011, Part.SETTINGS, Effect.CHANGE),
    SET_MASK(0xF012, Part.SETTINGS, Effect.CHANGE),
    SET_NAME(0xF013, Part.SETTINGS, Effect.CHANGE),
    GET_NETWORK(0xF014, Part.SETTINGS, Effect.NONE),
    GET_DEFAULT_NETWORK(0xF026, Part.SETTINGS, Effect.NONE),
    SET_DEFAULT_NETWORK(0xF027, Part.SETTINGS, Effect.CHANGE),
    RESET_NETWORK(0xF028, Part.SETTINGS, Effect.CHANGE);

    enum Part {
        INVENTORY,
        LABEL,
        ICODE,
        TAG_IT,
        CARD,
        CARD_MEMORY,
        SYSTEM,
        OUTPUTS,
        SETTINGS
    }

    private enum Effect {
        NONE,
        CHANGE
    }

    private static final Map<Integer, RrhfCommand> BY_CODE =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(RrhfCommand::code, command -> command));

    private final int code;
    private final Part part;
    private final Effect effect;

    RrhfCommand(int code, Part part, Effect effect) {
        this.code = code;
        this.part = part;
        this.effect = effect;
    }

    static Optional<RrhfCommand> of(int code) {
        return Optional.ofNullable(BY_CODE.get(code));
    }

    int code() {
        return code;
    }

    Part part() {
        return part;
    }

    boolean isChange() {
        return effect == Effect.CHANGE;
    }

    boolean reachesOneTag() {
        return part == Part.LABEL || part == Part.ICODE || part == Part.TAG_IT || part == Part.CARD_MEMORY;
    }
}
