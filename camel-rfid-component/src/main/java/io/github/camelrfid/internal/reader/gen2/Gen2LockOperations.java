package io.github.camelrfid.internal.reader.gen2;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;

import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the operations lock, unlock and permalock. They are never verified, because Gen2 has no command that reads a
 * lock state.
 *
 * @param <D> the driver type
 * @param <T> the protocol's access to one tag
 */
public final class Gen2LockOperations<D, T extends Gen2TagAccess> {
    /** The lockable areas. {@code toString} returns the name that users give. */
    public enum Area {
        KILL_PASSWORD("killPassword", 0),
        ACCESS_PASSWORD("accessPassword", 1),
        EPC("epc", 2),
        TID("tid", 3),
        USER("user", 4);

        private final String text;
        private final int number;

        Area(String text, int number) {
            this.text = text;
            this.number = number;
        }

        /** Returns the area's position in the Gen2 Lock command, from 0. */
        public int number() {
            return number;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** What a lock command does to its areas. */
    public enum Action {
        LOCK,
        UNLOCK,
        LOCK_PERMANENTLY,
        UNLOCK_PERMANENTLY
    }

    /**
     * Sends one lock command to a tag.
     *
     * @param <T> the protocol's access to one tag
     */
    @FunctionalInterface
    public interface Locker<T> {
        void lock(T tag, byte[] password, List<Area> areas, Action action);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Gen2LockOperations.class);
    private static final String ZERO_PASSWORD_WARNING =
            "The lock has no effect while the tag's access password is zero. Set a password with setPassword";

    private static final FieldSpec<List<Area>> AREAS = FieldSpec.of(
            "areas",
            ListType.of(EnumType.of(List.of(Area.values())), 1, Area.values().length),
            "The memory banks and passwords whose lock state changes.");
    private static final FieldSpec<String> STATE = FieldSpec.of(
                    "state",
                    EnumType.of("locked", "open"),
                    "With locked, the areas can never be written again, and a password can never be read again. With open,"
                            + " the areas can never be locked.")
            .withDefault("locked");

    private final TagSelection<D, T> selection;
    private final Locker<T> locker;

    public Gen2LockOperations(TagSelection<D, T> selection, Locker<T> locker) {
        this.selection = selection;
        this.locker = locker;
    }

    public CompositeOperation<D> lock() {
        return operation(
                        "lock",
                        Harm.CHANGES,
                        "Locks banks or passwords. Writing a locked area, or reading a locked password,"
                                + " requires the access password. The lock is not permanent, and has no effect while the"
                                + " access password is zero.",
                        arguments -> Action.LOCK)
                .takes(selection.arguments(AREAS, ACCESS_PASSWORD))
                .returns(selection.results("verified", "warning"))
                .example("{'tagId':'3034257BF7194E4000001A86','areas':['epc','accessPassword']}");
    }

    public CompositeOperation<D> unlock() {
        return operation(
                        "unlock",
                        Harm.CHANGES,
                        "Unlocks banks or passwords that were locked with lock.",
                        arguments -> Action.UNLOCK)
                .takes(selection.arguments(AREAS, ACCESS_PASSWORD))
                .example("{'tagId':'3034257BF7194E4000001A86','areas':['epc']}");
    }

    public CompositeOperation<D> permalock() {
        return operation(
                        "permalock",
                        Harm.IRREVERSIBLE,
                        "Locks banks or passwords permanently, or makes them permanently writable.",
                        arguments -> arguments.get(STATE).equals("locked")
                                ? Action.LOCK_PERMANENTLY
                                : Action.UNLOCK_PERMANENTLY)
                .takes(selection.arguments(AREAS, STATE, ACCESS_PASSWORD))
                .example("{'tagId':'3034257BF7194E4000001A86','areas':['user']}");
    }

    private CompositeOperation<D> operation(
            String name, Harm harm, String description, Function<FieldValues, Action> action) {
        return new CompositeOperation<D>(name, harm, description)
                .returns(selection.results("verified"))
                .preparedBy((arguments, context) -> selection.onTag(arguments, true, (channel, tag) -> {
                    List<Area> areas = arguments.get(AREAS).stream().distinct().toList();
                    byte[] password = arguments.get(ACCESS_PASSWORD);
                    locker.lock(tag, password, areas, action.apply(arguments));
                    Map<String, Object> result = ResultMaps.of("tagId", tag.id().toString(), "verified", false);
                    // The lock succeeded with the password 00000000, so the tag has no access password. Warn the user,
                    // because the lock has no effect until a password is set.
                    if (action.apply(arguments) == Action.LOCK && Arrays.equals(password, new byte[password.length])) {
                        LOG.warn("Locked the tag {} at the {}. {}", tag.id(), channel.session(), ZERO_PASSWORD_WARNING);
                        result.put("warning", ZERO_PASSWORD_WARNING);
                    }
                    return result;
                }));
    }
}
