package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.mm.MmFirmware;
import io.github.camelrfid.simulator.internal.mm.MmSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A UHF reader of the {@code mm} family, with four antenna ports, in command mode. */
public final class MmReader extends SimulatedReader {

    /** A way in which real readers of this family differ. */
    public enum Variant {
        /** Reports antenna 0, and ignores the antenna command, 83. */
        SINGLE_PORT,
        /** Puts the tag's CRC before the RSSI of a read. */
        TAG_CRC,
        /** Reports no RSSI. */
        NO_RSSI,
        /** Answers as the manual shows: a round ends with three bytes under RTN 02, and a write gives the antenna alone. */
        MANUAL_REPLIES,
        /** Has 28 base parameters, pushes bare EPCs under CID1 10, and answers only 81 and 82. */
        OLDER_GENERATION
    }

    private final MmFirmware firmware;

    /** Makes a reader with factory settings and an empty field. */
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

    /** Sets the device address, 1 to 65535. The reader also answers to the public one, 65535. */
    public MmReader readerAddress(int address) {
        return with(() -> firmware.settings()
                .poke(MmSettings.ADDRESS, Bytes.u16(Bytes.inRange("readerAddress", address, 1, 0xFFFF))));
    }

    /** Makes this a reader with exactly these variants. */
    public MmReader variants(Variant... variants) {
        return with(() -> firmware.setVariants(Set.copyOf(List.of(variants))));
    }

    /** Makes this a model that says nothing to these commands. Real ones lack 34, 56, 57, 83, 87, D6 or D7. */
    public MmReader lacking(int... codes) {
        return with(() ->
                firmware.setUnsupportedCodes(Arrays.stream(codes).boxed().collect(Collectors.toUnmodifiableSet())));
    }

    /** Sets for how many seconds active reading holds back a tag that it has pushed. The default is 0. */
    public MmReader holdOffSeconds(int seconds) {
        return with(() -> firmware.settings().setHoldOffSeconds(Bytes.inRange("seconds", seconds, 0, 0xFFFF)));
    }

    /**
     * Sets for how many seconds any command stops active reading. The default is 1. The resume command ends that pause
     * early, unless the model lacks it: see {@code lacking(0x34)}.
     */
    public MmReader pauseAfterCommandSeconds(int seconds) {
        return with(() -> firmware.setPauseAfterCommandSeconds(Bytes.inRange("seconds", seconds, 0, 0xFF)));
    }

    /** Returns whether the pause that follows each command is still running, so that active reading is stopped. */
    public boolean isPausedAfterCommand() {
        return engine.read(firmware::isPausedAfterCommand);
    }

    /** Returns in hex the setting in force that this command gets, such as 0x50 for power or 0x2C for the match. */
    public String setting(int code) {
        return engine.read(() -> Bytes.hex(firmware.settings().get(code)));
    }

    /** Replaces a setting in force and in flash, unchecked, so that it can hold unknown bytes or a match left behind. */
    public MmReader setting(int code, String hex) {
        return with(() -> firmware.settings().poke(code, Bytes.parse("setting", hex)));
    }

    /** Returns whether active reading was paused by command 34 and not resumed. */
    public boolean isPaused() {
        return engine.read(firmware::isPaused);
    }

    /** Returns the level of output 1 to 4. */
    public boolean isOutputOn(int pin) {
        return engine.read(() -> firmware.isOutputOn(Bytes.inRange("pin", pin, 1, MmFirmware.PINS)));
    }

    private MmReader with(Runnable change) {
        engine.update(change);
        return this;
    }
}
