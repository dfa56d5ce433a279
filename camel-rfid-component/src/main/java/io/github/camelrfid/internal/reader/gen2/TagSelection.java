package io.github.camelrfid.internal.reader.gen2;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ReaderTask;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Declares the arguments with which a protocol's operations name a Gen2 tag, and finds that tag.
 *
 * @param <D> the driver type
 * @param <T> the protocol's access to one tag
 */
public final class TagSelection<D, T extends Gen2TagAccess> {
    /**
     * Finds a tag and prepares the reader to address it.
     *
     * @param <D> the driver type
     * @param <N> the value that names the tag
     * @param <T> the protocol's access to one tag
     */
    @FunctionalInterface
    public interface Finder<D, N, T> {
        /**
         * Finds the tag that {@code name} identifies. If the name is just an empty EPC, there must be exactly one tag
         * in the field.
         *
         * @param changing true if the operation will change the tag. The reader must then be able to tell this tag
         *     apart from all other tags in the field
         * @param password the access password. It is needed if this method reads the tag to check that the right tag
         *     answers
         * @throws TagNotFoundException if the tag is not in the field
         * @throws InvalidRequestException if a command could reach another tag
         */
        T find(D driver, CommandChannel channel, N name, boolean changing, byte[] password);
    }

    /**
     * The fewest TID words that can identify a single tag. The first two words name only the chip's model, and the
     * shortest serial number takes two more.
     */
    private static final int MIN_UNIQUE_TID_WORDS = 4;

    private static final FieldSpec<TagId> PREVIOUS_EPC = FieldSpec.of(
            TAG_ID.name(),
            EpcFieldType.OR_EMPTY,
            "The tag's current EPC. An empty EPC needs allowUnaddressed, and the tag must be alone in the field.");
    private static final FieldSpec<TagId> OPTIONAL_EPC = FieldSpec.of(
                    TAG_ID.name(), EpcFieldType.OR_EMPTY, "The tag's current EPC. Give tagId, tid or both.")
            .optional();
    private static final FieldSpec<byte[]> TID = FieldSpec.of(
                    "tid",
                    BytesType.words(32),
                    "The tag's TID, as in a read event. If tagId is also given, the tag must match both.")
            .optional();

    private final Finder<D, TagTarget, T> finder;
    private final boolean acceptsTid;

    private TagSelection(Finder<D, TagTarget, T> finder, boolean acceptsTid) {
        this.finder = finder;
        this.acceptsTid = acceptsTid;
    }

    /**
     * Creates the selection for a protocol whose operations identify a tag only by its EPC (the argument
     * {@code tagId}).
     */
    public static <D, T extends Gen2TagAccess> TagSelection<D, T> byEpc(Finder<D, TagId, T> finder) {
        return new TagSelection<>(
                (driver, channel, target, changing, password) ->
                        finder.find(driver, channel, requireNonNull(target.epc()), changing, password),
                false);
    }

    /**
     * Creates the selection for a protocol whose operations identify a tag by its EPC (the argument {@code tagId}), by
     * its TID (the argument {@code tid}), or by both.
     */
    public static <D, T extends Gen2TagAccess> TagSelection<D, T> byEpcOrTid(Finder<D, TagTarget, T> finder) {
        return new TagSelection<>(finder, true);
    }

    /** Returns the arguments that name the tag, followed by the given arguments. */
    List<FieldSpec<?>> arguments(FieldSpec<?>... others) {
        return withTarget(TAG_ID, others);
    }

    /** Like {@link #arguments}, for an operation that accepts the empty EPC of a blank tag. */
    List<FieldSpec<?>> argumentsForBlankTag(FieldSpec<?>... others) {
        return withTarget(PREVIOUS_EPC, others);
    }

    private List<FieldSpec<?>> withTarget(FieldSpec<TagId> epc, FieldSpec<?>... others) {
        Stream<FieldSpec<?>> target = acceptsTid ? Stream.of(OPTIONAL_EPC, TID) : Stream.of(epc);
        return Stream.concat(target, Stream.of(others)).toList();
    }

    /**
     * Returns the names of an operation's result fields: the given names, plus {@code tagId} and, if the protocol can
     * select a tag by its TID, {@code tid}.
     */
    String[] results(String... others) {
        return Stream.of(List.of(TAG_ID.name()), List.of(others), acceptsTid ? List.of(TID.name()) : List.<String>of())
                .flatMap(List::stream)
                .toArray(String[]::new);
    }

    /** Returns the task that finds the tag and then runs {@code work}. */
    ReaderTask<D> onTag(
            FieldValues arguments, boolean changing, BiFunction<CommandChannel, T, Map<String, Object>> work) {
        TagTarget target = target(arguments);
        if (isOnlyEmptyEpc(target)) {
            throw new IllegalArgumentException(
                    "'tagId' must be the tag's EPC, but it is empty. Name a blank tag with 'tid'");
        }
        return task(target, arguments, changing, work);
    }

    /**
     * Like {@link #onTag}, but also accepts an empty {@code tagId}, which selects the only tag in the field. An empty
     * {@code tagId} is rejected unless the endpoint has {@code allowUnaddressed=true}.
     */
    ReaderTask<D> onTagOrBlankTag(
            FieldValues arguments, OperationContext context, BiFunction<CommandChannel, T, Map<String, Object>> work) {
        TagTarget target = target(arguments);
        if (isOnlyEmptyEpc(target)) {
            context.requireAllowUnaddressed("An empty 'tagId'");
        }
        return task(target, arguments, true, work);
    }

    private ReaderTask<D> task(
            TagTarget target,
            FieldValues arguments,
            boolean changing,
            BiFunction<CommandChannel, T, Map<String, Object>> work) {
        return (driver, channel) -> {
            Map<String, Object> result =
                    work.apply(channel, finder.find(driver, channel, target, changing, arguments.get(ACCESS_PASSWORD)));
            // Include the TID in the result. A route can use the result as the request of its next operation, which
            // must then reach the same tag.
            if (target.tid() != null) {
                result.put(TID.name(), target.tid());
            }
            return result;
        };
    }

    private static TagTarget target(FieldValues arguments) {
        TagId epc = arguments.find(TAG_ID).orElse(null);
        byte[] tid = arguments.find(TID).orElse(null);
        if (epc == null && tid == null) {
            throw new IllegalArgumentException("'tagId' is missing. Name the tag with 'tagId', 'tid' or both");
        }
        if (tid != null && tid.length < 2 * MIN_UNIQUE_TID_WORDS && (epc == null || epc.length() == 0)) {
            throw new IllegalArgumentException("'tid' has fewer than " + MIN_UNIQUE_TID_WORDS
                    + " words, so it names a chip model and not one tag. Give the whole TID, or the EPC in 'tagId'");
        }
        return new TagTarget(epc, tid == null ? null : Hex.format(tid));
    }

    private static boolean isOnlyEmptyEpc(TagTarget target) {
        return target.tid() == null && requireNonNull(target.epc()).length() == 0;
    }
}
