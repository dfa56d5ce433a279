package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.mm.MmFirmware;
import io.github.camelrfid.simulator.internal.mm.MmSettings;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A simulated UHF reader for the {@code mm} protocol. It has four antenna ports and starts in command mode. */
public final class MmReader extends SimulatedReader {

    /** A behaviour in which real {@code mm} readers differ from each other. */
    public enum Variant {
        /** Reports antenna 0, and does not reply to the antenna command (83). */
        SINGLE_PORT,
        /** Sends the tag's CRC before the RSSI in each read. */
        TAG_CRC,
        /** Reports no RSSI. */
        NO_RSSI,
        /**
         * Uses the reply formats that the vendor's manual shows. An inventory ends with a three-byte summary that has
         * the return code 02. The reply to a write contains only the antenna number.
         */
        MANUAL_REPLIES,
        /**
         * Behaves like a reader of the older generation. It has 28 bytes of base parameters, and pushes EPCs without a
         * PC, in frames with the command code 10. It replies only to the commands 81 (base parameters) and 82 (reader
         * information).
         */
        OLDER_GENERATION
    }

    private final MmFirmware firmware;

    /** Creates a reader with factory settings and no tags in its field. */
    public MmReader() {
        this(new MmFirmware());
    }

    private MmReader(MmFirmware firmware) {
        super(firmware);
        this.firmware = firmware;
    }

    @Override
    public MmReader add(SimulatedTag... tags) {
        super.add(tags);
        return this;
    }

    @Override
    public MmReader clear() {
        super.clear();
        return this;
    }

    @Override
    public MmReader readContinuously(boolean on) {
        super.readContinuously(on);
        return this;
    }

    /** Sets the device address, 1 to 65535. The reader also replies to the broadcast address, 65535. */
    public MmReader readerAddress(int address) {
        return with(() -> firmware.settings()
                .poke(MmSettings.ADDRESS, Bytes.u16(Bytes.inRange("readerAddress", address, 1, 0xFFFF))));
    }

    /** Enables the given variants and disables all others. */
    public MmReader variants(Variant... variants) {
        return with(() -> firmware.setVariants(Arrays.stream(variants)
                .map(variant -> MmFirmware.Variant.valueOf(variant.name()))
                .toList()));
    }

    /**
     * Simulates a model that does not reply to the given commands. Some real models are known to lack the commands with
     * the hex codes 34, 56, 57, 83, 87, D6 or D7.
     */
    public MmReader lacking(int... codes) {
        return with(() ->
                firmware.setUnsupportedCodes(Arrays.stream(codes).boxed().collect(Collectors.toUnmodifiableSet())));
    }

    /** Sets how many seconds a reader in active mode waits before it pushes the same tag again. The default is 0. */
    public MmReader holdOffSeconds(int seconds) {
        return with(() -> firmware.settings().setHoldOffSeconds(Bytes.inRange("seconds", seconds, 0, 0xFFFF)));
    }

    /**
     * Sets for how many seconds a reader in active mode stops reading after it receives a command. The default is 1.
     * The exception is the resume command (0x34), which ends the pause at once. Use {@code lacking(0x34)} to simulate a
     * model without that command.
     */
    public MmReader pauseAfterCommandSeconds(int seconds) {
        return with(() -> firmware.settings().setPauseAfterCommandSeconds(Bytes.inRange("seconds", seconds, 0, 0xFF)));
    }

    /** Returns whether reading in active mode is still paused because of the last command. */
    public boolean isPausedAfterCommand() {
        return engine.read(firmware::isPausedAfterCommand);
    }

    /**
     * Returns a current setting in hex.
     *
     * @param code the command that reads the setting, such as 0x50 for the power or 0x2C for the EPC match
     */
    public String setting(int code) {
        return engine.read(() -> Bytes.hex(firmware.settings().get(code)));
    }

    /**
     * Replaces the current and the saved value of a setting. The content is not validated. A test can therefore set
     * bytes that the driver does not know, or simulate an EPC filter that another program has left in the reader.
     */
    public MmReader setting(int code, String hex) {
        return with(() -> firmware.settings().poke(code, Bytes.parse("setting", hex)));
    }

    /** Returns whether reading in active mode was paused by command 34 and not resumed. */
    public boolean isPaused() {
        return engine.read(firmware::isPaused);
    }

    /** Returns whether the given output, 1 to 4, is on. */
    public boolean isOutputOn(int pin) {
        return engine.read(() -> firmware.isOutputOn(Bytes.inRange("pin", pin, 1, MmFirmware.PINS)));
    }

    private MmReader with(Runnable change) {
        engine.update(change);
        return this;
    }
}
