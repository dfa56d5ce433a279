package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.MmReader.Variant;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Chip;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.Framing;
import io.github.camelrfid.simulator.internal.HidReports;
import io.github.camelrfid.simulator.internal.Packing;
import io.github.camelrfid.simulator.internal.Refusal;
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

/** The commands and the active reading of an mm reader. */
public final class MmFirmware extends Firmware {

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

    private static final Set<Integer> TAG_CHANGES = Set.of(MmRadio.WRITE, MmRadio.LOCK, MmRadio.KILL, MmRadio.MARK);
    private static final Set<Integer> ACTIONS = Set.of(SOUND, RESTART, SAVE, FACTORY_RESET, SET_OUTPUT);

    private static final int SUCCESS = 0x00;
    private static final int FAILURE = 0x01;
    private static final int TAG_ANSWERED = 0x02;
    private static final int TAG_PUSHED = 0x05;
    private static final int OLDER_PUSHED = 0x32;
    private static final int BAD_PARAMETER = 0x0E;
    private static final int PUBLIC_ADDRESS = 0xFFFF;
    private static final int ALL_PINS = 0xFF;
    private static final int PAUSE_AFTER_COMMAND_OFFSET = 4;

    private final Framing framing = new MmFraming();
    private final MmSettings settings = new MmSettings();
    private final Set<Variant> variants = EnumSet.noneOf(Variant.class);
    private final MmRadio radio = new MmRadio(this, settings, variants);
    private final Map<Chip, Long> heldOffUntil = new HashMap<>();
    private final BitSet outputs = new BitSet();
    private Set<Integer> lacking = Set.of();
    private boolean paused;
    private long quietUntil = System.nanoTime();

    @Override
    protected void answer(Call call) {
        quietUntil = System.nanoTime() + settings.pauseAfterCommand().toNanos();
        if (lacking.contains(call.code())
                || (call.code() == MmSettings.ANTENNAS && variants.contains(Variant.SINGLE_PORT))) {
            return;
        }
        if (variants.contains(Variant.OLDER_GENERATION)) {
            answerAsOlder(call);
        } else if (call.code() == INVENTORY) {
            inventory(call);
        } else {
            result(call).ifPresent(info -> call.reply(frame(call.code(), SUCCESS, info)));
        }
    }

    /** Returns nothing for an unknown command, which gets no reply. */
    private Optional<byte[]> result(Call call) {
        if (reachesOneTag(call)) {
            return Optional.of(radio.access(call));
        } else if (settings.isGet(call)) {
            return Optional.of(settings.get(call.code()));
        } else if (MmSettings.isSet(call)) {
            settings.set(call);
        } else if (ACTIONS.contains(call.code()) || call.code() == PAUSE) {
            act(call);
        } else {
            return switch (call.code()) {
                case INFO ->
                    Optional.of(
                            Arrays.equals(call.rest(), Bytes.of(2))
                                    ? Bytes.of("53494D000000000000000001")
                                    : info("\n  SIMULATOR  \0" + "0MISV1.00"));
                case GET_GPIO -> Optional.of(gpio(call));
                case BLUETOOTH -> throw Refusal.general();
                default -> Optional.empty();
            };
        }
        return Optional.of(Bytes.of());
    }

    private void act(Call call) {
        switch (call.code()) {
            case PAUSE -> {
                paused = call.lastU8(0, 1) == 0;
                quietUntil = System.nanoTime();
            }
            case SOUND -> {
                // The data is the on time, the off time (both in units of 100 ms) and the number of repeats.
                call.u8(0, 0xFF);
                call.u8(0, 0xFF);
                call.lastU8(0, 0xFF);
                call.commit(() -> {});
            }
            case SAVE -> {
                call.lastU8(1, 1);
                call.commit(settings::save);
            }
            case FACTORY_RESET -> {
                call.lastU8(0xFF, 0xFF);
                call.commit(settings::reset);
            }
            case SET_OUTPUT -> {
                int pin = call.u8(1, PINS);
                boolean on = call.lastU8(0, 1) == 1;
                call.commit(() -> outputs.set(pin, on));
            }
            default -> {
                call.end();
                call.commit(call::restartAfterReply);
            }
        }
    }

