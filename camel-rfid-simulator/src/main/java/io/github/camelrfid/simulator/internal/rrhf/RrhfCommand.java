package io.github.camelrfid.simulator.internal.rrhf;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The 84 commands of an {@code rrhf} reader. Each has a code, a group that selects its handler, and a flag for whether
 * it changes a tag, a setting or an output.
 */
enum RrhfCommand {
    SINGLE_SLOT_INVENTORY(0x1001, Group.INVENTORY, Effect.NONE),
    SIXTEEN_SLOT_INVENTORY(0x1002, Group.INVENTORY, Effect.NONE),
    FULL_INVENTORY(0x1F01, Group.INVENTORY, Effect.NONE),
    ADDITIONAL_FRAME(0xF002, Group.INVENTORY, Effect.NONE),

    SELECT(0x1003, Group.ISO15693, Effect.NONE),
    QUIET(0x1004, Group.ISO15693, Effect.NONE),
    RESET_TO_READY(0x1005, Group.ISO15693, Effect.NONE),
    READ_BLOCK(0x1006, Group.ISO15693, Effect.NONE),
    WRITE_BLOCK(0x1007, Group.ISO15693, Effect.CHANGE),
    LOCK_BLOCK(0x1008, Group.ISO15693, Effect.CHANGE),
    READ_BLOCKS(0x1009, Group.ISO15693, Effect.NONE),
    WRITE_AFI(0x100A, Group.ISO15693, Effect.CHANGE),
    LOCK_AFI(0x100B, Group.ISO15693, Effect.CHANGE),
    WRITE_DSFID(0x100C, Group.ISO15693, Effect.CHANGE),
    LOCK_DSFID(0x100D, Group.ISO15693, Effect.CHANGE),
    SYSTEM_INFORMATION(0x100E, Group.ISO15693, Effect.NONE),
    SECURITY_STATUS(0x100F, Group.ISO15693, Effect.NONE),
    WRITE_BLOCKS(0x1F02, Group.ISO15693, Effect.CHANGE),

    READ_EAS(0x1101, Group.ICODE, Effect.NONE),
    SET_EAS(0x1102, Group.ICODE, Effect.CHANGE),
    RESET_EAS(0x1103, Group.ICODE, Effect.CHANGE),
    LOCK_EAS(0x1104, Group.ICODE, Effect.CHANGE),
    RANDOM_NUMBER(0x1105, Group.ICODE, Effect.NONE),
    PRESENT_PASSWORD(0x1106, Group.ICODE, Effect.NONE),
    WRITE_PASSWORD(0x1107, Group.ICODE, Effect.CHANGE),
    LOCK_PASSWORD(0x1108, Group.ICODE, Effect.CHANGE),
    REQUIRE_BOTH_PASSWORDS(0x1109, Group.ICODE, Effect.CHANGE),
    PROTECT_PAGES(0x110A, Group.ICODE, Effect.CHANGE),
    LOCK_PAGE_PROTECTION(0x110B, Group.ICODE, Effect.CHANGE),
    DESTROY(0x110C, Group.ICODE, Effect.CHANGE),
    ENABLE_PRIVACY(0x110D, Group.ICODE, Effect.CHANGE),
    PROTECT_EAS_OR_AFI(0x1110, Group.ICODE, Effect.CHANGE),
    WRITE_EAS_ID(0x1111, Group.ICODE, Effect.CHANGE),
    NXP_SYSTEM_INFORMATION(0x1112, Group.ICODE, Effect.NONE),
    QUIET_PERSISTENT(0x1113, Group.ICODE, Effect.NONE),
    READ_SIGNATURE(0x1114, Group.ICODE, Effect.NONE),

    WRITE_TWO_BLOCKS(0x1201, Group.TAG_IT, Effect.CHANGE),
    LOCK_TWO_BLOCKS(0x1202, Group.TAG_IT, Effect.CHANGE),

    REQUEST(0x2001, Group.CARD, Effect.NONE),
    WAKE_UP(0x2002, Group.CARD, Effect.NONE),
    ANTICOLLISION(0x2006, Group.CARD, Effect.NONE),
    SELECT_LEVEL(0x2004, Group.CARD, Effect.NONE),
    HALT(0x2005, Group.CARD, Effect.NONE),
    CARD_INVENTORY(0x2F01, Group.CARD, Effect.NONE),
    SELECT_CARD(0x2F02, Group.CARD, Effect.NONE),
    SELECT_ANY_CARD(0x2F03, Group.CARD, Effect.NONE),

