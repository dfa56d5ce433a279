package io.github.camelrfid.examples.quarkus;

import io.github.camelrfid.component.RfidConstants;
import org.apache.camel.builder.RouteBuilder;

/** Logs each tag, and writes a word to the one that the property {@code tag} names. */
public class Tags extends RouteBuilder {
    @Override
    public void configure() {
        from("{{reader}}")
                .log("Read ${body}")
                .filter(header(RfidConstants.TAG_ID).isEqualTo(constant("{{tag}}")))
                .to("{{reader}}?operation=write&arg.bank=user&arg.offset=0&arg.data=CAFE")
                .log("Wrote to {{tag}}");
    }
}
