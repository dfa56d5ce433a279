package io.github.camelrfid.internal.site;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.Spelling;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The sites of one component. Each lives for as long as a consumer belongs to it. */
public final class Sites {
    /**
     * Where one consumer takes its events.
     *
     * @param drops hears of the reads that are turned away at the limit
     */
    public record Recipient(Outbox outbox, Drops drops, BooleanSupplier suspended) {}

    /** One consumer's place in a site. */
    public final class Membership implements AutoCloseable {
        private final Site site;
        private final SiteSpec spec;
        private final String place;
        private final Recipient recipient;
        private final Threads threads;

        private Membership(Site site, SiteSpec spec, String place, Recipient recipient, Threads threads) {
            this.site = site;
            this.spec = spec;
            this.place = place;
            this.recipient = recipient;
            this.threads = threads;
        }

        /**
         * Adds a reader, until the emitter is closed.
         *
         * @throws IllegalArgumentException if the site has one of that name
         */
        public Emitter post(ReaderHandle<?> reader) {
            Post post = new Post(reader, spec, recipient);
            site.join(post);
            Duration pollDelay = spec.pollDelay();
            return pollDelay == null
                    ? PushedPresence.start(site, post, threads)
                    : new PolledPresence(site, post, pollDelay);
        }

        @Override
        public void close() {
            synchronized (Sites.this) {
                members.remove(this);
            }
        }
    }

    private final List<Membership> members = new ArrayList<>();

    /**
     * Puts a consumer into its group's site, or into a new one.
     *
     * @throws IllegalArgumentException naming the rule in which the endpoint differs from its group
     */
    public synchronized Membership join(SiteSpec spec, ReaderSpec<?> readers, Recipient recipient, Threads threads) {
        Site site = ofGroup(spec.group()).orElseGet(() -> new Site(spec.group(), spec.rules()));
        Map<String, String> standing = byOption(site.rules());
        byOption(spec.rules()).forEach((option, wanted) -> {
            if (!wanted.equals(standing.get(option))) {
                throw new IllegalArgumentException("The " + site + " has " + option + "=" + standing.get(option)
                        + ", but this endpoint has " + wanted + ". All endpoints of a group need the same rules;"
                        + " set them on each, or once on the component");
            }
        });
        Membership membership = new Membership(site, spec, placeOf(readers), recipient, threads);
        members.add(membership);
        site.expect(spec);
        return membership;
    }

    /** The group's site, or without a group that of the consumer on these readers. */
    synchronized Site find(@Nullable String group, ReaderSpec<?> readers) {
        if (group != null) {
            return ofGroup(group)
                    .orElseThrow(() -> new InvalidRequestException(Spelling.unknown("presenceGroup", group, groups())
                            + " A group lives while one of its routes runs."));
        }
        String place = placeOf(readers);
        List<Site> sites = members.stream()
                .filter(member -> member.place.equals(place))
                .map(member -> member.site)
                .distinct()
                .toList();
        if (sites.size() != 1) {
            throw new InvalidRequestException(
                    sites.isEmpty()
                            ? "No running route takes emit=presence from " + place
                                    + ". Start one, or name a presenceGroup"
                            : "Several routes track presence on " + place
                                    + ". Name one with presenceGroup, here and there");
        }
        return sites.get(0);
    }

    private List<String> groups() {
        return members.stream()
                .map(member -> member.spec.group())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private static String placeOf(ReaderSpec<?> readers) {
        return readers.target().key() + (readers.address() == null ? "" : " at address " + readers.address());
    }

    private Optional<Site> ofGroup(@Nullable String group) {
        return members.stream()
                .filter(member -> group != null && group.equals(member.spec.group()))
                .map(member -> member.site)
                .findFirst();
    }

    private static Map<String, String> byOption(PresenceRules rules) {
        return new TreeMap<>(Map.of(
                "arriveAfterReads", Integer.toString(rules.arriveAfterReads()),
                "departAfter", Texts.of(rules.departAfter()),
                "moveMarginDb", Double.toString(rules.moveMarginDb()),
                "maxTags", Integer.toString(rules.maxTags())));
    }
}
