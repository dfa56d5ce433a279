package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.HidReportEncoding;
import io.github.camelrfid.simulator.internal.LinkEncoding;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import io.github.camelrfid.simulator.internal.TagChip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The firmware of an {@code mm} reader. It executes commands and pushes reads in active mode. */
public final class MmFirmware extends Firmware {

    /**
     * The ways in which simulated mm readers can differ. The constants are documented in the public enum
     * {@code MmReader.Variant}.
     */
    public enum Variant {
        SINGLE_PORT,
        TAG_CRC,
        NO_RSSI,
        MANUAL_REPLIES,
        OLDER_GENERATION
    }

    public static final int PINS = 4;

    private static final int OLDER_READ = 0x10;
    private static final int INVENTORY = 0x20;
    private static final int SET_MATCH = 0x2D;
    private static final int PAUSE = 0x34;
    private static final int INFO = 0x82;
    private static final int SOUND = 0xBC;
    private static final int BLUETOOTH = 0xBE;
    private static final int RESTART = 0xD0;
    private static final int SAVE = 0xD2;
    private static final int FACTORY_RESET = 0xD3;
    private static final int GET_GPIO = 0xD6;
    private static final int SET_OUTPUT = 0xD7;

    private static final Set<Integer> TAG_CHANGES =
            Set.of(MmTagHandler.WRITE, MmTagHandler.LOCK, MmTagHandler.KILL, MmTagHandler.MARK);
    private static final Set<Integer> ACTIONS = Set.of(SOUND, RESTART, SAVE, FACTORY_RESET, SET_OUTPUT);

    private static final int SUCCESS = 0x00;
    private static final int FAILURE = 0x01;
    private static final int TAG_ANSWERED = 0x02;
    private static final int TAG_PUSHED = 0x05;
    private static final int OLDER_PUSHED = 0x32;
    private static final int BAD_PARAMETER = 0x0E;
    private static final int BROADCAST_ADDRESS = 0xFFFF;
    private static final int ALL_PINS = 0xFF;

    private final MmSettings settings = new MmSettings();
    private final Set<Variant> variants = EnumSet.noneOf(Variant.class);
    private final MmTagHandler tagHandler = new MmTagHandler(this, settings, variants);
    private final Map<TagChip, Long> heldOffUntil = new HashMap<>();
    private final BitSet outputs = new BitSet();
    private Set<Integer> unsupportedCodes = Set.of();
    private boolean paused;
    private long commandPauseEndNanos = System.nanoTime();

    @Override
    protected void execute(RequestContext request) {
        commandPauseEndNanos = System.nanoTime() + settings.pauseAfterCommand().toNanos();
        if (unsupportedCodes.contains(request.code())
                || (request.code() == MmSettings.ANTENNAS && variants.contains(Variant.SINGLE_PORT))) {
            return;
        }
        if (variants.contains(Variant.OLDER_GENERATION)) {
            executeAsOlderGeneration(request);
        } else if (request.code() == INVENTORY) {
            inventory(request);
        } else {
            executeCommand(request).ifPresent(info -> request.addReply(frame(request.code(), SUCCESS, info)));
        }
    }

    /** Returns the data of the success reply, or empty for an unknown command, which gets no reply. */
    private Optional<byte[]> executeCommand(RequestContext request) {
        if (accessesOneTag(request)) {
            return Optional.of(tagHandler.access(request));
        } else if (settings.isGet(request)) {
            return Optional.of(settings.get(request.code()));
        } else if (MmSettings.isSet(request)) {
            settings.set(request);
        } else if (ACTIONS.contains(request.code()) || request.code() == PAUSE) {
            executeAction(request);
        } else {
            return switch (request.code()) {
                case INFO ->
                    Optional.of(
                            Arrays.equals(request.readRemaining(), Bytes.of(2))
                                    ? Bytes.of("53494D000000000000000001")
                                    : info("\n  SIMULATOR  \0" + "0MISV1.00"));
                case GET_GPIO -> Optional.of(gpio(request));
                case BLUETOOTH -> throw CommandFailedException.generalFailure();
                default -> Optional.empty();
            };
        }
        return Optional.of(Bytes.of());
    }

    private void executeAction(RequestContext request) {
        switch (request.code()) {
            case PAUSE -> {
                paused = request.readLastU8(0, 1) == 0;
                commandPauseEndNanos = System.nanoTime();
            }
            // A buzzer command has three bytes: the on time and the off time in units of 100 ms, and a repeat count.
            case SOUND -> request.readLastBytes(3);
            case SAVE -> {
                request.readLastU8(1, 1);
                request.commit(settings::save);
            }
            case FACTORY_RESET -> {
                request.readLastU8(0xFF, 0xFF);
                request.commit(settings::reset);
            }
            case SET_OUTPUT -> {
                int pin = request.readU8(1, PINS);
                boolean on = request.readLastU8(0, 1) == 1;
                request.commit(() -> outputs.set(pin, on));
            }
            default -> {
                request.requireEnd();
                request.commit(request::restartAfterReply);
            }
        }
    }