    private void inventory(Call call) {
        List<Gen2Chip> chips = radio.inventory();
        if (chips.isEmpty()) {
            throw new Refusal(MmRadio.NO_TAG);
        }
        chips.forEach(chip -> call.reply(frame(INVENTORY, TAG_ANSWERED, radio.describe(chip))));
        call.reply(
                variants.contains(Variant.MANUAL_REPLIES)
                        ? frame(INVENTORY, TAG_ANSWERED, Bytes.of(0, chips.size(), chips.size()))
                        : frame(INVENTORY, SUCCESS, Bytes.of(0, chips.size())));
    }

    private void answerAsOlder(Call call) {
        if (call.code() == INFO) {
            call.reply(frame(INFO, SUCCESS, info("\n  SIMULATOR   \n PV3.68")));
        } else if (call.code() == MmSettings.BASE) {
            byte[] parameters = Bytes.of("1E0078545D666F7882030A0201001E0A0F0F20020102000200000032");
            call.reply(frame(MmSettings.BASE, SUCCESS, MmSettings.isSet(call) ? Bytes.of() : parameters));
        }
    }

    private byte[] info(String bannerTypeAndVersion) {
        return Bytes.ascii(String.format(Locale.ROOT, "%24sNo.:\0%05d", bannerTypeAndVersion, settings.address()));
    }

    private static byte[] gpio(Call call) {
        int pin = call.lastU8(1, ALL_PINS);
        Refusal.unless(pin <= PINS || pin == ALL_PINS);
        return Bytes.join(Bytes.of(pin), Bytes.of("00000300".repeat(pin == ALL_PINS ? PINS : 1)));
    }

    private byte[] frame(int code, int status, byte[] info) {
        return MmFraming.frame(settings.address(), code, status, info);
    }

    @Override
    protected byte[] refusal(Call call, int status) {
        return frame(call.code(), FAILURE, Bytes.of(status == Refusal.GENERAL ? BAD_PARAMETER : status));
    }

    @Override
    public List<byte[]> pushed(List<Chip> chips) {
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
        return text[0] == 0 ? frame(INVENTORY, TAG_PUSHED, radio.describe(chip)) : MmText.of(chip.id(), text);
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
        if (now - quietUntil < 0) {
            return List.of();
        }
        heldOffUntil.values().removeIf(until -> now - until >= 0);
        List<Chip> due = new ArrayList<>();
        for (Gen2Chip chip : radio.inventory()) {
            if (heldOffUntil.putIfAbsent(chip, now + settings.holdOff().toNanos()) == null) {
                due.add(chip);
            }
        }
        return pushed(due);
    }

    @Override
    protected void boot() {
        settings.load();
        heldOffUntil.clear();
        outputs.clear();
        paused = false;
        quietUntil = System.nanoTime();
    }

    @Override
    protected boolean restartEndsLinks() {
        return false;
    }

    @Override
    protected boolean isAddressed(Call call) {
        return call.address() == PUBLIC_ADDRESS || call.address() == settings.address();
    }

    @Override
    protected boolean isChange(Call call) {
        return TAG_CHANGES.contains(call.code())
                || ACTIONS.contains(call.code())
                || (MmSettings.isSet(call) && call.code() != SET_MATCH);
    }

    @Override
    protected boolean reachesOneTag(Call call) {
        return call.code() == MmRadio.READ || TAG_CHANGES.contains(call.code());
    }

    @Override
    protected Framing framing() {
        return framing;
    }

    @Override
    public String protocol() {
        return "mm";
    }

    @Override
    public boolean reads(Chip chip) {
        return chip instanceof Gen2Chip;
    }

    @Override
    public Packing usb() {
        return HidReports.counted();
    }

    @Override
    public void readContinuously(boolean on) {
        settings.active(on);
    }

    public void variants(Set<Variant> chosen) {
        variants.clear();
        variants.addAll(chosen);
    }

    public void lacking(Set<Integer> codes) {
        lacking = codes;
    }

    public void pauseAfterCommandSeconds(int seconds) {
        byte[] base = settings.get(MmSettings.BASE).clone();
        base[PAUSE_AFTER_COMMAND_OFFSET] = (byte) seconds;
        settings.poke(MmSettings.BASE, base);
    }

    /** Returns whether the pause that follows each command is still running. */
    public boolean pausedAfterCommand() {
        return System.nanoTime() - quietUntil < 0;
    }

    public boolean paused() {
        return paused;
    }

    public boolean output(int pin) {
        return outputs.get(pin);
    }

    public MmSettings settings() {
        return settings;
    }
}
