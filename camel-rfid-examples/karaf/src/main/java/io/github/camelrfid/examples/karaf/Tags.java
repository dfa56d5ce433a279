package io.github.camelrfid.examples.karaf;

import io.github.camelrfid.component.RfidConstants;
import org.apache.camel.builder.RouteBuilder;

/** Logs each tag, and writes a word to the one that the property {@code tag} names. */
final class Tags extends RouteBuilder {
    @Override
    public void configure() {
        from("{{reader}}?repeatAfter=1h&spoolDirectory={{karaf.data}}/spool")
                .log("Read ${body}")
                .filter(header(RfidConstants.TAG_ID).isEqualTo(constant("{{tag}}")))
                .to("{{reader}}?operation=write&arg.bank=user&arg.offset=0&arg.data=CAFE")
                .log("Wrote to {{tag}}");

        from("rfid:mm:listen:127.0.0.1:{{port}}?repeatAfter=1h").log("A caller read ${body}");
    }
}
