package io.github.camelrfid.examples.dockdoor;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.event.TagEvent;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;
import org.apache.camel.spi.PropertiesComponent;

/** Writes an EPCIS document whenever a tagged box passes a dock door, inwards or outwards. */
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
        from("{{door}}")
                .routeId("door")
                .log("${header.CamelRfidTagId}: ${header.CamelRfidFromZone} to ${header.CamelRfidZone}")
                .process(this::setHeaders)
                .transformDataType("rfid:epcis")
                .to("file:{{directory}}?tempFileName=${file:onlyname}.part");
    }

    /**
     * Sets the file name and the EPCIS headers. The zone that the tagged box has entered decides whether the box is
     * reported as received or as shipped.
     */
    private void setHeaders(Exchange exchange) throws InvalidPayloadException {
        Message message = exchange.getMessage();
        TagEvent event = message.getMandatoryBody(TagEvent.class);
        message.setHeader(
                Exchange.FILE_NAME, TIME.format(event.time()) + "-" + event.type() + "-" + event.eventId() + ".jsonld");
        PropertiesComponent properties = getContext().getPropertiesComponent();
        Map.of(
                        RfidConstants.READ_POINT, "readPoint",
                        RfidConstants.BIZ_STEP, "bizStep." + event.zone(),
                        RfidConstants.DISPOSITION, "disposition." + event.zone())
                .forEach((header, property) ->
                        properties.resolveProperty(property).ifPresent(value -> message.setHeader(header, value)));
    }
}