    AUTHENTICATE(0x2101, Group.CARD_MEMORY, Effect.NONE),
    CLASSIC_READ(0x2102, Group.CARD_MEMORY, Effect.NONE),
    CLASSIC_WRITE(0x2103, Group.CARD_MEMORY, Effect.CHANGE),
    ULTRALIGHT_READ(0x2201, Group.CARD_MEMORY, Effect.NONE),
    ULTRALIGHT_WRITE(0x2202, Group.CARD_MEMORY, Effect.CHANGE),
    REGISTER_CARD(0xF025, Group.CARD_MEMORY, Effect.CHANGE),

    LOW_POWER(0x0001, Group.SYSTEM, Effect.CHANGE),
    NORMAL_POWER(0x0002, Group.SYSTEM, Effect.CHANGE),
    RADIO_ON(0x0004, Group.SYSTEM, Effect.CHANGE),
    RADIO_OFF(0x0005, Group.SYSTEM, Effect.CHANGE),
    READER_INFORMATION(0xF000, Group.SYSTEM, Effect.NONE),
    RESTART(0xFF03, Group.SYSTEM, Effect.CHANGE),
    AUTO_ISO15693(0xF007, Group.SYSTEM, Effect.CHANGE),
    AUTO_ISO14443(0xF008, Group.SYSTEM, Effect.CHANGE),
    AUTO_OFF(0xF009, Group.SYSTEM, Effect.CHANGE),

    BEEP(0xF001, Group.OUTPUTS, Effect.CHANGE),
    BUZZER_OFF(0xF015, Group.OUTPUTS, Effect.CHANGE),
    BUZZER_ON(0xF016, Group.OUTPUTS, Effect.CHANGE),
    SWITCH_RELAY(0xF019, Group.OUTPUTS, Effect.CHANGE),
    PULSE_RELAY(0xF022, Group.OUTPUTS, Effect.CHANGE),

    SET_POWER(0x0003, Group.SETTINGS, Effect.CHANGE),
    GET_POWER(0xF024, Group.SETTINGS, Effect.NONE),
    SET_AUTO_INVENTORY(0xF021, Group.SETTINGS, Effect.CHANGE),
    GET_AUTO_INVENTORY(0xF023, Group.SETTINGS, Effect.NONE),
    SET_IP_ADDRESS(0xF00A, Group.SETTINGS, Effect.CHANGE),
    SET_PORT(0xF00B, Group.SETTINGS, Effect.CHANGE),
    SET_HOST_ADDRESS(0xF00C, Group.SETTINGS, Effect.CHANGE),
    SET_HOST_PORT(0xF00D, Group.SETTINGS, Effect.CHANGE),
    SET_GATEWAY(0xF00E, Group.SETTINGS, Effect.CHANGE),
    SET_PRIMARY_DNS(0xF00F, Group.SETTINGS, Effect.CHANGE),
    SET_SECONDARY_DNS(0xF010, Group.SETTINGS, Effect.CHANGE),
    SET_MAC_ADDRESS(0xF011, Group.SETTINGS, Effect.CHANGE),
    SET_MASK(0xF012, Group.SETTINGS, Effect.CHANGE),
    SET_NAME(0xF013, Group.SETTINGS, Effect.CHANGE),
    GET_NETWORK(0xF014, Group.SETTINGS, Effect.NONE),
    GET_DEFAULT_NETWORK(0xF026, Group.SETTINGS, Effect.NONE),
    SET_DEFAULT_NETWORK(0xF027, Group.SETTINGS, Effect.CHANGE),
    RESET_NETWORK(0xF028, Group.SETTINGS, Effect.CHANGE);

    enum Group {
        INVENTORY,
        ISO15693,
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
    private final Group group;
    private final Effect effect;

    RrhfCommand(int code, Group part, Effect effect) {
        this.code = code;
        this.group = part;
        this.effect = effect;
    }

    static Optional<RrhfCommand> of(int code) {
        return Optional.ofNullable(BY_CODE.get(code));
    }

    int code() {
        return code;
    }

    Group group() {
        return group;
    }

    boolean isChange() {
        return effect == Effect.CHANGE;
    }

    boolean accessesOneTag() {
        return group == Group.ISO15693 || group == Group.ICODE || group == Group.TAG_IT || group == Group.CARD_MEMORY;
    }
}
