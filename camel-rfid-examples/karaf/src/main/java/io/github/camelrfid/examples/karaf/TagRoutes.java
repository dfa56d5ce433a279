package io.github.camelrfid.examples.karaf;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import org.apache.camel.builder.RouteBuilder;

/** Logs each tag that is read, and writes one word to the user memory of the tag named by the property {@code tag}. */
final class TagRoutes extends RouteBuilder {
    @Override
    public void configure() {
        // Compare TagId values, because Camel's isEqualTo would compare ids that contain only digits as numbers.
        TagId tag = TagId.of(getContext().resolvePropertyPlaceholders("{{tag}}"));

        from("{{reader}}?repeatAfter=1h&spoolDirectory={{karaf.data}}/spool")
                .log("Read ${body}")
                .filter(exchange ->
                        tag.equals(exchange.getMessage().getBody(TagEvent.class).tagId()))
                .to("{{reader}}?operation=write&arg.bank=user&arg.offset=0&arg.data=CAFE")
                .log("Wrote to {{tag}}");

        from("rfid:mm:listen:127.0.0.1:{{port}}?repeatAfter=1h").log("An incoming reader read ${body}");
    }
}
