package io.github.camelrfid.cli.command.commission;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.cli.camel.OperationClient;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.text.Json;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs the reader operations of a commissioning job. Each method throws an {@link RfidException} if its operation fails. */
final class TagProgrammer {
    /** The EPC and TID of the only tag that the reader sees. */
    record Tag(TagId tagId, Tid tid) {}

    /**
     * The result of one inventory.
     *
     * @param tagIds the EPC of each tag found. An EPC occurs twice if the reader has found two tags that share it
     * @param hasIsoTag whether a tag's PC word marks its id as an ISO identifier
     */
    record Field(List<TagId> tagIds, boolean complete, boolean hasIsoTag) {}

    private final OperationClient client;
    private final boolean namesTagsByTid;

    TagProgrammer(OperationClient client, boolean namesTagsByTid) {
        this.client = client;
        this.namesTagsByTid = namesTagsByTid;
    }

    boolean namesTagsByTid() {
        return namesTagsByTid;
    }

    /**
     * Lists the tags in the field. If the reader reports an EPC twice, that counts as two tags, unless both reports
     * have the same TID.
     */
    Field inventory() {
        Map<String, Object> result = client.execute("inventory", Map.of());
        Set<String> identified = new HashSet<>();
        List<TagRead> reads = ((List<?>) requireNonNull(result.get("tags")))
                .stream()
                        .map(tag -> TagEvent.fromJson(Json.write(tag)).read())
                        .filter(read -> read.tid() == null || identified.add(read.tagId() + "/" + read.tid()))
                        .toList();
        return new Field(
                reads.stream().map(TagRead::tagId).toList(),
                !result.containsKey("incomplete"),
                reads.stream().anyMatch(Gen2Encoding::isIsoNumbered));
    }

    /**
     * Reads the TID up to the end of its serial number. A tag refuses a read past the end of its TID memory, so this
     * method retries with fewer words after a refusal.
     */
    Tid readTid(TagId tagId) {
        RefusedException refusal = null;
        for (int words = Tid.USUAL_WORDS; ; words -= 2) {
            try {
                Tid tid = readTid(tagId, words);
                if (tid.announcedWords() <= words) {
                    return tid;
                }
                if (refusal == null) {
                    return readTid(tagId, tid.announcedWords());
                }
            } catch (RefusedException e) {
                refusal = e;
            }
            if (words == Tid.MODEL_WORDS) {
                throw refusal;
            }
        }
    }

    private Tid readTid(TagId tagId, int words) {
        Map<String, Object> arguments = Map.of("tagId", tagId.toString(), "bank", "tid", "count", words);
        return new Tid(String.valueOf(client.execute("read", arguments).get("data")));
    }

    /** Writes the EPC, and checks that an inventory shows it. */
    void writeEpc(Tag tag, TagId epc) {
        change("writeEpc", tag, Map.of("epc", epc.toString()));
    }

    /**
     * Sets the tag's passwords. If the tag refuses, this method retries with the new access password, because an
     * earlier, interrupted attempt may already have set that password.
     */
    void setPasswords(Tag tag, TagPasswordsAndLocks protection) {
        try {
            change("setPassword", tag, protection.passwords());
        } catch (RefusedException | TagNotFoundException e) {
            if (!protection.passwords().containsKey(TagPasswordsAndLocks.NEW_ACCESS_PASSWORD)) {
                throw e;
            }
            change("setPassword", tag, withNewPassword(protection.passwords(), protection));
        }
    }

    void lock(Tag tag, TagPasswordsAndLocks protection) {
        change("lock", tag, withNewPassword(Map.of("areas", protection.lockedAreas()), protection));
    }

    private static Map<String, Object> withNewPassword(Map<String, ?> arguments, TagPasswordsAndLocks protection) {
        Map<String, Object> all = new HashMap<>(arguments);
        Optional.ofNullable(protection.passwords().get(TagPasswordsAndLocks.NEW_ACCESS_PASSWORD))
                .ifPresent(password -> all.put("accessPassword", password));
        return all;
    }

    private void change(String operation, Tag tag, Map<String, ?> arguments) {
        Map<String, Object> all = new HashMap<>(arguments);
        all.put("tagId", tag.tagId().toString());
        if (namesTagsByTid && tag.tid().isUnique()) {
            all.put("tid", tag.tid().hex());
        }
        client.execute(operation, all);
    }
}
