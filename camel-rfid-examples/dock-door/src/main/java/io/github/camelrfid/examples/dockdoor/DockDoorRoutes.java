package io.github.camelrfid.examples.dockdoor;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.event.TagEvent;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** Writes an EPCIS document whenever a tagged case arrives, moves between the door and the shelf, or departs. */
public final class DockDoorRoutes extends RouteBuilder {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSSX", Locale.ROOT).withZone(ZoneOffset.UTC);

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new DockDoorRoutes());
        main.configure().addRoutesBuilder(new TagMovementSimulator());
        return main;
    }

    @Override
    public void configure() {
        for (String reader : List.of("door", "shelf")) {
            from("{{" + reader + "}}")
                    .routeId(reader)
                    .log("${header.CamelRfidTagId} ${header.CamelRfidType}: ${header.CamelRfidZone}")
                    .process(this::setFileNameAndReadPoint)
                    .setHeader(RfidConstants.BIZ_STEP, constant("{{bizStep}}"))
                    .setHeader(RfidConstants.DISPOSITION, constant("{{disposition}}"))
                    .transformDataType("rfid:epcis")
                    .to("file:{{directory}}?tempFileName=${file:onlyname}.part");
        }
    }

    private void setFileNameAndReadPoint(Exchange exchange) throws InvalidPayloadException {
        Message message = exchange.getMessage();
        TagEvent event = message.getMandatoryBody(TagEvent.class);
        message.setHeader(
                Exchange.FILE_NAME, TIME.format(event.time()) + "-" + event.type() + "-" + event.eventId() + ".jsonld");
        getContext()
                .getPropertiesComponent()
                .resolveProperty("readPoint." + event.zone())
                .ifPresent(readPoint -> message.setHeader(RfidConstants.READ_POINT, readPoint));
    }
}