    private void inventory(RequestContext request) {
        List<Gen2Chip> chips = tagHandler.inventory();
        if (chips.isEmpty()) {
            throw new CommandFailedException(MmTagHandler.NO_TAG);
        }
        chips.forEach(chip -> request.addReply(frame(INVENTORY, TAG_ANSWERED, tagHandler.encodeRead(chip))));
        request.addReply(
                variants.contains(Variant.MANUAL_REPLIES)
                        ? frame(INVENTORY, TAG_ANSWERED, Bytes.of(0, chips.size(), chips.size()))
                        : frame(INVENTORY, SUCCESS, Bytes.of(0, chips.size())));
    }

    private void executeAsOlderGeneration(RequestContext request) {
        if (request.code() == INFO) {
            request.addReply(frame(INFO, SUCCESS, info("\n  SIMULATOR   \n PV3.68")));
        } else if (request.code() == MmSettings.BASE) {
            byte[] parameters = Bytes.of("1E0078545D666F7882030A0201001E0A0F0F20020102000200000032");
            request.addReply(frame(MmSettings.BASE, SUCCESS, MmSettings.isSet(request) ? Bytes.of() : parameters));
        }
    }

    private byte[] info(String bannerTypeAndVersion) {
        return Bytes.ascii(String.format(Locale.ROOT, "%24sNo.:\0%05d", bannerTypeAndVersion, settings.address()));
    }

    private static byte[] gpio(RequestContext request) {
        int pin = request.readLastU8(1, ALL_PINS);
        CommandFailedException.throwUnless(pin <= PINS || pin == ALL_PINS);
        return Bytes.join(Bytes.of(pin), Bytes.of("00000300".repeat(pin == ALL_PINS ? PINS : 1)));
    }

    private byte[] frame(int code, int status, byte[] info) {
        return MmFraming.frame(settings.address(), code, status, info);
    }

    @Override
    protected byte[] failureReply(RequestContext request, int status) {
        return frame(
                request.code(),
                FAILURE,
                Bytes.of(status == CommandFailedException.GENERAL_FAILURE ? BAD_PARAMETER : status));
    }

    @Override
    public List<byte[]> encodePushedReads(List<TagChip> chips) {
        return chips.stream()
                .map(chip -> pushed((Gen2Chip) chip))
                .filter(bytes -> bytes.length > 0)
                .toList();
    }

    private byte[] pushed(Gen2Chip chip) {
        if (variants.contains(Variant.OLDER_GENERATION)) {
            return frame(OLDER_READ, OLDER_PUSHED, Bytes.join(Bytes.of(1), chip.id()));
        }
        byte[] text = settings.get(MmSettings.TEXT_OUTPUT);
        return text[0] == 0
                ? frame(INVENTORY, TAG_PUSHED, tagHandler.encodeRead(chip))
                : MmTextOutput.encode(chip.id(), text);
    }

    @Override
    protected Optional<Duration> pushInterval() {
        return settings.active() && !paused && !settings.pushesWiegand()
                ? Optional.of(settings.readInterval())
                : Optional.empty();
    }

    @Override
    protected List<byte[]> pushRound() {
        long now = System.nanoTime();
        if (now - commandPauseEndNanos < 0) {
            return List.of();
        }
        heldOffUntil.values().removeIf(until -> now - until >= 0);
        List<TagChip> due = new ArrayList<>();
        for (Gen2Chip chip : tagHandler.inventory()) {
            if (heldOffUntil.putIfAbsent(chip, now + settings.holdOff().toNanos()) == null) {
                due.add(chip);
            }
        }
        return encodePushedReads(due);
    }

    @Override
    protected void boot() {
        settings.load();
        heldOffUntil.clear();
        outputs.clear();
        paused = false;
        commandPauseEndNanos = System.nanoTime();
    }

    @Override
    protected boolean restartEndsLinks() {
        return false;
    }

    @Override
    protected boolean isForThisReader(RequestContext request) {
        return request.address() == BROADCAST_ADDRESS || request.address() == settings.address();
    }

    @Override
    protected boolean isChange(RequestContext request) {
        return TAG_CHANGES.contains(request.code())
                || ACTIONS.contains(request.code())
                || (MmSettings.isSet(request) && request.code() != SET_MATCH);
    }

    @Override
    protected boolean accessesOneTag(RequestContext request) {
        return request.code() == MmTagHandler.READ || TAG_CHANGES.contains(request.code());
    }

    @Override
    protected RequestFraming framing() {
        return new MmFraming();
    }

    @Override
    public String protocol() {
        return "mm";
    }

    @Override
    public boolean canRead(TagChip chip) {
        return chip instanceof Gen2Chip;
    }

    @Override
    public LinkEncoding usbEncoding() {
        return HidReportEncoding.lengthPrefixed();
    }

    @Override
    public void setContinuousReading(boolean on) {
        settings.active(on);
    }

    public void setVariants(List<Variant> enabled) {
        variants.clear();
        variants.addAll(enabled);
    }

    public void setUnsupportedCodes(Set<Integer> codes) {
        unsupportedCodes = codes;
    }

    /** Returns whether reading in active mode is still paused because of the last command. */
    public boolean isPausedAfterCommand() {
        return System.nanoTime() - commandPauseEndNanos < 0;
    }

    public boolean isPaused() {
        return paused;
    }

    public boolean isOutputOn(int pin) {
        return outputs.get(pin);
    }

    public MmSettings settings() {
        return settings;
    }
}
