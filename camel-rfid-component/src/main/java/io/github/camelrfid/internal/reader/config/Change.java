package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** One run of setConfig: read, check, write what differs, read back, save, and last what may cut the link. */
final class Change<D> {
    private final Document<D> layout;
    private final Values document;
    private final D driver;
    private final CommandChannel channel;
    private final List<Section<D>> named;

    /** What the reader holds, as far as that is known. */
    private final Map<Section<D>, byte[]> held = new HashMap<>();

    private final Set<Section<D>> written = new HashSet<>();
    private final Map<String, Object> changed = new LinkedHashMap<>();
    private final List<String> unverified = new ArrayList<>();
    private final List<String> unsaved = new ArrayList<>();

    Change(Document<D> layout, Values document, D driver, CommandChannel channel) {
        this.layout = layout;
        this.document = document;
        this.driver = driver;
        this.channel = channel;
        this.named = layout.sections.stream()
                .filter(section -> section.settings.stream().anyMatch(this::isNamed))
                .toList();
    }

    Map<String, Object> run() {
        named.forEach(this::check);
        try {
            named.forEach(this::writeAndVerify);
            if (document.get(Document.PERSIST) && named.stream().anyMatch(section -> section.needsSaving)) {
                layout.saving.accept(driver, channel);
                unsaved.clear();
            }
            for (Section<D> section : named) {
                unverified.addAll(write(section, true));
            }
        } catch (RfidException e) {
            throw changed.isEmpty()
                    ? e
                    : Failures.adding(e, "Acknowledged before that: " + String.join(", ", changed.keySet()));
        }
        Map<String, Object> result = Results.of("changed", changed);
        if (!unverified.isEmpty()) {
            result.put("unverified", unverified);
        }
        if (!unsaved.isEmpty()) {
            result.put("unsaved", unsaved);
        }
        return result;
    }

    /** Finds what does not fit this reader while nothing has been written. */
    private void check(Section<D> section) {
        try {
            byte[] wanted = wanted(section);
            Section<D> basis = section.basis;
            if (basis != null && (differs(section) || (named.contains(basis) && differs(basis)))) {
                section.rule.accept(wanted, wanted(basis));
            }
        } catch (IllegalArgumentException e) {
            throw Failures.invalid("setConfig", e);
        }
    }

    private boolean differs(Section<D> section) {
        return !Arrays.equals(wanted(section), held(section));
    }

    private byte[] wanted(Section<D> section) {
        byte[] bytes = held(section);
        for (Setting<?> setting : section.settings) {
            bytes = isNamed(setting) ? setting.apply(bytes, document) : bytes;
        }
        return bytes;
    }

    private void writeAndVerify(Section<D> section) {
        if (written.contains(section.basis)) {
            held.remove(section);
        }
        if (write(section, false).isEmpty()) {
            return;
        }
        byte[] readBack = Failures.readingBack(() -> section.read(driver, channel))
                .orElseThrow(() -> channel.failure("it did not give " + names(section) + " back"));
        held.put(section, readBack);
        // A later setting may overrule an earlier one, so the section as a whole comes first.
        byte[] again = readBack;
        List<String> differing = new ArrayList<>();
        for (Setting<?> setting : settings(section, false)) {
            if (!setting.holds(readBack, document)) {
                differing.add(setting.field.name());
            }
            again = tryApply(setting, again);
        }
        if (!Arrays.equals(again, readBack)) {
            differing.forEach(changed::remove);
            throw new VerificationFailedException("The " + channel.session() + " acknowledged "
                    + String.join(", ", differing) + ", but holds another value");
        }
    }

    /** No bytes at all where the value no longer fits, which equals no section. */
    private byte[] tryApply(Setting<?> setting, byte[] section) {
        try {
            return section.length == 0 ? section : setting.apply(section, document);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }

    /** Writes the section if these settings change it, and tells which do. */
    private List<String> write(Section<D> section, boolean cuttingLink) {
        byte[] before = held(section);
        byte[] after = before;
        Map<String, Object> changes = new LinkedHashMap<>();
        for (Setting<?> setting : settings(section, cuttingLink)) {
            after = setting.apply(after, document);
            if (!setting.holds(before, document)) {
                changes.put(setting.field.name(), describe(setting, before));
            }
        }
        if (Arrays.equals(before, after)) {
            return List.of();
        }
        try {
            section.putter.put(driver, channel, before, after);
        } catch (RfidException e) {
            throw Failures.adding(e, "It was to change " + String.join(", ", changes.keySet()));
        }
        held.put(section, after);
        written.add(section);
        changed.putAll(changes);
        if (section.needsSaving) {
            unsaved.addAll(changes.keySet());
        }
        return List.copyOf(changes.keySet());
    }

    private Map<String, Object> describe(Setting<?> setting, byte[] before) {
        Map<String, Object> change = new LinkedHashMap<>();
        if (!setting.field.isSecret()) {
            setting.show(before).ifPresent(value -> change.put("from", value));
            change.put("to", setting.showGiven(document));
        }
        return change;
    }

    private byte[] held(Section<D> section) {
        byte[] bytes = held.get(section);
        if (bytes == null) {
            bytes = section.read(driver, channel)
                    .orElseThrow(() -> new RefusedException(
                            "The " + channel.session() + " is a model without " + names(section)
                                    + ". Leave that out of the document",
                            "",
                            "the model lacks the setting"));
            held.put(section, bytes);
        }
        return bytes;
    }

    private List<Setting<?>> settings(Section<D> section, boolean cuttingLink) {
        return section.settings.stream()
                .filter(setting -> isNamed(setting) && setting.cuts(channel.session()) == cuttingLink)
                .toList();
    }

    private String names(Section<D> section) {
        boolean anyNamed = named.contains(section);
        return section.settings.stream()
                .filter(setting -> !anyNamed || isNamed(setting))
                .map(setting -> setting.field.name())
                .collect(Collectors.joining(", "));
    }

    private boolean isNamed(Setting<?> setting) {
        return document.has(setting.field);
    }
}
