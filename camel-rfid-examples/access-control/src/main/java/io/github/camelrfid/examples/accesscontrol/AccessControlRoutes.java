package io.github.camelrfid.examples.accesscontrol;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** Opens a door when the reader sees a card whose id is listed in the property {@code cards}. */
public final class AccessControlRoutes extends RouteBuilder {
    /** An event older than this does not open the door, because the card holder may have walked away. */
    private static final Duration MAX_EVENT_AGE = Duration.ofSeconds(5);

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new AccessControlRoutes());
        return main;
    }

    @Override
    public void configure() {
        String reader = getContext().resolvePropertyPlaceholders("{{reader}}");
        String operation = reader + (reader.contains("?") ? "&" : "?") + "operation=";
        Set<TagId> known = parseCards(getContext().resolvePropertyPlaceholders("{{cards}}"));

        from(reader)
                .routeId("cards")
                .filter(exchange -> event(exchange).type() == EventType.ARRIVED)
                .to("direct:door");

        // This route has no redelivery, because a relay pulse with an unknown outcome may already have opened the door.
        from("direct:door")
                .routeId("door")
                .choice()
                .when(exchange -> !known.contains(event(exchange).tagId()))
                .log("Refused ${header.CamelRfidTagId}: it is not on the list")
                .when(exchange -> event(exchange).time().plus(MAX_EVENT_AGE).isBefore(Instant.now()))
                .log("Refused ${header.CamelRfidTagId}: it was presented too long ago")
                .otherwise()
                .to(operation + "pulseOutput&arg.pin={{relay}}&arg.durationMillis={{openMillis}}")
                .log("Opened for ${header.CamelRfidTagId}")
                .to(operation + "beep");
    }

    private static TagEvent event(Exchange exchange) {
        return exchange.getMessage().getBody(TagEvent.class);
    }

    private static Set<TagId> parseCards(String list) {
        return Stream.of(list.split(",", -1))
                .filter(uid -> !uid.isBlank())
                .map(AccessControlRoutes::parseUid)
                .collect(Collectors.toUnmodifiableSet());
    }

    private static TagId parseUid(String uid) {
        try {
            TagId id = TagId.of(uid);
            if (!Set.of(4, 7, 8, 10).contains(id.length())) {
                throw new IllegalArgumentException("it must have 8, 14, 16 or 20 digits");
            }
            return id;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "In the property cards, '" + uid.strip() + "' is not a valid UID: " + e.getMessage(), e);
        }
    }
}
